#include "dynamics/census.h"

#include "base/number.h"

law_list closed_populations(arena *a, const dynamics *d)
{
    const size_t n = d->field->size;
    bool *all = NEW(a, bool, n);
    double *initial = NEW(a, double, n);
    for (size_t i = 0; i < n; i++)
        all[i] = true;
    field_initial_state(d->field, initial);
    const law_list found = find_laws(a, d->field, &d->epidemic, all, initial);
    law_list closed = {0};
    for (const law *l = found.items; l < found.items + found.count; l++)
        if (l->closed)
            PUSH(a, closed, *l);
    return closed;
}

/* By compartment: it is a tally that can fill while nobody is infected. */
static const bool *find_sinks(arena *a, const dynamics *d)
{
    const epidemic *e = &d->epidemic;
    bool *sinks = NEW(a, bool, e->size);
    for (size_t i = 0; i < e->transfers.count; i++) {
        const transfer *t = &e->transfers.items[i];
        if (t->from != NONE && t->to != NONE && d->healthy[t->from] && !e->needs_infected[i])
            sinks[t->to] = !d->active[t->to];
    }
    return sinks;
}

/* By compartment: the infected help to fill it, so those who start there may have been cases. */
static const bool *find_doubtful(arena *a, const epidemic *e)
{
    bool *doubtful = NEW(a, bool, e->size);
    for (size_t i = 0; i < e->transfers.count; i++) {
        const int to = e->transfers.items[i].to;
        if (to != NONE && e->needs_infected[i])
            doubtful[to] = !e->is_susceptible[to];
    }
    return doubtful;
}

void take_census(arena *a, dynamics *d, const threshold *t)
{
    if (!has_free_state(t))
        return;
    const law_list laws = closed_populations(a, d);
    const bool *sinks = find_sinks(a, d);
    const bool *doubtful = find_doubtful(a, &d->epidemic);
    for (const law *l = laws.items; l < laws.items + laws.count; l++) {
        if (law_holds_at(l, t->state))
            continue;
        const double total = law_value(l, t->state, NULL);
        index_list members = {0};
        index_list ends = {0};
        bool sure = law_holds_at(l, t->start);
        for (const law_term *x = l->terms.items; x < l->terms.items + l->terms.count; x++) {
            PUSH(a, members, x->compartment);
            sure &= !doubtful[x->compartment] || t->start[x->compartment] == 0;
            if (sinks[x->compartment])
                PUSH(a, ends, x->compartment);
        }
        if (ends.count == 1 && sure) {
            t->state[ends.items[0]] += l->total - total;
            continue;
        }
        PUSH(a, d->warnings,
             format(a,
                    "%s add up to %s at t = 0, but to %s at the disease-free state, where R0 is "
                    "taken; if the rest should be susceptible there, start them as such, or name "
                    "their compartments in --infected",
                    compartment_names(a, d->epidemic.model, members),
                    number_rounded(l->total, 10).text, number_rounded(total, 10).text));
    }
}
