/* Backward differentiation formulas, on CVODE, for stiff models. */
#include "reference/stepper.h"

static bool start(stepper *s)
{
    const sunindextype n = N_VGetLength(s->y);
    void *m = s->memory = CVodeCreate(CV_BDF, s->context);
    s->matrix = SUNDenseMatrix(n, n, s->context);
    s->linear_solver = s->matrix ? SUNLinSol_Dense(s->y, s->matrix, s->context) : NULL;
    return m && s->linear_solver && !cvode_silence(m) && !CVodeInit(m, stepper_rates, 0, s->y) &&
           !CVodeSetUserData(m, s) && !CVodeWFtolerances(m, stepper_weights) &&
           !CVodeSetLinearSolver(m, s->linear_solver, s->matrix) &&
           !CVodeSetMaxStep(m, s->longest_step) && !CVodeSetMaxErrTestFails(m, 100) &&
           !CVodeSetMaxConvFails(m, 100);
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

static void release(stepper *s)
{
    CVodeFree(&s->memory);
    SUNLinSolFree(s->linear_solver);
    SUNMatDestroy(s->matrix);
}

const stepper_family bdf_family = {start, step, interpolate, release};
