/* Backward differentiation formulas, on CVODE, for stiff models. */
#include "reference/stepper.h"

#include <float.h>
#include <math.h>

/* One that moves no compartment by more than its tolerance. CVODE's own choice is at least a fixed
 * share of the span, which for a very long span passes over the whole epidemic. */
static double first_step(stepper *s)
{
    const problem *p = s->problem;
    double step = p->times[p->time_count - 1] * 1e-6;
    (void)stepper_weights(s->y, s->dense, s);
    point_move(&s->point, s->t, N_VGetArrayPointer(s->y), false);
    for (size_t i = 0; i < s->point.tape->state_count; i++)
        step = fmin(step, 1 / fabs(N_VGetArrayPointer(s->dense)[i] *
                                   point_sum(&s->point, &s->point.tape->rates[i])));
    return fmax(step, 100 * DBL_EPSILON * s->t);
}

static bool start(stepper *s)
{
    const sunindextype n = N_VGetLength(s->y);
    void *m = s->memory = CVodeCreate(CV_BDF, s->context);
    s->matrix = SUNDenseMatrix(n, n, s->context);
    s->linear_solver = s->matrix ? SUNLinSol_Dense(s->y, s->matrix, s->context) : NULL;
    return m && s->linear_solver && !cvode_silence(m) && !CVodeInit(m, stepper_rates, s->t, s->y) &&
           !CVodeSetUserData(m, s) && !CVodeWFtolerances(m, stepper_weights) &&
           !CVodeSetLinearSolver(m, s->linear_solver, s->matrix) &&
           !CVodeSetMaxErrTestFails(m, 100) && !CVodeSetMaxConvFails(m, 100) &&
           !CVodeSetInitStep(m, first_step(s));
}

static bool step(stepper *s, double stop)
{
    return !CVodeSetStopTime(s->memory, stop) &&
           CVode(s->memory, stop, s->y, &s->t, CV_ONE_STEP) >= 0;
}

static void interpolate(stepper *s, double time, N_Vector out)
{
    (void)CVodeGetDky(s->memory, time, 0, out);
}

static bool restart(stepper *s)
{
    return !CVodeReInit(s->memory, s->t, s->y) && !CVodeSetInitStep(s->memory, first_step(s));
}

static void limit_step(stepper *s, double longest)
{
    (void)CVodeSetMaxStep(s->memory, longest);
}

static void release(stepper *s)
{
    CVodeFree(&s->memory);
    SUNLinSolFree(s->linear_solver);
    SUNMatDestroy(s->matrix);
}

const stepper_family bdf_family = {start, step, interpolate, restart, limit_step, release};
