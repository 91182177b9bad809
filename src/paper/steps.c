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

void add_ansatz(const derivation *v, const char *equations)
{
    arena *a = v->arena;
    symbols *y = v->symbols;
    add_paragraph(v->document,
                  say(a, "At %m this is the model. Seek its solution as a power series in %m:",
                      formula_chain(a, y->p, SIGN_EQUALS, number(v, 1)), y->p));
    for (int i = 0; i < (int)v->tape->state_count; i++) {
        formula *sum = formula_list(a, FORMULA_SUM);
        for (size_t k = 0; k <= 2; k++)
            formula_add(a, sum,
                        formula_product(a, formula_power(a, y->p, number(v, k)),
                                        node_term(y, i, number(v, k)), false),
                        false);
        add_equation(v->document, node_name(y, i), SIGN_EQUALS,
                     formula_add(a, sum, formula_sign(a, SIGN_ELLIPSIS), false));
    }
    index_list auxiliary = {0};
    for (int i = (int)v->tape->state_count; i < (int)v->tape->nodes.count; i++)
        if (v->polynomials.named[i])
            PUSH(a, auxiliary, i);
    if (auxiliary.count > 0)
        add_paragraph(v->document, say(a, "Expand these parts of the equations in the same way:"));
    add_node_meanings(v->document, y, auxiliary);
    add_notation(v,
                 say(a, "Put the series into %s and compare the powers of %m. ", equations, y->p));
}

const formula *residual_of(const derivation *v, size_t i)
{
    const epi_model *m = v->tape->model;
    return difference(v, operator_on(v, i, node_name(v->symbols, (int)i)),
                      formula_of_expr(v->arena, m, model_compartment(m, i)->value));
}

const formula *polynomial_of(const derivation *v, size_t i, size_t k)
{
    return formula_of_expression(v->symbols, v->polynomials.rates[i * v->series->order + k]);
}

void add_polynomial_names(const derivation *v, size_t k)
{
    add_paragraph(v->document, say(v->arena, "with"));
    if (!add_names(v->document, v->symbols, v->polynomials.names, k))
        v->document->blocks.count--;
}
