#include "figure/compose.h"

#include "present/wording.h"
#include "render/notation.h"

const formula *column_name(const composer *c, size_t column)
{
    const epi_solution *s = c->samples.main;
    return formula_of_quantity(c->arena, s->model, s->columns.items[column]);
}

prose columns_phrase(const composer *c)
{
    enum { MOST_NAMED = 8 };
    const size_t count = c->samples.main->columns.count;
    if (count > MOST_NAMED)
        return say(c->arena, "the compartments");
    prose names = {0};
    for (size_t i = 0; i < count; i++)
        names = say(c->arena, "%p%s%m", names, list_separator(i, count), column_name(c, i));
    return names;
}

prose solver_phrase(const composer *c, const epi_solution *s)
{
    return method_phrase(c->arena, s->method, s->order, s->step);
}

panel panel_over_time(const composer *c, size_t column)
{
    arena *a = c->arena;
    const epi_solution *s = c->samples.main;
    const char *label = c->plot->time_label;
    panel p = {
        .heading = model_symbol(s->model, s->columns.items[column])->description,
        .x = axis_new(label ? say(a, "%s", label) : say(a, "Time %m", formula_name(a, "t")), false),
        .y = axis_new(say(a, "%m", column_name(c, column)), c->plot->log)};
    p.x.tight = true;
    return p;
}

curve curve_over_time(const composer *c, const epi_solution *s, size_t run, size_t column, pen p)
{
    return (curve){.x = s->values.times,
                   .y = sample_column(c->arena, s, run, column),
                   .count = s->values.time_count,
                   .pen = p};
}

void panel_add(arena *a, panel *p, curve line)
{
    axis_cover(&p->x, line.x, line.count);
    axis_cover(&p->y, line.y, line.count);
    PUSH(a, p->curves, line);
}

void panel_add_nearby(arena *a, panel *p, curve line, const axis *held)
{
    axis_cover_nearby(&p->y, line.y, line.count, held);
    PUSH(a, p->curves, line);
}

prose method_label(const composer *c, const epi_solution *s)
{
    const char *label = method_called(s->method)->label;
    if (s != c->samples.main)
        return say(c->arena, "%s", label);
    return say(c->arena, s->method == EPI_AUTO ? "Reference" : "Reference (%s)", label);
}

prose methods_phrase(const composer *c)
{
    const size_t count = c->samples.others.count;
    prose all = {0};
    for (size_t i = 0; i < count; i++)
        all = say(c->arena, "%p%s%p", all, list_separator(i, count),
                  solver_phrase(c, c->samples.others.items[i]));
    return all;
}
