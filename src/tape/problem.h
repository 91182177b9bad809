/* What every integrator is asked, and what it answers. */
#ifndef TAPE_PROBLEM_H
#define TAPE_PROBLEM_H

#include "tape/tape.h"

typedef struct {
    const double *times; /* rising, distinct and not negative; at least one */
    size_t time_count;
    double rtol, atol;
    double step; /* of a fixed-step method, or 0 */
    size_t most_steps;
} problem;

typedef enum { RUN_DONE, RUN_NO_SERIES, RUN_STALLED, RUN_TOO_MANY_STEPS } run_end;

typedef struct {
    run_end end;
    double *values; /* [time][compartment] */
    size_t rows;    /* how many times were reached */
    size_t steps;
    double time;   /* where a run that is not done stopped */
    double *state; /* and its state there */
} trajectory;

#endif
