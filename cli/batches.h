/* A sweep by one method, made and written in batches. */
#ifndef CLI_BATCHES_H
#define CLI_BATCHES_H

#include "cli.h"

/* Whether the result can be written only when all runs are there. */
bool is_made_at_once(const request *r);

/* Makes the runs that the style names, and counts those that fail. They go to `bands` unless that
 * is NULL, and else to the file, as they are or with --summary as a row each. Every member of the
 * team calls it, and the leader gets the result. */
epi_status run_batches(const request *r, const epi_plan *plan, const epi_style *style,
                       epi_bands *bands, FILE *file, size_t *failed, epi_error *error);

#endif
