/* Each thread formats a range of runs in memory, and writes it when its turn has come. */
#include "present/run_rows.h"

#include "base/threads.h"

#include <errno.h>
#include <pthread.h>

enum { NUMBERS_AT_A_TIME = 1 << 14 };

typedef struct {
    const records *shared;
    run_writer *write;
    const void *context;
    text *texts; /* by thread, each in an arena of its own */

    pthread_mutex_t lock;
    pthread_cond_t moved;
    size_t written; /* runs */
    bool stopped;
    int cause; /* of a write that failed */
} relay;

/* The run before has left a JSON array waiting for a comma, and a CSV row ended. */
static bool follows_a_run(const records *r)
{
    return r->depth > 0;
}

static bool format_range(const relay *y, text *out, size_t first, size_t end)
{
    if (setjmp(*arena_escape(out->arena)))
        return false;
    records r = {.pending = *out,
                 .follows = first > 0 ? follows_a_run(y->shared) : y->shared->follows,
                 .depth = y->shared->depth};
    r.pending.length = 0;
    for (size_t run = first; run < end; run++)
        y->write(&r, y->context, run);
    *out = r.pending;
    return true;
}

static bool pass_range(void *context, size_t thread, size_t first, size_t end)
{
    relay *y = context;
    text *out = &y->texts[thread];
    const bool formatted = out->arena && format_range(y, out, first, end);
    pthread_mutex_lock(&y->lock);
    while (y->written < first && !y->stopped)
        pthread_cond_wait(&y->moved, &y->lock);
    y->stopped |= !formatted;
    const bool goes_on = !y->stopped;
    if (goes_on) {
        if (fwrite(text_string(out), 1, out->length, y->shared->file) < out->length)
            y->cause = errno;
        y->written = end;
    }
    pthread_cond_broadcast(&y->moved);
    pthread_mutex_unlock(&y->lock);
    return goes_on;
}

/* Returns how many runs it wrote, which is all unless memory ran out. */
static size_t write_on_threads(records *r, const epi_values *v, size_t grain, run_writer *write,
                               const void *context)
{
    relay y = {r,
               write,
               context,
               NEW(r->pending.arena, text, v->threads),
               PTHREAD_MUTEX_INITIALIZER,
               PTHREAD_COND_INITIALIZER};
    records_flush(r);
    for (size_t i = 0; i < v->threads; i++)
        y.texts[i].arena = arena_new();
    (void)threads_share(v->threads, v->run_count, grain, pass_range, &y);
    for (size_t i = 0; i < v->threads; i++)
        arena_free(y.texts[i].arena);
    pthread_cond_destroy(&y.moved);
    pthread_mutex_destroy(&y.lock);
    if (y.written > 0)
        r->follows = follows_a_run(r);
    if (y.cause != 0)
        errno = y.cause;
    return y.written;
}

void write_runs(records *r, const epi_values *v, size_t numbers, run_writer *write,
                const void *context)
{
    const size_t grain = NUMBERS_AT_A_TIME / numbers + 1;
    size_t run =
        v->threads > 1 && v->run_count > grain ? write_on_threads(r, v, grain, write, context) : 0;
    for (; run < v->run_count; run++)
        write(r, context, run);
}
