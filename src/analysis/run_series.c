/* One run by a series method. */
#include "analysis/reach.h"

#include <math.h>

epi_status run_series(arena *a, const job *j, const tape *t, trajectory *result, run_totals *totals,
                      epi_error *error)
{
    const problem *p = &j->problem;
    approximant *x =
        j->approximant ? j->approximant : approximant_new(a, t, &j->series, j->staging);
    TRY(approximant_prepare(x, error));
    result->values = NEW(a, double, p->time_count * t->state_count);
    for (; result->rows < p->time_count; result->rows++) {
        double *row = result->values + result->rows * t->state_count;
        if (approximant_at(x, p->times[result->rows], row, NULL) != EPI_OK)
            for (size_t i = 0; i < t->state_count; i++)
                row[i] = NAN;
    }
    totals->steps += j->staging.count;
    totals->cut_degree = x->cut_degree > 0 ? x->cut_degree : totals->cut_degree;
    return EPI_OK;
}

/* A row without a value is the approximant's doing, if it says so, and not the model's. */
static epi_status explain_gaps(arena *a, const job *j, const double *out, epi_error *error)
{
    double *values = NEW(a, double, j->approximant->tape->state_count);
    for (size_t i = 0; i < j->times.count; i++)
        if (isnan(out[i * j->columns.count]))
            TRY(approximant_at(j->approximant, j->times.items[i], values, error));
    return EPI_OK;
}

epi_status run_with_reach(arena *a, arena *lasting, const job *j, const tape *t, variation v,
                          double *out, run_totals *totals, reach *r, epi_error *error)
{
    if (!epi_method_is_series(j->options.method))
        return run_single(a, j, t, out, totals, error);
    job sharing = *j;
    sharing.approximant = approximant_new(a, t, &j->series, j->staging);
    const epi_status status = run_single(a, &sharing, t, out, totals, error);
    if (approximant_prepare(sharing.approximant, NULL) != EPI_OK)
        return status;
    *r = reach_find(lasting, j, v, sharing.approximant);
    TRY(explain_gaps(a, &sharing, out, error));
    return status;
}
