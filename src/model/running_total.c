#include "model/running_total.h"

#include "model/monomial.h"

static bool names_symbol(const expr *e, int index)
{
    bool names = e->kind == EXPR_NAME && e->symbol == index;
    for (size_t i = 0; i < e->operands.count && !names; i++)
        names = names_symbol(expr_operand(e, i), index);
    return names;
}

static bool names_state(const epi_model *m, const expr *e)
{
    bool names = e->kind == EXPR_NAME && symbol_varies(&m->symbols.items[e->symbol]);
    for (size_t i = 0; i < e->operands.count && !names; i++)
        names = names_state(m, expr_operand(e, i));
    return names;
}

static bool only_fills(arena *a, const epi_model *m, int index)
{
    const symbol *s = &m->symbols.items[index];
    if (s->role != ROLE_COMPARTMENT || s->assigned || names_symbol(s->value, index))
        return false;
    const monomial_list terms = monomials_of(a, m, s->value, OPEN_BRACKETS);
    for (size_t i = 0; i < terms.count; i++)
        if (fmpq_sgn(terms.items[i].coefficient) < 0)
            return false;
    return names_state(m, s->value);
}

/* A definition such as total = C + D is looked through, to this depth. */
enum { DEEPEST = 4 };

static bool adds_totals(arena *a, const epi_model *m, const expr *e, int depth)
{
    if (e->kind == EXPR_NAME && m->symbols.items[e->symbol].role == ROLE_DEFINITION)
        return depth < DEEPEST && adds_totals(a, m, m->symbols.items[e->symbol].value, depth + 1);
    if (e->kind == EXPR_NAME)
        return only_fills(a, m, e->symbol);
    if (e->kind != EXPR_SUM && e->kind != EXPR_PRODUCT)
        return false;
    size_t totals = 0;
    for (const operand *o = e->operands.items; o < e->operands.items + e->operands.count; o++) {
        if (!expr_varies(m, o->value))
            continue;
        if (o->inverse || !adds_totals(a, m, o->value, depth))
            return false;
        totals++;
    }
    return e->kind == EXPR_SUM ? totals > 0 : totals == 1;
}

bool is_running_total(arena *a, const epi_model *m, const expr *e)
{
    return adds_totals(a, m, e, 0);
}
