#include "present/runs.h"

static size_t number_of(const epi_solution *s, size_t run)
{
    return s->values.first_run + run + 1;
}

static const double *inputs_of(const epi_solution *s, size_t run)
{
    return s->values.input_values + run * s->values.input_count;
}

void csv_run_headers(records *r, const epi_solution *s)
{
    if (s->sweep_runs > 0)
        csv_raw(r, "run");
    for (size_t i = 0; i < s->values.input_count; i++)
        csv_words(r, s->values.inputs[i]);
}

void csv_run(records *r, const epi_solution *s, size_t run)
{
    if (s->sweep_runs > 0)
        csv_count(r, number_of(s, run));
    for (size_t i = 0; i < s->values.input_count; i++)
        csv_number(r, inputs_of(s, run)[i]);
}

void json_run(records *r, const epi_solution *s, size_t run)
{
    if (s->sweep_runs == 0)
        return;
    json_number(r, "run", (double)number_of(s, run));
    json_open(r, "varied", '{');
    for (size_t i = 0; i < s->values.input_count; i++)
        json_number(r, s->values.inputs[i], inputs_of(s, run)[i]);
    json_close(r, '}');
}

void table_run_columns(arena *a, table *t, const epi_solution *s, const run_block *b)
{
    if (s->sweep_runs > 0)
        table_add_column(a, t, true, say(a, "Run"));
    for (size_t i = b->first_input; i < b->first_input + b->input_count; i++)
        table_add_column(a, t, true,
                         say(a, "%m", formula_of_quantity(a, s->model, s->inputs.items[i])));
}

void table_run(arena *a, table *t, const epi_solution *s, const run_block *b, size_t run)
{
    if (s->sweep_runs > 0)
        table_add_value(a, t, (double)number_of(s, run));
    for (size_t i = b->first_input; i < b->first_input + b->input_count; i++)
        table_add_value(a, t, inputs_of(s, run)[i]);
}
