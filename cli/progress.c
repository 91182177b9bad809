#include "progress.h"

#include "interrupt.h"

#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };
static const double FIRST_AFTER = 0.5;
static const double REDRAW_AFTER = 0.1;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool draw(void *context, size_t done, size_t count)
{
    progress_bar *bar = context;
    const double now = seconds_now();
    if (done < bar->done) /* the next method of a comparison */
        bar->start = now;
    bar->done = done;
    if (done == 0 || now - bar->start < FIRST_AFTER || now - bar->last_drawn < REDRAW_AFTER)
        return interrupt_goes_on(NULL, done, count);
    const double share = (double)done / (double)count;
    fputs("\r[", stderr);
    for (int i = 0; i < BAR_WIDTH; i++)
        fputc(i < share * BAR_WIDTH ? '#' : '.', stderr);
    fprintf(stderr, "] %3.0f%%  %zu of %zu runs, %.0f s left\033[K", 100 * share, done, count,
            (now - bar->start) * (1 - share) / share);
    bar->last_drawn = now;
    bar->visible = true;
    return interrupt_goes_on(NULL, done, count);
}

void progress_attach(progress_bar *bar, const request *r, epi_options *options)
{
    *bar = (progress_bar){.start = seconds_now()};
    if (isatty(STDERR_FILENO) && !is_given(r, OPTION_QUIET)) {
        options->progress = draw;
        options->progress_context = bar;
    }
}

void progress_clear(progress_bar *bar)
{
    if (bar->visible)
        fputs("\r\033[K", stderr);
    bar->visible = false;
}
