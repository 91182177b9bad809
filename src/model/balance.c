#include "model/balance.h"

#include "base/rational.h"
#include "model/monomial.h"

#include <math.h>

/* What is left of a term of an equation. Its coefficient is positive, or zero once it is spent. */
typedef struct {
    int owner; /* a symbol */
    monomial amount;
} entry;

typedef VEC(entry) entry_list;

typedef struct {
    int from, to;
    monomial_list rate;
} arrow;

typedef struct {
    arena *arena;
    const epi_model *model;
    const double *values;
    entry_list losses, gains;
    VEC(arrow) arrows;
} ledger;

static bool is_spent(const entry *e)
{
    return fmpq_is_zero(e->amount.coefficient);
}

static void spend(arena *a, entry *e, const fmpq *part)
{
    fmpq *rest = rational_new(a);
    fmpq_sub(rest, e->amount.coefficient, part);
    e->amount.coefficient = rest;
}

static void enter(ledger *l, int owner, monomial_list terms, bool lost)
{
    for (size_t i = 0; i < terms.count; i++) {
        const monomial x = terms.items[i];
        const bool negative = fmpq_sgn(x.coefficient) < 0;
        entry_list *side = negative != lost ? &l->losses : &l->gains;
        PUSH(l->arena, *side, (entry){owner, negative ? monomial_negated(l->arena, x) : x});
    }
}

static void draw(ledger *l, int from, int to, monomial rate)
{
    size_t i = 0;
    while (i < l->arrows.count && (l->arrows.items[i].from != from || l->arrows.items[i].to != to))
        i++;
    if (i == l->arrows.count)
        PUSH(l->arena, l->arrows, (arrow){.from = from, .to = to});
    monomials_add(l->arena, &l->arrows.items[i].rate, rate);
}

static bool holds_owner(const entry *e)
{
    return monomial_power(e->amount, &(expr){.kind = EXPR_NAME, .symbol = e->owner}) > 0;
}

static void match_loss(ledger *l, entry *loss)
{
    for (size_t i = 0; i < l->gains.count && !is_spent(loss); i++) {
        entry *gain = &l->gains.items[i];
        if (is_spent(gain) || gain->owner == loss->owner ||
            !monomials_alike(gain->amount, loss->amount))
            continue;
        const bool less = fmpq_cmp(loss->amount.coefficient, gain->amount.coefficient) < 0;
        const monomial moved = less ? loss->amount : gain->amount;
        draw(l, loss->owner, gain->owner, moved);
        spend(l->arena, loss, moved.coefficient);
        spend(l->arena, gain, moved.coefficient);
    }
}

/* A flow is most often proportional to the compartment that it leaves, so those losses go first. */
static void match_like_terms(ledger *l)
{
    for (size_t i = 0; i < l->losses.count; i++)
        if (holds_owner(&l->losses.items[i]))
            match_loss(l, &l->losses.items[i]);
    for (size_t i = 0; i < l->losses.count; i++)
        match_loss(l, &l->losses.items[i]);
}

/* Whether the gain is the loss times constants that can be fractions, as p σ E is of σ E. */
static bool is_part_of(const ledger *l, monomial gain, monomial loss)
{
    bool part = loss.factors.count > 1 && fmpq_cmp(gain.coefficient, loss.coefficient) <= 0;
    for (size_t i = 0; i < loss.factors.count && part; i++)
        part = monomial_power(gain, loss.factors.items[i].base) == loss.factors.items[i].power;
    for (size_t i = 0; i < gain.factors.count && part; i++) {
        const factor f = gain.factors.items[i];
        if (monomial_power(loss, f.base) == 0)
            part = !expr_varies(l->model, f.base) &&
                   !(f.base->kind == EXPR_NAME && pow(l->values[f.base->symbol], f.power) > 1);
    }
    return part;
}

static bool can_feed(const ledger *l, monomial_list losses, monomial_list gains)
{
    for (size_t i = 0; i < losses.count; i++)
        for (size_t k = 0; k < gains.count; k++)
            if (monomials_alike(gains.items[k], losses.items[i]) ||
                is_part_of(l, gains.items[k], losses.items[i]))
                return true;
    return false;
}

typedef struct {
    monomial_list terms;
    bool needed;
} opened_entry;

