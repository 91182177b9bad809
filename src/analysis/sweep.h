/* What the jobs that are built on a sweep share with it. */
#ifndef ANALYSIS_SWEEP_H
#define ANALYSIS_SWEEP_H

#include <episeries/sweep.h>

/* EPI_FAILED, with their count and the first cause, if any of the runs failed. */
epi_status sweep_verdict(const epi_values *v, epi_error *error);

#endif
