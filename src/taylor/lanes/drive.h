/* Keeping the lanes busy: taking runs from the feed, stepping, and handing back their outputs. */
#ifndef TAYLOR_LANES_DRIVE_H
#define TAYLOR_LANES_DRIVE_H

#include "taylor/lanes/watch.h"

enum { MOST_STALLS = 8, FIRST_REVIEW = 128, STEPS_BETWEEN_POLLS = 64 };

static integrator *integrator_new(arena *a, const program *p, const run_feed *feed)
{
    const tape *t = p->tape;
    integrator *it = arena_alloc_aligned(a, 1, sizeof *it);
    it->program = p;
    it->feed = feed;
    it->state_count = t->state_count;
    it->order = p->order;
    it->stride = t->nodes.count | 1; /* odd, so that the orders of a node share no cache set */
    it->series = arena_alloc_aligned(a, (p->order + 1) * it->stride, sizeof(block));
    it->end = arena_alloc_aligned(a, it->stride, sizeof(block));
    it->slope = arena_alloc_aligned(a, t->state_count, sizeof(block));
    it->dense = arena_alloc_aligned(a, t->state_count, sizeof(block));
    it->slots = arena_alloc_aligned(a, p->slots.count, sizeof(block));
    it->point = point_new(a, t);
    it->rounding = NEW(a, double, t->state_count);
    for (size_t i = 0; i < p->slots.count; i++)
        if (p->slots.items[i] != NONE)
            EACH_VECTOR (u)
                it->slots[i].v[u] = splat(it->point.constants[p->slots.items[i]]);
    return it;
}

static void copy_lane(const integrator *it, double *to, const block *from, lane_set l)
{
    for (size_t i = 0; i < it->state_count; i++)
        to[i] = from[i].lane[l];
}

/* Takes the lane's next row of output from `from`. Returns whether that was its last. */
static bool write_row(integrator *it, lane_set l, const block *from)
{
    const problem *p = &it->program->problem;
    trajectory *result = &it->runs[l].result;
    copy_lane(it, trajectory_add_row(it->program->tape, result), from, l);
    const bool last = result->rows == p->time_count;
    it->next_output.lane[l] = last ? INFINITY : p->times[result->rows];
    return last;
}

static void end_run(integrator *it, lane_set l, run_end end)
{
    lane_run *r = &it->runs[l];
    r->result.end = end;
    r->result.steps = (size_t)it->steps.lane[l];
    r->result.time = it->t.lane[l];
    if (end != RUN_DONE)
        copy_lane(it, r->result.state, it->series, l);
    it->active &= ~((lane_set)1 << l);
    it->feed->done(it->feed->context, r->run, &r->result);
}

/* Takes over the state and the constants of the lane's run, at its start or after a switch. */
static void load_lane(integrator *it, lane_set l)
{
    const program *p = it->program;
    const trajectory *run = &it->runs[l].result;
    for (size_t i = 0; i < p->varying_slots.count; i++) {
        const int slot = p->varying_slots.items[i];
        it->slots[slot].lane[l] = run->constants[p->slots.items[slot]];
    }
    for (size_t i = 0; i < it->state_count; i++)
        it->series[i].lane[l] = run->state[i];
    it->scheduled.lane[l] =
        p->tape->tracked > 0 ? discrete_next_time(p->tape, &p->problem, run) : INFINITY;
    it->stalls.lane[l] = 0;
}

/* False when the feed is empty. A lane gets its buffers when it gets its first run. */
static bool start_run(arena *a, integrator *it, lane_set l)
{
    const program *p = it->program;
    lane_run *r = &it->runs[l];
    if (!r->result.state)
        r->result = trajectory_new(a, p->tape, &p->problem);
    while (it->feed->next(it->feed->context, &r->run, r->result.constants)) {
        const bool started = discrete_start(&it->point, &p->problem, &r->result);
        load_lane(it, l);
        it->t.lane[l] = it->steps.lane[l] = 0;
        it->unit.lane[l] = final_time(it) / (p->tape->time != NONE ? 16 * FORCED_GROWTH : 1);
        it->next_output.lane[l] = p->problem.times[0];
        it->below.lane[l] = r->result.below;
        it->next_review.lane[l] = FIRST_REVIEW;
        if (started && (p->problem.times[0] > 0 || !write_row(it, l, it->series))) {
            it->active |= (lane_set)1 << l;
            return true;
        }
        end_run(it, l, r->result.end);
    }
    return false;
}

/* Shortens the steps until every lane passes its check or has to give up. */
static void take_step(integrator *it)
{
    lane_set settled = 0;
    for (bool again = true; again;) {
        again = false;
        EACH_LANE_IN (l, try_step(it) & ~settled) {
            run_end cause = RUN_DONE;
            const review r = review_step(it, l, &cause);
            if (r == STEP_IMPOSSIBLE)
                end_run(it, l, cause);
            settled |= (lane_set)(r == STEP_STANDS) << l;
            again |= r == STEP_CHANGED;
        }
    }
}

/* The lanes whose step ends at a switch. */
static lane_set changing_lanes(const integrator *it)
{
    lane_set before = 0;
    EACH_VECTOR (u)
        before |= lanes_less(u, it->t_end.v[u], it->change.v[u]);
    return it->active & ~before;
}

