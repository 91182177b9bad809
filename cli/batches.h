/* A sweep by one method, made and written in batches. */
#ifndef CLI_BATCHES_H
#define CLI_BATCHES_H

#include "progress.h"

/* Makes the runs that the style names, and counts those that fail. They go to `bands` unless that
 * is NULL, and else to the file, as they are or with --summary as a row each. */
epi_status run_batches(const request *r, const epi_plan *plan, const epi_style *style,
                       epi_bands *bands, FILE *file, size_t *failed, epi_error *error);

/* Names the first few, and returns the count so far. */
size_t show_failures(const epi_values *v, const char *method, size_t failed, progress_bar *bar);

#endif
