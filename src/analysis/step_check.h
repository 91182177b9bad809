/* A step that the user gives has no error control, so its result is held against other steps. */
#ifndef ANALYSIS_STEP_CHECK_H
#define ANALYSIS_STEP_CHECK_H

#include "analysis/job.h"

/* Adds a warning, in `lasting`, if the job has such a step and its finished `values` depend on it.
 * Fails only if it is cancelled. */
epi_status check_step(arena *a, arena *lasting, const job *j, const tape *t, const double *values,
                      string_list *warnings, epi_error *error);

#endif
