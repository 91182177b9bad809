/* What a SUNDIALS step is watched for. SUNDIALS's own root finder sees only a change of sign from
 * one end of a step to the other, and so misses a switch that is crossed twice. Here each switch is
 * sampled within the step, and the polynomial through the samples is searched. */
#include "reference/stepper.h"

#include "tape/crossing.h"

#include <float.h>
#include <math.h>

enum { FORCED_STEPS = 1000 };

/* Chebyshev's points, at which interpolation magnifies rounding least. */
static const double SHARES[SWITCH_SAMPLES] = {0,    0.0669872981077807, 0.25, 0.5,
                                              0.75, 0.9330127018922193, 1};

static double time_at(const stepper *s, double share)
{
    return share == 1 ? s->t : s->run->time + share * (s->t - s->run->time);
}

/* From values at the shares to coefficients, in place, by way of Newton's divided differences. */
static void interpolate(double *c)
{
    for (int k = 1; k < SWITCH_SAMPLES; k++)
        for (int i = SWITCH_SAMPLES - 1; i >= k; i--)
            c[i] = (c[i] - c[i - 1]) / (SHARES[i] - SHARES[i - k]);
    for (int k = SWITCH_SAMPLES - 2; k >= 0; k--)
        for (int i = k; i < SWITCH_SAMPLES - 1; i++)
            c[i] -= SHARES[k] * c[i + 1];
}

/* Where the samples leave `side`, as a share of the step, or infinity. They must pass zero by more
 * than their own rounding, and by more than what the crossing before left of it. */
static double leaves(double *g, double *side, double noise)
{
    for (int k = 0; k < SWITCH_SAMPLES && *side == 0; k++) {
        if (fabs(g[k]) > noise) {
            *side = g[k] > 0 ? -1 : 1;
            return 0;
        }
    }
    const double margin = noise - fmin(*side * g[0], 0);
    for (int k = 0; k < SWITCH_SAMPLES; k++)
        g[k] = *side * g[k] + margin;
    interpolate(g);
    double share = 0;
    return *side != 0 && first_crossing(g, SWITCH_SAMPLES - 1, &share) ? share : INFINITY;
}

switch_crossing stepper_find_crossing(stepper *s)
{
    const tape *t = s->point.tape;
    switch_crossing found = {NONE, 0, s->t};
    for (int k = 0; k < SWITCH_SAMPLES && t->tracked > 0; k++) {
        point_move(&s->point, time_at(s, SHARES[k]), stepper_at(s, time_at(s, SHARES[k])), false);
        for (size_t i = 0; i < t->tracked; i++)
            s->samples[i * SWITCH_SAMPLES + (size_t)k] = s->point.values[t->switches.items[i].node];
    }
    if (t->tracked > 0)
        point_rounding(&s->point, s->rounding);
    double earliest = INFINITY;
    for (size_t i = 0; i < t->tracked; i++) {
        const tape_switch *w = &t->switches.items[i];
        double side = s->run->constants[w->side];
        if (switch_is_scheduled(t, w))
            continue;
        /* The times of the samples are rounded too. */
        double *g = s->samples + i * SWITCH_SAMPLES;
        const double speed =
            s->t > s->run->time ? fabs(g[SWITCH_SAMPLES - 1] - g[0]) / (s->t - s->run->time) : 0;
        const double share =
            leaves(g, &side, 16 * s->point.rounding[w->node] + 4 * DBL_EPSILON * s->t * speed);
        if (share < earliest) {
            earliest = share;
            found = (switch_crossing){(int)i, -(int)side, time_at(s, share)};
        }
    }
    return found;
}

void stepper_find_negative(stepper *s, double end)
{
    trajectory *run = s->run;
    const double *y = stepper_at(s, end);
    for (int i = 0; i < (int)s->point.tape->state_count; i++) {
        if (y[i] >= run->below)
            continue;
        double low = run->time;
        for (int halving = 0; halving < 50; halving++) {
            const double middle = (low + end) / 2;
            *(stepper_at(s, middle)[i] < 0 ? &end : &low) = middle;
        }
        run->negative = i;
        run->negative_time = end;
        run->below = -INFINITY;
    }
}

/* A step samples the rates at a few points only. So with t in the model it is kept to a thousandth
 * of the span, and to what the guards allow at the speed that their arguments had over the last
 * one. */
double stepper_longest_step(stepper *s)
{
    const tape *t = s->point.tape;
    double longest =
        t->time != NONE ? s->problem->times[s->problem->time_count - 1] / FORCED_STEPS : INFINITY;
    if (t->guards.count > 0)
        point_move(&s->point, s->t, N_VGetArrayPointer(s->y), false);
    for (size_t i = 0; i < t->guards.count; i++) {
        const guard *g = &t->guards.items[i];
        const double u = s->point.values[g->node];
        longest = fmin(longest, (g->reach + g->share * fabs(u)) * (s->t - s->run->time) /
                                    fabs(u - s->guarded[i]));
        s->guarded[i] = u;
    }
    return longest;
}
