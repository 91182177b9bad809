/* Adomian's decomposition, by integrals and by Laplace transforms. They share the polynomials. */
#include "paper/derivation.h"

#include "base/rational.h"

static const formula *rate_part(const derivation *v, size_t i, part which)
{
    return formula_of_sum(v->symbols, &v->tape->rates[i], which, NULL, spell_plainly, NULL);
}

typedef struct {
    const derivation *derivation;
    const formula *index;
} term_place;

/* A term of a node that holds a compartment. What is not named is linear in what is. */
static const formula *spell_term(symbols *y, int node_index, const void *context)
{
    const term_place *p = context;
    if (p->derivation->polynomials.named[node_index])
        return node_term(y, node_index, p->index);
    return formula_of_sum(y, &p->derivation->tape->nodes.items[node_index].sum, PART_STATE, NULL,
                          spell_term, p);
}

static const formula *adomian_rate(const derivation *v, size_t i, const formula *index)
{
    return formula_of_sum(v->symbols, &v->tape->rates[i], PART_STATE, NULL, spell_term,
                          &(term_place){v, index});
}

static const formula *decomposition(const derivation *v, int node_index)
{
    symbols *y = v->symbols;
    return formula_sigma(v->arena, node_term(y, node_index, y->k), y->k, 0,
                         formula_sign(v->arena, SIGN_INFINITY));
}

static void add_polynomials(const derivation *v)
{
    arena *a = v->arena;
    document *d = v->document;
    symbols *y = v->symbols;
    add_heading(d, 2, say(a, "The Adomian polynomials"));
    const prose decompose =
        say(a, "Write %m, and likewise for every compartment.",
            formula_chain(a, node_name(y, 0), SIGN_EQUALS, decomposition(v, 0)));
    bool any = false;
    for (int i = (int)v->tape->state_count; i < (int)v->tape->nodes.count; i++) {
        if (!v->polynomials.named[i])
            continue;
        if (!any)
            add_paragraph(
                d, say(a, "%p Decompose the nonlinear terms, and their parts, too:", decompose));
        any = true;
        const formula *name = node_name(y, i);
        add_equation(d, formula_chain(a, name, SIGN_EQUALS, formula_of_node(y, i)), SIGN_EQUALS,
                     decomposition(v, i));
    }
    if (!any) {
        add_paragraph(
            d, say(a, "%p The model is linear, so it needs no Adomian polynomials.", decompose));
        return;
    }
    add_paragraph(d, say(a,
                         "The Adomian polynomial of index %m is the coefficient of %m when %m is "
                         "put in for %m, and likewise for the others%s",
                         y->k, formula_power(a, y->p, y->k),
                         formula_sigma(a,
                                       formula_product(a, formula_power(a, y->p, y->j),
                                                       node_term(y, 0, y->j), false),
                                       y->j, 0, formula_sign(a, SIGN_INFINITY)),
                         node_name(y, 0), v->polynomials.names.count > 0 ? ":" : "."));
    for (size_t k = 1; k <= v->series->order; k++)
        (void)add_names(d, y, v->polynomials.names, k);
}

void derive_adm(const derivation *v)
{
    arena *a = v->arena;
    document *d = v->document;
    symbols *y = v->symbols;
    const size_t count = v->tape->state_count;
    const formula **first_terms = NEW(a, const formula *, count);
    add_heading(d, 2, say(a, "The integral form"));
    add_paragraph(d, say(a,
                         "Integrate each equation from 0 to %m. The source terms, which hold no "
                         "compartment, are kept apart:",
                         y->t));
    for (size_t i = 0; i < count; i++) {
        const formula *source = rate_part(v, i, PART_SOURCE);
        bool constant_source = true;
        for (size_t k = 0; k < v->tape->rates[i].count; k++)
            constant_source &= v->tape->nodes.items[v->tape->rates[i].terms[k].node].holds_state;
        first_terms[i] = formula_sum(a, initial_value(v, i),
                                     constant_source ? formula_product(a, source, y->t, false)
                                                     : formula_integral(a, source),
                                     false);
        add_equation(d, node_name(y, (int)i), SIGN_EQUALS,
                     formula_sum(a, first_terms[i],
                                 formula_integral(a, rate_part(v, i, PART_STATE)), false));
    }
    add_polynomials(v);

    add_heading(d, 2, say(a, "The recursion"));
    add_paragraph(d, say(a, "The first term takes the initial value and the source, and each "
                            "further term follows from the one before:"));
    for (size_t i = 0; i < count; i++) {
        add_equation(d, node_term(y, (int)i, number(v, 0)), SIGN_EQUALS, first_terms[i]);
        add_equation(d, next_term(v, i), SIGN_EQUALS,
                     formula_integral(a, adomian_rate(v, i, y->k)));
    }
    add_notation(v, (prose){0});
    for (size_t k = 0; k <= v->series->order; k++) {
        add_heading(d, 2, say(a, "Term %z", k));
        add_solved_terms(v, k,
                         k == 0 ? say(a, "The first line of the recursion gives")
                                : say(a, "With %m, integration gives",
                                      formula_chain(a, y->k, SIGN_EQUALS, number(v, k - 1))));
    }
}

