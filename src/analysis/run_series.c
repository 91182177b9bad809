/* One run by a series method. */
#include "analysis/run.h"

#include "series/precise.h"

epi_status run_series(arena *a, const job *j, const tape *t, trajectory *result, run_totals *totals,
                      epi_error *error)
{
    const problem *p = &j->problem;
    size_t degree = 0;
    result->values = NEW(a, double, p->time_count * t->state_count);
    TRY(precise_values(a, t, &j->series, p->times, p->time_count, result->values, &degree, error));
    result->rows = p->time_count;
    totals->cut_degree = degree > 0 ? degree : totals->cut_degree;
    return EPI_OK;
}
