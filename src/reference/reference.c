#include "reference/stepper.h"

#include "base/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_STALLS = 400, FIRST_RK4_STEPS = 64, FORCED_STEPS = 1000 };

int stepper_rates(double t, N_Vector y, N_Vector rates, void *data)
{
    point *p = &((stepper *)data)->point;
    double *out = N_VGetArrayPointer(rates);
    point_move(p, t, N_VGetArrayPointer(y), false);
    bool finite = true;
    for (size_t i = 0; i < p->tape->state_count; i++) {
        out[i] = point_sum(p, &p->tape->rates[i]);
        finite &= isfinite(out[i]) != 0;
    }
    /* CVODE retries with a shorter step when told of a fault; ARKODE gives up. So ARKODE is given a
     * rate that fails its error test instead. */
    const epi_method method = ((stepper *)data)->method;
    if (finite || method == EPI_BDF || method == EPI_RK4 || t == ((stepper *)data)->t)
        return !finite;
    N_VConst(1e100, rates);
    return 0;
}

/* Each compartment is measured against its own size. Its size a step ago counts a little, so that
 * passing through zero does not call for infinite accuracy. */
int stepper_weights(N_Vector y, N_Vector weights, void *data)
{
    const stepper *s = data;
    const double *state = N_VGetArrayPointer(y);
    double *out = N_VGetArrayPointer(weights);
    for (size_t i = 0; i < s->point.tape->state_count; i++) {
        const double size = fabs(state[i]) + 1e-3 * fabs(s->previous[i]) + s->floor[i];
        out[i] = 1 / (s->problem->rtol * size + s->problem->atol + 1e-280);
    }
    return 0;
}

/* A compartment that starts empty has no size yet, and these methods cannot take the minute first
 * step that the Taylor integrator does. It borrows a millionth of the smallest one there is. */
static void set_floors(stepper *s, const double *initial, size_t count)
{
    double smallest = INFINITY;
    for (size_t i = 0; i < count; i++)
        if (initial[i] != 0)
            smallest = fmin(smallest, fabs(initial[i]));
    for (size_t i = 0; i < count; i++)
        s->floor[i] = initial[i] != 0 ? 1e-100 * fabs(initial[i])
                                      : (isfinite(smallest) ? 1e-6 * smallest : 1e-12);
}

static void release(void *object)
{
    stepper *s = object;
    s->family->release(s);
    if (s->y)
        N_VDestroy(s->y);
    if (s->dense)
        N_VDestroy(s->dense);
    if (s->context)
        SUNContext_Free(&s->context);
}

static stepper *stepper_new(arena *a, const tape *t, epi_method method, const problem *p)
{
    const size_t n = t->state_count;
    stepper *s = NEW(a, stepper, 1);
    /* A step samples the rates at a few points, and would pass over a short pulse in t. */
    *s = (stepper){.family = method == EPI_BDF ? &bdf_family : &runge_kutta_family,
                   .method = method,
                   .problem = p,
                   .longest_step = t->time != NONE ? p->times[p->time_count - 1] / FORCED_STEPS : 0,
                   .point = point_new(a, t),
                   .floor = NEW(a, double, n),
                   .previous = NEW(a, double, n)};
    arena_defer(a, release, s);
    if (sundials_start(&s->context))
        return NULL;
    s->y = N_VNew_Serial((sunindextype)n, s->context);
    s->dense = N_VNew_Serial((sunindextype)n, s->context);
    if (!s->y || !s->dense)
        return NULL;
    double *y = N_VGetArrayPointer(s->y);
    for (size_t i = 0; i < n; i++)
        y[i] = s->point.constants[t->initial[i]];
    set_floors(s, y, n);
    return s->family->start(s) ? s : NULL;
}

static void write_rows(stepper *s, trajectory *result)
{
    const problem *p = s->problem;
    const size_t n = s->point.tape->state_count;
    for (; result->rows < p->time_count && p->times[result->rows] <= s->t; result->rows++) {
        const bool within = p->times[result->rows] < s->t;
        if (within)
            s->family->interpolate(s, p->times[result->rows], s->dense);
        memcpy(result->values + result->rows * n, N_VGetArrayPointer(within ? s->dense : s->y),
               n * sizeof(double));
    }
}

/* The adaptive Runge-Kutta methods stop at each output time, because their interpolant is of lower
 * order than they are. RK4 keeps to its grid, and BDF's interpolant is the method itself. */
