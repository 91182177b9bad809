/* Whether a method and its options suit a model. */
#ifndef ANALYSIS_SUIT_H
#define ANALYSIS_SUIT_H

#include "analysis/job.h"

/* Fails with EPI_BAD_INPUT and the way out if the job cannot be done on this tape. */
epi_status check_suits(const job *j, const tape *t, epi_error *error);

#endif
