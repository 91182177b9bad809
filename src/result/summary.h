/* The peaks and final values of a batch of runs. */
#ifndef RESULT_SUMMARY_H
#define RESULT_SUMMARY_H

#include "result/result.h"

#include <episeries/summary.h>

struct epi_summary {
    arena *arena;
    epi_solution *solution; /* on the grid of the search */
    epi_outcome *outcomes;  /* [run][column] */
};

#endif
