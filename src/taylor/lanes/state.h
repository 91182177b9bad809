/* What a kernel knows of the runs in its lanes. */
#ifndef TAYLOR_LANES_STATE_H
#define TAYLOR_LANES_STATE_H

#include "tape/discrete.h"
#include "taylor/kernel.h"
#include "taylor/lanes/vector.h"

typedef struct {
    size_t run;
    trajectory result;
    int crossed, new_side; /* the switch that ends the step, if its time is `change` */
} lane_run;

typedef struct {
    /* The series are in s = (time - t)/unit, and the unit follows the step. That keeps the
     * coefficients within the range of a double whatever the model's unit of time. */
    block t, unit;
    block s, t_end;    /* the end of the step */
    block next_output; /* its time */
    block scheduled;   /* the time of the next switch that is known beforehand */
    block change;      /* of the first switch that the step meets; else infinity */
    block below;       /* as in the trajectory */
    block steps, stalls;
    block next_review; /* the count of steps at which to look for stiffness */

    const program *program;
    const run_feed *feed;
    size_t state_count, order;
    size_t stride; /* blocks from one order to the next */
    block *series; /* [k][node]; order 0 of the compartments is the state */
    block *end;    /* [node] at the end of the step */
    block *slope;  /* [compartment]: the derivative of its series there */
    block *dense;  /* [compartment] at an output time */
    block *slots;

    lane_set active;
    lane_run runs[LANES];
    point point;      /* for looking closely at one lane */
    double *rounding; /* [compartment], likewise */
} integrator;

#endif
