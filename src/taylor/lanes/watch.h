/* What a step is watched for: a switch that is crossed, a compartment that turns negative, and
 * stiffness. A vector test clears most lanes; the few that are left are looked at one by one. */
#ifndef TAYLOR_LANES_WATCH_H
#define TAYLOR_LANES_WATCH_H

#include "tape/crossing.h"
#include "taylor/lanes/control.h"

/* BDF takes about as long as this many Taylor steps, so fewer are not worth handing over. */
#define STEPS_WORTH_BDF 20000.0

/* The series of a node in one lane, as a polynomial in the share of the step that is gone. */
static void lane_polynomial(const integrator *it, int node_index, lane_set l, size_t degree,
                            double scale, double *c)
{
    const double s = (it->t_end.lane[l] - it->t.lane[l]) / it->unit.lane[l];
    for (size_t k = 0; k <= degree; k++, scale *= s)
        c[k] = scale * it->series[k * it->stride + (size_t)node_index].lane[l];
}

/* Ends the lane's step where the switch leaves its side, if it does. */
static void locate(integrator *it, const watched_switch *w, lane_set l)
{
    const size_t degree = it->order - ((size_t)w->node >= it->state_count);
    double side = it->slots[w->side_slot].lane[l];
    double c[HIGHEST_CROSSING_DEGREE + 1];
    double share = 0;
    lane_polynomial(it, w->node, l, degree, side != 0 ? side : 1, c);
    for (size_t k = 0; k <= degree && it->slots[w->side_slot].lane[l] == 0 && side == 0; k++)
        side = (c[k] < 0) - (c[k] > 0); /* it leaves zero at once, for the side of its first term */
    if (side == 0 || (it->slots[w->side_slot].lane[l] != 0 && !first_crossing(c, degree, &share)))
        return;
    const double time = it->t.lane[l] + share * (it->t_end.lane[l] - it->t.lane[l]);
    it->t_end.lane[l] = it->change.lane[l] = time < it->t_end.lane[l] ? time : it->t_end.lane[l];
    it->runs[l].crossed = w->index;
    it->runs[l].new_side = -(int)side;
}

/* A switch is safe while its value is further from zero than all its other terms can take it. */
static void find_crossings(integrator *it)
{
    const program *p = it->program;
    it->change = it->scheduled;
    for (size_t i = 0; i < p->watched.count; i++) {
        const watched_switch *w = &p->watched.items[i];
        const block *g = it->series + w->node;
        lane_set safe = 0;
        EACH_VECTOR (u) {
            const vector s = (it->t_end.v[u] - it->t.v[u]) / it->unit.v[u];
            vector reach = splat(0);
            for (size_t k = it->order; k > 0; k--)
                reach = (reach + magnitude(g[k * it->stride].v[u])) * s;
            safe |= lanes_less(u, reach, it->slots[w->side_slot].v[u] * g->v[u]);
        }
        EACH_LANE_IN (l, it->active & ~safe)
            locate(it, w, l);
    }
}

static void note_negative(integrator *it, lane_set l)
{
    trajectory *run = &it->runs[l].result;
    run->negative_time = INFINITY;
    for (int i = 0; i < (int)it->state_count; i++) {
        double c[HIGHEST_CROSSING_DEGREE + 1];
        double share = 0;
        if (it->end[i].lane[l] >= run->below)
            continue;
        lane_polynomial(it, i, l, it->order, 1, c);
        (void)first_crossing(c, it->order, &share);
        const double time = it->t.lane[l] + share * (it->t_end.lane[l] - it->t.lane[l]);
        run->negative = time < run->negative_time ? i : run->negative;
        run->negative_time = time < run->negative_time ? time : run->negative_time;
    }
    it->below.lane[l] = run->below = -INFINITY;
}

static void find_negatives(integrator *it)
{
    lane_set negative = 0;
    EACH_VECTOR (u) {
        vector lowest = it->end[0].v[u];
        for (size_t i = 1; i < it->state_count; i++)
            lowest = smaller(lowest, it->end[i].v[u]);
        negative |= lanes_less(u, lowest, it->below.v[u]);
    }
    EACH_LANE_IN (l, negative & it->active)
        note_negative(it, l);
}

/* Where accuracy limits the step, the terms fall evenly from the size of the solution down to the
 * tolerance. Where stability does, they are all near the tolerance: they are only the error, which
 * a fast mode magnifies. */
static bool is_stiff(const integrator *it, lane_set l)
{
    const problem *p = &it->program->problem;
    const double step = it->t_end.lane[l] - it->t.lane[l];
    const size_t half = it->order / 2;
    double middle = 0;
    double last = 0;
    for (int i = 0; i < (int)it->state_count; i++) {
        double c[HIGHEST_CROSSING_DEGREE + 1];
        lane_polynomial(it, i, l, it->order, 1, c);
        const double allowed = tolerance(p, splat(fabs(c[0])))[0];
        middle = fmax(middle, (fabs(c[half]) + fabs(c[half + 1])) / allowed);
        last = fmax(last, (fabs(c[it->order - 1]) + fabs(c[it->order])) / allowed);
    }
    return final_time(it) - it->t.lane[l] > STEPS_WORTH_BDF * step && last > 0.01 &&
           middle < last * pow(p->rtol, -0.3);
}

#endif
