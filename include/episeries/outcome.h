/* The peaks and final values of a single run. */
#ifndef EPISERIES_OUTCOME_H
#define EPISERIES_OUTCOME_H

#include <episeries/summary.h>

/* As epi_summarize(), for the model as it is. It warns if an infected compartment is still far from
 * empty at the last time. The caller frees *summary, which is NULL after a failure. */
EPI_API epi_status epi_summarize_run(const epi_model *model, const epi_options *options,
                                     epi_summary **summary, epi_error *error);

#endif
