/* The steps that the derivations of several methods share. */
#include "paper/derivation.h"

void add_notation(const derivation *v, prose lead)
{
    const index_list auxiliary = auxiliary_nodes(v->symbols, v->series->names);
    index_list of_time = {0};
    for (size_t i = 0; i < auxiliary.count; i++)
        if (!v->polynomials.named[auxiliary.items[i]])
            PUSH(v->arena, of_time, auxiliary.items[i]);
    add_paragraph(v->document,
                  say(v->arena, "%pBelow, %p, and so on%s", lead, coefficient_notation(v->symbols),
                      of_time.count > 0 ? ", also for" : "."));
    add_node_meanings(v->document, v->symbols, of_time);
}

const formula *operator_on(const derivation *v, UNUSED size_t i, const formula *x)
{
    return formula_rate(v->arena, x);
}

const formula *inverse_on(const derivation *v, UNUSED size_t i, const formula *x)
{
    return formula_integral(v->arena, x);
}

const formula *difference(const derivation *v, const formula *x, const formula *f)
{
    arena *a = v->arena;
    formula *sum = formula_add(a, formula_list(a, FORMULA_SUM), x, false);
    if (f->kind != FORMULA_SUM)
        formula_add(a, sum, f, true);
    for (size_t k = 0; k < f->parts.count && f->kind == FORMULA_SUM; k++)
        formula_add(a, sum, formula_part_at(f, k), !f->parts.items[k].inverse);
    return formula_done(a, sum);
}

const formula *next_term(const derivation *v, size_t compartment)
{
    return node_term(v->symbols, (int)compartment,
                     formula_sum(v->arena, v->symbols->k, number(v, 1), false));
}
