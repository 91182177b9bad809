#include "analysis/run.h"

#include "base/number.h"
#include "reference/reference.h"
#include "tape/blame.h"
#include "taylor/kernel.h"

#include <math.h>

/* A model that is not stiff takes a few steps for each wave of its epidemic. */
enum { STEPS_BEFORE_BDF = 100000 };

problem taylor_problem(const job *j)
{
    problem p = j->problem;
    if (j->options.method == EPI_AUTO)
        p.most_steps = STEPS_BEFORE_BDF;
    return p;
}

static epi_status read_row(arena *a, const job *j, point *p, double time, const double *state,
                           double *out, epi_error *error)
{
    const tape *t = p->tape;
    bool finite = true;
    if (!j->only_compartments)
        point_move(p, time, state, true);
    for (size_t i = 0; i < j->columns.count; i++) {
        out[i] =
            j->only_compartments ? state[t->outputs[i].terms->node] : point_sum(p, &t->outputs[i]);
        finite &= isfinite(out[i]) != 0;
    }
    if (finite)
        return EPI_OK;
    point_move(p, time, state, true);
    return blame_values(a, p, t->outputs, j->columns.count, error);
}

epi_status run_read_out(arena *a, const job *j, point *p, const trajectory *result, double *out,
                        epi_error *error)
{
    epi_status status = EPI_OK;
    for (size_t i = 0; i < j->times.count; i++, out += j->columns.count) {
        bool good = j->rows[i] < result->rows;
        if (good) {
            const double *state = result->values + j->rows[i] * p->tape->state_count;
            good = read_row(a, j, p, j->times.items[i], state, out,
                            status == EPI_OK ? error : NULL) == EPI_OK;
            status = good ? status : EPI_FAILED;
        }
        for (size_t column = 0; !good && column < j->columns.count; column++)
            out[column] = NAN;
    }
    return status;
}

static epi_status explain_end(arena *a, epi_method method, bool fixed_step, point *p,
                              const trajectory *result, epi_error *error)
{
    const tape *t = p->tape;
    const numeral when = number_rounded(result->time, 7);
    if (result->end == RUN_TOO_MANY_STEPS)
        return FAIL(error, EPI_FAILED, "%s reached only t = %s in %zu steps; %s",
                    epi_method_name(method), when.text, result->steps,
                    method == EPI_BDF ? "try a larger --rtol or --atol"
                                      : "the model may be stiff, which bdf is made for");
    point_move(p, result->time, result->state, false);
    TRY(blame_values(a, p, t->rates, t->state_count, error));
    if (method == EPI_TAYLOR && blame_series(a, p, error) != EPI_OK)
        return FAIL(error, EPI_FAILED, "%s; bdf needs none", error ? error->message : "");
    if (method == EPI_RK4 && fixed_step)
        return FAIL(
            error, EPI_FAILED,
            "rk4 has no finite value past t = %s; the solution ends there, or the step is too long",
            when.text);
    return blame_stall(p, error);
}

static epi_status integrate(arena *a, const job *j, const tape *t, epi_method *method,
                            trajectory *result, run_totals *totals, epi_error *error)
{
    if (*method == EPI_AUTO || *method == EPI_TAYLOR) {
        const problem p = taylor_problem(j);
        *result = taylor_solve(a, program_compile(a, t, &p));
        totals->steps += result->steps;
        const bool hand_over =
            *method == EPI_AUTO && result->end != RUN_DONE && result->end != RUN_STALLED;
        *method = hand_over ? EPI_BDF : EPI_TAYLOR;
        if (!hand_over)
            return EPI_OK;
        totals->handed_over++;
    }
    TRY(reference_solve(a, t, *method, &j->problem, result, error));
    totals->steps += result->steps;
    return EPI_OK;
}

epi_status run_single(arena *a, const job *j, const tape *t, double *out, run_totals *totals,
                      epi_error *error)
{
    epi_method method = j->options.method;
    trajectory result = {0};
    point p = point_new(a, t);
    const epi_status status = epi_method_is_series(method)
                                  ? run_series(a, j, t, &result, totals, error)
                                  : integrate(a, j, t, &method, &result, totals, error);
    if (status != EPI_OK)
        result.rows = 0;
    TRY(run_read_out(a, j, &p, &result, out, error));
    TRY(status);
    return result.end == RUN_DONE ? EPI_OK
                                  : explain_end(a, method, j->problem.step > 0, &p, &result, error);
}
