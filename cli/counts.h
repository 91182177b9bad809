/* --incidence, --cumulative and --period. */
#ifndef CLI_COUNTS_H
#define CLI_COUNTS_H

#include "cli.h"

/* Adds the counts to the model, and unless the request names its columns, to those. The caller
 * frees *columns, which the request then refers to. */
epi_status add_counts(request *r, epi_model *model, char **columns, epi_error *error);

#endif