static const formula *laplace(const derivation *v, const formula *x)
{
    return formula_is(x, "0") ? x
                              : formula_apply(v->arena, formula_sign(v->arena, SIGN_LAPLACE), x);
}

static const formula *over_s(const derivation *v, const formula *x, size_t exponent)
{
    return formula_product(v->arena, x, formula_power(v->arena, v->symbols->s, number(v, exponent)),
                           true);
}

/* (1/s) L(x) */
static const formula *integrated(const derivation *v, const formula *x)
{
    return formula_product(v->arena, over_s(v, number(v, 1), 1), laplace(v, x), false);
}

/* S(0)/s + Λ/s² + (1/s) L(the sources that hold t) */
static const formula *first_transform(const derivation *v, size_t i)
{
    arena *a = v->arena;
    linear of_time = v->tape->rates[i];
    of_time.offset = CONSTANT_ZERO;
    const formula *steady = over_s(v, formula_of_constant(v->symbols, v->tape->rates[i].offset), 2);
    return formula_sum(
        a, formula_sum(a, over_s(v, initial_value(v, i), 1), steady, false),
        integrated(v, formula_of_sum(v->symbols, &of_time, PART_SOURCE, NULL, spell_plainly, NULL)),
        false);
}

/* L(t^m) = m!/s^(m+1) */
static const formula *transform_of_term(const derivation *v, const symbolic_polynomial *p)
{
    arena *a = v->arena;
    formula *sum = formula_list(a, FORMULA_SUM);
    fmpq *factorial = rational_new(a);
    for (size_t m = p->low; m < p->end; m++) {
        fmpz_fac_ui(fmpq_numref(factorial), m);
        const formula *c = formula_of_expression(v->symbols, p->coefficients[m - p->low]);
        formula_add(
            a, sum,
            over_s(v,
                   formula_product(a, formula_number(a, rational_string(a, factorial)), c, false),
                   m + 1),
            false);
    }
    if (p->cut)
        formula_add(a, sum, formula_sign(a, SIGN_ELLIPSIS), false);
    return formula_done(a, sum);
}

void derive_ladm(const derivation *v)
{
    arena *a = v->arena;
    document *d = v->document;
    symbols *y = v->symbols;
    const size_t count = v->tape->state_count;
    const formula *first = node_name(y, 0);
    add_heading(d, 2, say(a, "The transformed system"));
    add_paragraph(
        d, say(a, "Take the Laplace transform of each equation, use %m, and divide by %m:",
               formula_chain(a, laplace(v, formula_rate(a, first)), SIGN_EQUALS,
                             formula_sum(a, formula_product(a, y->s, laplace(v, first), false),
                                         initial_value(v, 0), true)),
               y->s));
    for (size_t i = 0; i < count; i++)
        add_equation(d, laplace(v, node_name(y, (int)i)), SIGN_EQUALS,
                     formula_sum(a, first_transform(v, i),
                                 integrated(v, rate_part(v, i, PART_STATE)), false));
    add_polynomials(v);

    add_heading(d, 2, say(a, "The recursion"));
    add_paragraph(d, say(a, "Matching the two sides term by term gives"));
    for (size_t i = 0; i < count; i++) {
        add_equation(d, laplace(v, node_term(y, (int)i, number(v, 0))), SIGN_EQUALS,
                     first_transform(v, i));
        add_equation(d, laplace(v, next_term(v, i)), SIGN_EQUALS,
                     integrated(v, adomian_rate(v, i, y->k)));
    }
    add_notation(v, (prose){0});
    for (size_t k = 0; k <= v->series->order; k++) {
        add_heading(d, 2, say(a, "Term %z", k));
        add_paragraph(
            d,
            say(a, "%s %m, with the coefficients that are given below,",
                k == 0 ? "Since" : "Put in the earlier terms. Since",
                formula_chain(a, laplace(v, formula_power(a, y->t, y->j)), SIGN_EQUALS,
                              formula_product(
                                  a,
                                  formula_apply(a, formula_name(a, "Γ"),
                                                formula_sum(a, y->j, number(v, 1), false)),
                                  formula_power(a, y->s, formula_sum(a, y->j, number(v, 1), false)),
                                  true))));
        for (size_t i = 0; i < count; i++) {
            const formula *recursion = k == 0 ? first_transform(v, i)
                                              : integrated(v, adomian_rate(v, i, number(v, k - 1)));
            add_equation(d,
                         formula_chain(a, laplace(v, node_term(y, (int)i, number(v, k))),
                                       SIGN_EQUALS, recursion),
                         SIGN_EQUALS, transform_of_term(v, symbolic_term(v->series, i, k)));
        }
        add_solved_terms(v, k, say(a, "and the inverse transform gives"));
    }
}