static opened_entry *open_entries(const ledger *l, entry_list side)
{
    arena *a = l->arena;
    opened_entry *opened = NEW(a, opened_entry, side.count);
    for (size_t i = 0; i < side.count; i++)
        opened[i].terms =
            monomials_of(a, l->model, expr_of_monomials(a, &side.items[i].amount, 1), OPEN_NAMES);
    return opened;
}

static void replace_needed(ledger *l, const opened_entry *opened, size_t count, bool lost)
{
    for (size_t i = 0; i < count; i++) {
        entry *e = &(lost ? l->losses : l->gains).items[i];
        if (!opened[i].needed)
            continue;
        spend(l->arena, e, e->amount.coefficient);
        enter(l, e->owner, opened[i].terms, lost);
    }
}

/* Looks through A in A I only where that brings a match, so other terms keep their names. */
static void open_names(ledger *l)
{
    const size_t loss_count = l->losses.count;
    const size_t gain_count = l->gains.count;
    opened_entry *losses = open_entries(l, l->losses);
    opened_entry *gains = open_entries(l, l->gains);
    for (size_t i = 0; i < loss_count; i++)
        for (size_t k = 0; k < gain_count; k++)
            if (l->losses.items[i].owner != l->gains.items[k].owner &&
                can_feed(l, losses[i].terms, gains[k].terms))
                losses[i].needed = gains[k].needed = true;
    replace_needed(l, losses, loss_count, true);
    replace_needed(l, gains, gain_count, false);
}

/* σ E may go on as p σ E and q σ E. That leaves (1 - p - q) σ E, which is often nothing. */
static void share_out(ledger *l, entry *loss)
{
    arena *a = l->arena;
    monomial_list left = {0};
    const monomial one = monomial_product(a, loss->amount, loss->amount, -1);
    PUSH(a, left, one);
    for (size_t i = 0; i < l->gains.count; i++) {
        entry *gain = &l->gains.items[i];
        if (is_spent(gain) || gain->owner == loss->owner ||
            !is_part_of(l, gain->amount, loss->amount))
            continue;
        draw(l, loss->owner, gain->owner, gain->amount);
        PUSH(a, left, monomial_negated(a, monomial_product(a, gain->amount, loss->amount, -1)));
        spend(a, gain, gain->amount.coefficient);
    }
    if (left.count == 1)
        return;
    monomial share = one;
    PUSH(a, share.factors, (factor){expr_of_monomials(a, left.items, left.count), 1});
    if (monomials_of(a, l->model, share.factors.items[0].base, OPEN_SHARES).count == 0)
        spend(a, loss, loss->amount.coefficient);
    else
        loss->amount = monomial_product(a, share, loss->amount, 1);
}

static bool has_flows(const epi_model *m, int compartment)
{
    for (size_t i = 0; i < m->flows.count; i++)
        if (m->flows.items[i].from == compartment || m->flows.items[i].to == compartment)
            return true;
    return false;
}

static void match(ledger *l)
{
    match_like_terms(l);
    open_names(l);
    match_like_terms(l);
    for (size_t i = 0; i < l->losses.count; i++)
        if (!is_spent(&l->losses.items[i]))
            share_out(l, &l->losses.items[i]);
    for (size_t i = 0; i < l->gains.count; i++)
        draw(l, NONE, l->gains.items[i].owner, l->gains.items[i].amount);
    for (size_t i = 0; i < l->losses.count; i++)
        draw(l, l->losses.items[i].owner, NONE, l->losses.items[i].amount);
}

flow_list model_balance(arena *a, const epi_model *m, const double *values)
{
    ledger l = {.arena = a, .model = m, .values = values};
    for (size_t i = 0; i < m->compartments.count; i++)
        if (!has_flows(m, m->compartments.items[i]))
            enter(&l, m->compartments.items[i],
                  monomials_of(a, m, model_compartment(m, i)->value, OPEN_BRACKETS), false);
    match(&l);

    flow_list flows = {0};
    for (size_t i = 0; i < m->flows.count; i++)
        PUSH(a, flows, m->flows.items[i]);
    for (size_t i = 0; i < l.arrows.count; i++) {
        const arrow *x = &l.arrows.items[i];
        if (x->rate.count > 0)
            PUSH(a, flows,
                 (flow){x->from, x->to, expr_of_monomials(a, x->rate.items, x->rate.count), NULL});
    }
    return flows;
}
