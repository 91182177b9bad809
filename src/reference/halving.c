/* RK4 without a given step: it is halved until the result settles. */
#include "reference/halving.h"

#include "base/number.h"

#include <float.h>
#include <math.h>

enum { FIRST_STEPS = 64, FIRST_FORCED_STEPS = 1024 };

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
epi_status solve_by_halving(arena *a, const tape *t, const problem *p, trajectory *result,
                            epi_error *error)
{
    problem fixed = *p;
    const double span = p->times[p->time_count - 1];
    trajectory coarse = {.end = RUN_DONE};
    for (size_t steps = t->time != NONE ? FIRST_FORCED_STEPS : FIRST_STEPS;
         steps <= p->most_steps / 4; steps *= 2) {
        fixed.step = span > 0 ? span / (double)steps : 1;
        TRY(reference_solve(a, t, EPI_RK4, &fixed, result, error));
        const trajectory fine = *result;
        result->rows = agreeing_rows(&coarse, &fine, p, tape_row_width(t));
        if (result->rows == p->time_count || fine.end == RUN_CANCELLED)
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
