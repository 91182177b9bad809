/* Running gnuplot. */
#ifndef FIGURE_GNUPLOT_H
#define FIGURE_GNUPLOT_H

#include "figure/drawing.h"

epi_status gnuplot_render(arena *a, const figure *f, epi_format type, rendering *p,
                          epi_error *error);

#endif
