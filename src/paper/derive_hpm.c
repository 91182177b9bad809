/* The homotopy, the ansatz, and the equation at each power of p with its solution. */
#include "paper/derivation.h"

static void add_homotopy(const derivation *v)
{
    arena *a = v->arena;
    symbols *y = v->symbols;
    add_heading(v->document, 2, say(a, "The homotopy"));
    add_paragraph(
        v->document,
        say(a, "With an embedding parameter %m from 0 to 1, construct the homotopy", y->p));
    for (size_t i = 0; i < v->tape->state_count; i++) {
        const formula *rate = formula_rate(a, node_name(y, (int)i));
        const formula *f =
            formula_of_expr(a, v->tape->model, model_compartment(v->tape->model, i)->value);
        add_equation(
            v->document,
            formula_sum(a,
                        formula_product(a, formula_sum(a, number(v, 1), y->p, true), rate, false),
                        formula_product(a, y->p, difference(v, rate, f), false), false),
            SIGN_EQUALS, number(v, 0));
    }
}

static void add_ansatz(const derivation *v)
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
                 say(a, "Put the series into the homotopy and compare the powers of %m. ", y->p));
}

static void add_power_of_p(const derivation *v, size_t k)
{
    arena *a = v->arena;
    document *d = v->document;
    symbols *y = v->symbols;
    formula *power_of_p = formula_list(a, FORMULA_POWER); /* p⁰ and p¹ too are written so */
    PUSH(a, power_of_p->parts, (formula_part){y->p, false});
    PUSH(a, power_of_p->parts, (formula_part){number(v, k), false});
    add_heading(d, 2, say(a, "The terms in %m", power_of_p));
    if (k == 0) {
        add_solved_terms(v, 0,
                         say(a, "Here %m, so the initial values give",
                             formula_chain(a, formula_rate(a, node_term(y, 0, number(v, 0))),
                                           SIGN_EQUALS, number(v, 0))));
        return;
    }
    add_paragraph(d, say(a, "The equations are"));
    for (size_t i = 0; i < v->tape->state_count; i++)
        add_equation(d, formula_rate(a, node_term(y, (int)i, number(v, k))), SIGN_EQUALS,
                     formula_of_expression(y, v->polynomials.rates[i * v->series->order + k - 1]));
    add_paragraph(d, say(a, "with"));
    if (!add_names(d, y, v->polynomials.names, k))
        d->blocks.count--;
    add_solved_terms(v, k,
                     say(a, "Each term is zero at %m, so integration gives",
                         formula_chain(a, y->t, SIGN_EQUALS, number(v, 0))));
}

void derive_hpm(const derivation *v)
{
    add_homotopy(v);
    add_ansatz(v);
    for (size_t k = 0; k <= v->series->order; k++)
        add_power_of_p(v, k);
}
