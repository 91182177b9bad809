/* Figures, for a file of their own or for a document. Making one needs no outside program. */
#ifndef FIGURE_FIGURE_H
#define FIGURE_FIGURE_H

#include "render/document.h"

#include <episeries/plot.h>

typedef struct figure figure;

/* options->method is the reference when plot->methods is set. If a solution ends early, the status
 * is EPI_FAILED and *f shows it as far as it goes. After other failures *f is NULL. */
epi_status figure_of_plot(arena *a, const epi_model *m, const epi_plot *plot,
                          const epi_options *options, const figure **f, epi_error *error);

epi_status figure_of_diagram(arena *a, const epi_model *m, const figure **f, epi_error *error);

/* A sentence or two for a paper. */
prose figure_caption(const figure *f);

/* Fails with EPI_NOT_INSTALLED if the program is missing. `width_cm` is the width to print it at.
 * Unless a size was asked for, a figure fits in 16 by 21 cm. */
epi_status figure_render(arena *a, const figure *f, epi_format format, slice *bytes,
                         double *width_cm, epi_error *error);

/* Renders it to `out`, and flushes that. */
epi_status figure_write(arena *a, const figure *f, epi_format format, FILE *out, epi_error *error);

#endif
