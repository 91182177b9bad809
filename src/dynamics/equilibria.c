/* The search for equilibria: Newton's method from many starts, with all of the infection present,
 * with some strains or hosts free of it, and with none. */
#include "dynamics/equilibria.h"

#include "analysis/random.h"
#include "dynamics/transfers.h"

#include <math.h>
#include <string.h>

enum { MOST_FOUND = 64, FEWEST_STARTS = 2, MOST_ROUNDS = 50 };

/* Starts × nodes of the tape. */
static const double BUDGET = 4e4;

typedef struct {
    arena *arena;
    const dynamics *dynamics;
    steady *whole;
    const threshold *threshold;
    const double *typical; /* the disease-free state, or else the naive one */
    double *sizes;         /* by compartment: that of its population */
    double *y;
    equilibrium_list found;
} search;

bool is_same_face(const dynamics *d, const double *x, const double *y)
{
    const index_list infected = d->epidemic.infected;
    for (const int *i = infected.items; i < infected.items + infected.count; i++)
        if ((x[*i] == 0) != (y[*i] == 0))
            return false;
    return true;
}

bool is_same_state(const dynamics *d, const double *x, const double *y, double tolerance)
{
    const double floor = 1e-12 * largest_of(x, d->field->size);
    for (size_t i = 0; i < d->field->size; i++)
        if (d->active[i] && fabs(x[i] - y[i]) > tolerance * fmax(x[i], y[i]) + floor)
            return false;
    return true;
}

size_t affordable_starts(const dynamics *d, size_t most)
{
    const double starts = BUDGET / (double)d->field->tape->nodes.count;
    return (size_t)fmax(fmin(starts, (double)most), FEWEST_STARTS);
}

static size_t count_zeros(const epi_equilibrium *q)
{
    size_t zeros = 0;
    for (size_t i = 0; i < q->eigenvalue_count; i++)
        zeros += q->real[i] == 0 && q->imaginary[i] == 0;
    return zeros;
}

/* Where nobody can be infected, as at β = 0, the initial S is itself conserved, and the naive state
 * is not among those that are searched. It stands for the disease-free states all the same. */
static bool is_set_apart(const search *s)
{
    const law_list laws = s->whole->laws;
    for (const law *l = laws.items; l < laws.items + laws.count && has_free_state(s->threshold);
         l++)
        if (fabs(law_value(l, s->threshold->state, NULL) - l->total) > 1e-9 * fabs(l->total))
            return true;
    return false;
}

/* Two different equilibria of one face that both have zero eigenvalues are taken for one family. */
static void record(search *s)
{
    const dynamics *d = s->dynamics;
    if (is_set_apart(s) && is_same_face(d, s->threshold->state, s->y))
        return;
    for (const epi_equilibrium *q = s->found.items; q < s->found.items + s->found.count; q++)
        if (is_same_state(d, q->state, s->y, 1e-6) ||
            (q->family_dimension > 0 && is_same_face(d, q->state, s->y)))
            return;
    const epi_equilibrium next = examine(s->arena, d, s->whole, s->y, 0);
    const size_t zeros = count_zeros(&next);
    for (epi_equilibrium *q = s->found.items; q < s->found.items + s->found.count; q++) {
        if (zeros > 0 && count_zeros(q) == zeros && is_same_face(d, q->state, s->y)) {
            if (!is_same_state(d, q->state, s->y, 1e-3))
                *q = examine(s->arena, d, s->whole, s->y, zeros);
            return;
        }
    }
    if (s->found.count < MOST_FOUND)
        PUSH(s->arena, s->found, next);
}

/* Gives a share of its population to each empty infected compartment that would not stay so, and
 * in a very long chain to all. */
static void spread_infection(search *s, double prevalence)
{
    const dynamics *d = s->dynamics;
    const index_list infected = d->epidemic.infected;
    bool grew = true;
    for (int round = 0; grew && field_move(d->field, s->y); round++) {
        grew = false;
        for (const int *i = infected.items; i < infected.items + infected.count; i++) {
            if (s->y[*i] == 0 && (d->field->rates[*i] > 0 || round == MOST_ROUNDS)) {
                s->y[*i] = prevalence * s->sizes[*i];
                grew = true;
            }
        }
    }
}

