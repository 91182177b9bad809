/* Threads take runs from a shared counter. Taylor runs go through the vector kernel; any that it
 * cannot finish is done again by itself, which hands it over or finds out what is wrong. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): affinity  \
                     */

#include "analysis/ensemble.h"

#include "analysis/reach.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

typedef struct {
    ensemble *ensemble;
    const program *program; /* or NULL */
    size_t share;           /* runs taken at a time */
    atomic_size_t next;
    atomic_bool stop;
} crew;

typedef struct {
    crew *crew;
    pthread_t thread;
    bool reports; /* it is the caller's thread */
    arena *arena; /* outlives the thread, for the messages */
    arena *scratch;
    point point;
    size_t run, end;
    run_totals totals;
    epi_error error;  /* of what stops the whole sweep */
    char padding[64]; /* keeps the next worker's counters off this cache line */
} worker;

static void halt(worker *w, const epi_error *cause)
{
    w->error = *cause;
    atomic_store(&w->crew->stop, true);
}

static bool goes_on(void *context)
{
    worker *w = context;
    const ensemble *e = w->crew->ensemble;
    const epi_options *o = &e->job->options;
    if (w->reports && o->progress && !atomic_load(&w->crew->stop) &&
        !o->progress(o->progress_context, e->runs_before + w->run, e->runs_in_all))
        halt(w, &(epi_error){EPI_CANCELLED, "cancelled"});
    return !atomic_load(&w->crew->stop);
}

static bool take_run(worker *w, size_t *run)
{
    crew *c = w->crew;
    if (w->run == w->end) {
        const size_t first = atomic_fetch_add(&c->next, c->share);
        if (first >= c->ensemble->run_count)
            return false;
        w->run = w->end = first;
        if (!goes_on(w))
            return false;
        w->end =
            first + c->share < c->ensemble->run_count ? first + c->share : c->ensemble->run_count;
    }
    *run = w->run++;
    return true;
}

static size_t values_per_run(const ensemble *e)
{
    return e->job->times.count * e->job->columns.count;
}

static void run_alone(worker *w, size_t run)
{
    const ensemble *e = w->crew->ensemble;
    double *out = e->values + run * values_per_run(e);
    for (size_t i = 0; i < values_per_run(e); i++)
        out[i] = NAN;
    job own = *e->job;
    own.problem.watchdog = own.series.watchdog = (watchdog){goes_on, w};
    const tape *t = NULL;
    epi_error error;
    epi_status status = job_tape(w->scratch, e->job, e->inputs,
                                 e->input_values + run * e->input_stride, &t, &error);
    if (status == EPI_OK)
        status = run_with_reach(w->scratch, w->arena, &own, t,
                                (variation){e->inputs, e->input_values + run * e->input_stride},
                                out, &w->totals, e->reaches ? e->reaches + run : NULL, &error);
    arena_clear(w->scratch);
    if (status == EPI_FAILED || status == EPI_BAD_INPUT)
        e->failures[run] = slice_copy(w->arena, slice_of(error.message));
    else if (status != EPI_OK && status != EPI_CANCELLED)
        halt(w, &error);
}

static bool feed_next(void *context, size_t *run, double *constants)
{
    worker *w = context;
    const ensemble *e = w->crew->ensemble;
    while (take_run(w, run)) {
        if (constants_update(&e->tape->constants, e->input_values + *run * e->input_stride,
                             constants))
            return true;
        run_alone(w, *run);
    }
    return false;
}

static void feed_done(void *context, size_t run, const trajectory *result)
{
    worker *w = context;
    const ensemble *e = w->crew->ensemble;
    w->point.constants = result->constants;
    double *out = e->values + run * values_per_run(e);
    if (result->end == RUN_DONE &&
        run_read_out(w->scratch, e->job, &w->point, result, out, NULL) == EPI_OK)
        run_count(&w->totals, result);
    else if (result->end != RUN_CANCELLED)
        run_alone(w, run);
}

static epi_status work(worker *w)
{
    const crew *c = w->crew;
    ARENA_RESUME(w->arena, &w->error);
    w->scratch = arena_child(w->arena);
    if (c->program) {
        arena *lanes = arena_child(w->arena);
        w->point = point_new(lanes, c->ensemble->tape);
        c->ensemble->kernel->integrate(lanes, c->program,
                                       &(run_feed){feed_next, feed_done, w, {goes_on, w}});
        arena_clear(lanes);
    } else {
        for (size_t run = 0; take_run(w, &run);)
            run_alone(w, run);
    }
    return EPI_OK;
}

static void *start_worker(void *context)
{
    worker *w = context;
    if (work(w) != EPI_OK)
        atomic_store(&w->crew->stop, true);
    if (!w->reports) /* FLINT keeps caches for each thread */
        flint_cleanup();
    return NULL;
}

/* A job on a cluster may use fewer cores than its node has. */
static size_t available_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

static void release_arena(void *a)
{
    arena_free(a);
}

epi_status ensemble_run(arena *a, ensemble *e, run_totals *totals, epi_error *error)
{
    const problem p = taylor_problem(e->job);
    crew c = {.ensemble = e,
              .program = e->kernel ? program_compile(a, e->tape, &p) : NULL,
              .share = e->kernel ? 2 * e->kernel->lanes : 1};
    totals->order = c.program ? c.program->order : 0;
    const size_t shares = (e->run_count + c.share - 1) / c.share;
    const size_t wanted =
        e->job->options.threads > 0 ? (size_t)e->job->options.threads : available_cores();
    const size_t count = wanted < shares ? wanted : shares;
    worker *workers = NEW(a, worker, count);
    for (size_t i = 0; i < count; i++) {
        workers[i] = (worker){.crew = &c, .reports = i == 0, .arena = arena_new()};
        if (!workers[i].arena)
            return FAIL(error, EPI_NO_MEMORY, "out of memory");
        arena_defer(a, release_arena, workers[i].arena);
    }

    /* If a thread cannot be started, the others take its runs. */
    e->threads = 1;
    while (e->threads < count && pthread_create(&workers[e->threads].thread, NULL, start_worker,
                                                &workers[e->threads]) == 0)
        e->threads++;
    (void)start_worker(&workers[0]);
    for (size_t i = 1; i < e->threads; i++)
        pthread_join(workers[i].thread, NULL);

    for (const worker *w = workers; w < workers + e->threads; w++) {
        if (w->error.status != EPI_OK)
            return FAIL(error, w->error.status, "%s", w->error.message);
        totals_add(totals, &w->totals);
    }
    return EPI_OK;
}
