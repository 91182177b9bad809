/* One SUNDIALS solver, taken a step at a time. */
#ifndef REFERENCE_STEPPER_H
#define REFERENCE_STEPPER_H

#include "reference/reference.h"
#include "reference/sundials.h"
#include "tape/evaluate.h"

typedef struct stepper stepper;

typedef struct {
    /* Makes `memory`, with y at t = 0. False if memory ran out. */
    bool (*start)(stepper *s);
    /* One step, not past `stop`; sets y and t. False if it failed. */
    bool (*step)(stepper *s, double stop);
    /* The solution at a time within the last step. */
    void (*interpolate)(stepper *s, double time, N_Vector out);
    void (*release)(stepper *s);
} stepper_family;

struct stepper {
    const stepper_family *family;
    epi_method method;
    const problem *problem;
    double longest_step; /* 0 for no limit */
    point point;
    double *floor;    /* [compartment]: added to its size in the error control */
    double *previous; /* [compartment]: the state a step ago */
    double t;
    SUNContext context;
    N_Vector y, dense;
    void *memory;
    SUNMatrix matrix;
    SUNLinearSolver linear_solver;
};

extern const stepper_family runge_kutta_family, bdf_family;

/* SUNDIALS's callbacks; `data` is the stepper. */
int stepper_rates(double t, N_Vector y, N_Vector rates, void *data);
int stepper_weights(N_Vector y, N_Vector weights, void *data);

#endif
