/* Reading results, and freeing them. */
#include "result/result.h"

#include <math.h>

const series_polynomial *series_term(const epi_series *s, size_t column, int term)
{
    static const series_polynomial zero = {0};
    if (column >= s->columns.count || term < EPI_SUM || term > (int)s->order)
        return &zero;
    return &s->terms[column * (s->order + 2) + (term == EPI_SUM ? s->order + 1 : (size_t)term)];
}

series_number series_coefficient(const series_polynomial *p, size_t power)
{
    return power >= p->low && power < p->end ? p->coefficients[power - p->low]
                                             : (series_number){0, "0"};
}

size_t epi_series_column_count(const epi_series *series)
{
    return series->columns.count;
}

const char *epi_series_column(const epi_series *series, size_t column)
{
    return column < series->columns.count ? series->names[column] : NULL;
}

size_t epi_series_degree(const epi_series *series, size_t column, int term)
{
    const size_t end = series_term(series, column, term)->end;
    return end > 0 ? end - 1 : 0;
}

double epi_series_coefficient(const epi_series *series, size_t column, int term, size_t power)
{
    return series_coefficient(series_term(series, column, term), power).value;
}

const char *epi_series_coefficient_text(const epi_series *series, size_t column, int term,
                                        size_t power)
{
    return series_coefficient(series_term(series, column, term), power).text;
}

const char *epi_series_warning(const epi_series *series, size_t index)
{
    return index < series->warnings.count ? series->warnings.items[index] : NULL;
}

void epi_series_free(epi_series *series)
{
    if (series)
        arena_free(series->arena);
}

const epi_values *epi_solution_values(const epi_solution *solution)
{
    return &solution->values;
}

void epi_solution_free(epi_solution *solution)
{
    if (solution)
        arena_free(solution->arena);
}

const epi_values *epi_comparison_reference(const epi_comparison *comparison)
{
    return &comparison->reference->values;
}

const epi_values *epi_comparison_method(const epi_comparison *comparison, size_t index)
{
    return index < comparison->methods.count ? &comparison->methods.items[index]->values : NULL;
}

void epi_comparison_free(epi_comparison *comparison)
{
    if (comparison)
        arena_free(comparison->arena);
}

double relative_error(double reference, double value)
{
    return reference == value ? 0 : fabs((reference - value) / reference);
}