/* Of every eight starts, four have all infected compartments filled, three have those that one or
 * two of them lead to, and one has none. The prevalence is log-uniform from 1e-6 to 1. */
static void draw_start(search *s, uint64_t key)
{
    const epidemic *e = &s->dynamics->epidemic;
    const double prevalence = pow(1e-6, pow(random_uniform(key, 0), 1.5));
    const double remoteness = random_uniform(key, 1);
    const uint64_t kind = key % 8;
    for (size_t i = 0; i < e->size; i++) {
        const double chance = random_uniform(key, 4 + i);
        if (!s->dynamics->active[i])
            s->y[i] = s->typical[i];
        else if (e->is_infected[i])
            s->y[i] = kind % 2 == 0 ? prevalence * s->sizes[i] * pow(0.1, chance) : 0;
        else if (kind == 7 && random_uniform(key, 4 + e->size + i) < 0.4)
            s->y[i] = 0;
        else
            s->y[i] = (s->typical[i] + prevalence * s->sizes[i]) * pow(0.01, remoteness * chance);
    }
    for (uint64_t k = 0; kind % 2 == 1 && kind != 7 && k < (kind == 5 ? 2 : 1); k++) {
        const int seed =
            e->infected.items[(size_t)(random_uniform(key, 2 + k) * (double)e->infected.count)];
        s->y[seed] = prevalence * s->sizes[seed];
    }
    spread_infection(s, prevalence);
}

static double *population_sizes(arena *a, const dynamics *d, const double *typical)
{
    const epidemic *e = &d->epidemic;
    const int *groups = find_groups(a, e->size, e->transfers, NULL);
    double *sizes = NEW(a, double, e->size);
    field_initial_state(d->field, sizes);
    double *totals = NEW(a, double, e->size);
    for (size_t i = 0; i < e->size; i++)
        totals[groups[i]] += fmax(typical[i], e->is_infected[i] ? sizes[i] : 0);
    const double largest = largest_of(totals, e->size);
    for (size_t i = 0; i < e->size; i++)
        sizes[i] = totals[groups[i]] > 0 ? totals[groups[i]] : largest > 0 ? largest : 1;
    return sizes;
}

static double burden(const dynamics *d, const epi_equilibrium *q)
{
    double sum = 0;
    for (size_t i = 0; i < d->epidemic.size; i++)
        sum += d->epidemic.is_infected[i] ? q->state[i] : 0;
    return sum;
}

equilibrium_list find_equilibria(arena *a, const dynamics *d, steady *whole, const threshold *t,
                                 size_t starts)
{
    const epidemic *e = &d->epidemic;
    const double *typical =
        t->outcome == FREE_FOUND || t->outcome == FREE_IMPORTS ? t->state : t->start;
    search s = {a, d, whole, t, typical, population_sizes(a, d, typical), NEW(a, double, e->size)};
    if (has_free_state(t))
        PUSH(a, s.found, examine_free_state(a, d, whole, t));
    for (size_t k = 0; k < starts && watchdog_allows(&d->watchdog); k++) {
        /* The first follows an outbreak to where it settles, which needs no luck. */
        for (size_t i = 0; i < e->size && k == 0; i++)
            s.y[i] = typical[i] + (e->is_infected[i] ? 1e-3 * s.sizes[i] : 0);
        if (k > 0)
            draw_start(&s, k + 1);
        if (k == 0 ? steady_relax(whole, s.y) : steady_newton(whole, s.y, e->is_infected))
            record(&s);
    }
    epi_equilibrium *list = s.found.items;
    for (size_t i = 1; i < s.found.count; i++) {
        const epi_equilibrium q = list[i];
        size_t k = i;
        for (; k > 0 && burden(d, &list[k - 1]) > burden(d, &q); k--)
            list[k] = list[k - 1];
        list[k] = q;
    }
    return s.found;
}