/* The series is its own dense output. A row at the very time of a switch waits for the next step,
 * so that it shows what events have done. Returns the lanes that have written their last row. */
static lane_set write_outputs(integrator *it, lane_set changing)
{
    for (lane_set finished = 0;;) {
        lane_set later = 0;
        lane_set within = 0;
        EACH_VECTOR (u) {
            later |= lanes_less(u, it->t_end.v[u], it->next_output.v[u]);
            within |= lanes_less(u, it->next_output.v[u], it->t_end.v[u]);
        }
        const lane_set due = it->active & ~later & (within | ~changing);
        if (due == 0)
            return finished;
        if (due & within) {
            block s;
            EACH_VECTOR (u)
                s.v[u] = (it->next_output.v[u] - it->t.v[u]) / it->unit.v[u];
            sum_series(it, &s, it->dense, NULL);
            find_negatives(it, it->dense, due & within);
        }
        EACH_LANE_IN (l, due)
            finished |= (lane_set)write_row(it, l, within >> l & 1 ? it->dense : it->end) << l;
    }
}

/* Moves to the end of the step. Returns the lanes that have stalled.
 *
 * Near a pole the steps shrink towards it, and the error so far shifts it by about rtol × t. Giving
 * up at a hundred times that distance keeps a time at the pole from getting a value. */
static lane_set advance(integrator *it)
{
    const double wanted = 100 * it->program->problem.rtol;
    const double stall = wanted < 1e-12 ? 1e-12 : wanted > 1e-7 ? 1e-7 : wanted;
    lane_set going = 0;
    for (size_t i = 0; i < it->state_count; i++)
        it->series[i] = it->end[i];
    EACH_VECTOR (u) {
        const vector step = it->t_end.v[u] - it->t.v[u];
        it->t.v[u] = it->t_end.v[u];
        it->unit.v[u] = larger(step, 0.25 * it->unit.v[u]);
        it->steps.v[u] += 1;
        it->stalls.v[u] = where_less(step, stall * it->t.v[u], it->stalls.v[u] + 1);
        going |= lanes_less(u, it->stalls.v[u], splat(MOST_STALLS));
    }
    return it->active & ~going;
}

/* Each time that a run has taken half as many steps again, ends it if it is stiff or has had its
 * share. The step that it has just taken is dropped. */
static void review_long_runs(integrator *it, lane_set changing)
{
    const problem *p = &it->program->problem;
    lane_set young = changing;
    EACH_VECTOR (u)
        young |= lanes_less(u, it->steps.v[u], it->next_review.v[u]);
    EACH_LANE_IN (l, it->active & ~young) {
        it->next_review.lane[l] = fmin(1.5 * it->steps.lane[l], (double)p->most_steps);
        if (it->steps.lane[l] >= (double)p->most_steps)
            end_run(it, l, RUN_TOO_MANY_STEPS);
        else if (p->yields_if_stiff && is_stiff(it, l))
            end_run(it, l, RUN_STIFF);
    }
}

static void cross(integrator *it, lane_set l)
{
    lane_run *r = &it->runs[l];
    const bool located = it->change.lane[l] < it->scheduled.lane[l];
    r->result.time = it->t.lane[l];
    copy_lane(it, r->result.state, it->series, l);
    const bool goes_on =
        discrete_cross(&it->point, &r->result, located ? r->crossed : NONE, r->new_side);
    load_lane(it, l);
    it->unit.lane[l] =
        fmax(it->unit.lane[l], 1e-6 * it->t.lane[l]); /* switches in a row take no time */
    if (!goes_on || it->steps.lane[l] >= (double)it->program->problem.most_steps)
        end_run(it, l, goes_on ? RUN_TOO_MANY_STEPS : r->result.end);
}

static void step_all(integrator *it)
{
    const bool smooth = it->program->tape->tracked == 0;
    expand(it);
    choose_step(it);
    if (!smooth)
        find_crossings(it);
    take_step(it);
    const lane_set changing = smooth ? 0 : changing_lanes(it);
    review_long_runs(it, changing);
    EACH_LANE_IN (l, find_underflows(it))
        end_run(it, l, RUN_UNDERFLOWS);
    find_negatives(it, it->end, it->active);
    const lane_set finished = write_outputs(it, changing);
    const lane_set stalled = advance(it);
    EACH_LANE_IN (l, finished)
        end_run(it, l, RUN_DONE);
    EACH_LANE_IN (l, stalled & ~finished & ~changing)
        end_run(it, l, RUN_STALLED);
    EACH_LANE_IN (l, changing & ~finished)
        cross(it, l);
}

static void integrate(arena *a, const program *p, const run_feed *feed)
{
    integrator *it = integrator_new(a, p, feed);
    bool more = true;
    for (size_t round = 1;; round++) {
        EACH_LANE_IN (l, ~it->active & (lane_set)((UINT64_C(1) << LANES) - 1))
            more = more && start_run(a, it, l);
        if (it->active == 0)
            return;
        step_all(it);
        if (round % STEPS_BETWEEN_POLLS == 0 && !watchdog_allows(&feed->watchdog)) {
            EACH_LANE_IN (l, it->active)
                end_run(it, l, RUN_CANCELLED);
            return;
        }
    }
}

#endif
