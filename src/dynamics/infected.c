/* Finding the infected compartments of a model that does not name them: those that a contact leads
 * to, and that lead to a compartment which drives contacts. */
#include "dynamics/drivers.h"
#include "dynamics/epidemic.h"
#include "model/monomial.h"

/* The signs of a contact, from the surest to the weakest. */
typedef enum {
    MOVES,    /* S -> E at a rate that another compartment drives */
    PAIRS,    /* a gain from outside that is a product of two compartments */
    SATURATES /* a gain such as β (N - I) I */
} evidence;

typedef struct {
    arena *arena;
    const epidemic *epidemic;
    drivers all;
    driver_set infectious;
    bool *entered, *exposed; /* by compartment: a contact fills it, or drains it */
} inquiry;

static size_t driven_factors(const inquiry *q, monomial x)
{
    size_t count = 0;
    for (size_t i = 0; i < x.factors.count; i++)
        count +=
            x.factors.items[i].power > 0 && driver_of(&q->all, x.factors.items[i].base) != NONE;
    return count;
}

static bool is_contact(const inquiry *q, const transfer *t, monomial x, evidence level)
{
    if (level == MOVES) {
        const int driver = driver_of(&q->all, expr_of_monomials(q->arena, &x, 1));
        return t->from != NONE && t->to != NONE && driver != NONE && driver != t->from;
    }
    return level == PAIRS ? driven_factors(q, x) > 1 && !t->saturates : t->saturates;
}

static bool find_contacts(inquiry *q, evidence level)
{
    const epidemic *e = q->epidemic;
    bool found = false;
    for (const transfer *t = e->transfers.items; t < e->transfers.items + e->transfers.count; t++) {
        const monomial_list terms = monomials_of(q->arena, e->model, t->rate, OPEN_NAMES);
        for (const monomial *x = terms.items; x < terms.items + terms.count; x++) {
            if (fmpq_sgn(x->coefficient) < 0 || !is_contact(q, t, *x, level))
                continue;
            if (t->from != NONE)
                q->exposed[t->from] = true;
            if (t->to != NONE) {
                found = q->entered[t->to] = true;
                driver_set_add(&q->infectious, expr_of_monomials(q->arena, x, 1), t->from);
            }
        }
    }
    driver_set_close(&q->infectious);
    /* What drives the contacts that drain it, as I does in tracing, is not susceptible. */
    for (size_t i = 0; i < e->size && level == MOVES; i++)
        q->exposed[i] &= !driver_set_holds(&q->infectious, i);
    return found;
}

/* All that the entries feed, short of the susceptible. */
static const bool *downstream(const inquiry *q)
{
    const epidemic *e = q->epidemic;
    bool *reached = q->entered;
    drivers d = drivers_among(q->arena, e->model, reached);
    for (bool grew = true; grew; drivers_refresh(&d)) {
        grew = false;
        for (const transfer *t = e->transfers.items; t < e->transfers.items + e->transfers.count;
             t++) {
            if (t->to == NONE || reached[t->to] || q->exposed[t->to] ||
                driver_of(&d, t->rate) == NONE)
                continue;
            grew = reached[t->to] = true;
            drivers_admit(&d, t->to);
        }
    }
    return reached;
}

void infer_infected(arena *a, const epidemic *e, bool *is_infected)
{
    arena *scratch = arena_child(a);
    inquiry q = {scratch,
                 e,
                 drivers_among(scratch, e->model, NULL),
                 driver_set_new(scratch, e->model),
                 NEW(scratch, bool, e->size),
                 NEW(scratch, bool, e->size)};
    for (evidence level = MOVES; level <= SATURATES && !find_contacts(&q, level); level++)
        continue;
    const bool *candidates = downstream(&q);
    bool *followed = NEW(scratch, bool, e->transfers.count);
    for (bool grew = true; grew; driver_set_close(&q.infectious)) {
        grew = false;
        for (size_t i = e->transfers.count; i-- > 0;) {
            const transfer *t = &e->transfers.items[i];
            if (followed[i] || t->to == NONE || !candidates[t->to] ||
                !driver_set_holds(&q.infectious, (size_t)t->to))
                continue;
            grew = followed[i] = is_infected[t->to] = true;
            driver_set_add(&q.infectious, t->rate, NONE);
        }
    }
    arena_clear(scratch);
}