static double next_stop(const stepper *s, const trajectory *result)
{
    const problem *p = s->problem;
    const bool interpolates = s->method == EPI_RK4 || s->method == EPI_BDF;
    return p->times[interpolates ? p->time_count - 1 : result->rows];
}

static run_end run(stepper *s, trajectory *result)
{
    const problem *p = s->problem;
    const size_t bytes = s->point.tape->state_count * sizeof(double);
    const double stall = fmin(fmax(p->rtol, 1e-13), 1e-7);
    for (int stalls = 0; stalls < MOST_STALLS; result->steps++) {
        memcpy(s->previous, result->state, bytes);
        memcpy(result->state, N_VGetArrayPointer(s->y), bytes);
        result->time = s->t;
        write_rows(s, result);
        if (result->rows == p->time_count)
            return RUN_DONE;
        if (result->steps >= p->most_steps)
            return RUN_TOO_MANY_STEPS;
        if (!s->family->step(s, next_stop(s, result)) || !isfinite(N_VL1Norm(s->y)))
            break;
        stalls = s->t - result->time < stall * s->t ? stalls + 1 : 0;
    }
    return RUN_STALLED;
}

static epi_status solve_once(arena *a, const tape *t, epi_method method, const problem *p,
                             trajectory *result, epi_error *error)
{
    *result = (trajectory){.values = NEW(a, double, p->time_count * t->state_count),
                           .state = NEW(a, double, t->state_count)};
    arena *scratch = arena_child(a);
    stepper *s = stepper_new(scratch, t, method, p);
    if (s)
        result->end = run(s, result);
    arena_clear(scratch);
    return s ? EPI_OK : FAIL(error, EPI_NO_MEMORY, "out of memory");
}

/* Halving the step divides RK4's error by 16, so the finer result is within a fifteenth of their
 * difference. A value near zero is measured against its neighbour in time. */
static size_t agreeing_rows(const trajectory *coarse, const trajectory *fine, const problem *p,
                            size_t n)
{
    const double rtol = fmax(p->rtol, 1e-11); /* a million steps round about this much */
    const size_t rows = coarse->rows < fine->rows ? coarse->rows : fine->rows;
    for (size_t i = 0; i < rows * n; i++) {
        const double size = fabs(fine->values[i]) + (i >= n ? 1e-3 * fabs(fine->values[i - n]) : 0);
        if (!(fabs(fine->values[i] - coarse->values[i]) <= 15 * (rtol * size + p->atol) + DBL_MIN))
            return i / n;
    }
    return rows;
}

/* A run that ends because its step is too long ends elsewhere with another step. One that ends at
 * the same time again has met the end of the solution. */
static epi_status solve_by_halving(arena *a, const tape *t, const problem *p, trajectory *result,
                                   epi_error *error)
{
    problem fixed = *p;
    const double span = p->times[p->time_count - 1];
    trajectory coarse = {.end = RUN_DONE};
    for (size_t steps = t->time != NONE ? FORCED_STEPS : FIRST_RK4_STEPS;
         steps <= p->most_steps / 4; steps *= 2) {
        fixed.step = span > 0 ? span / (double)steps : 1;
        TRY(solve_once(a, t, EPI_RK4, &fixed, result, error));
        const trajectory fine = *result;
        result->rows = agreeing_rows(&coarse, &fine, p, t->state_count);
        if (result->rows == p->time_count)
            return EPI_OK;
        if (fine.end != RUN_DONE && coarse.end != RUN_DONE &&
            fabs(fine.time - coarse.time) <= 1e-4 * fine.time) {
            (void)number_parse(slice_of(number_rounded(fine.time, 4).text),
                               &result->time); /* as far as it is known */
            return EPI_OK;
        }
        coarse = fine;
    }
    if (result->end != RUN_DONE)
        return EPI_OK;
    return FAIL(error, EPI_FAILED,
                "rk4 does not settle even with a step of %s; give --step, or use another method",
                number_rounded(fixed.step, 3).text);
}

epi_status reference_solve(arena *a, const tape *t, epi_method method, const problem *p,
                           trajectory *result, epi_error *error)
{
    if (method == EPI_RK4 && p->step == 0)
        return solve_by_halving(a, t, p, result, error);
    return solve_once(a, t, method, p, result, error);
}
