#include "batches.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* Runs go in batches of about this many values, so that memory does not grow with the sweep. The
 * first batch is a guess, because only its result tells how many values a run has. */
enum { BATCH_VALUES = 1 << 20, FIRST_BATCH = 256, MOST_FAILURES_SHOWN = 10 };

size_t show_failures(const epi_values *v, const char *method, size_t failed, progress_bar *bar)
{
    for (size_t run = 0; run < v->run_count; run++) {
        if (!v->failures[run] || failed++ >= MOST_FAILURES_SHOWN)
            continue;
        progress_clear(bar);
        fprintf(stderr, "episeries: run %zu (", v->first_run + run + 1);
        for (size_t i = 0; i < v->input_count; i++)
            fprintf(stderr, "%s%s = %.10g", i > 0 ? ", " : "", v->inputs[i],
                    v->input_values[run * v->input_count + i]);
        fprintf(stderr, ") failed by %s: %s\n", method, v->failures[run]);
    }
    return failed;
}

/* The library warns of the reach of a whole sweep. That of a sweep in batches is added up here. */
typedef struct {
    size_t beyond, with_poles, shortest_run;
    double shortest;
} reach_tally;

static void tally_reach(reach_tally *t, const epi_solution *solution)
{
    const epi_values *v = epi_solution_values(solution);
    double last = 0;
    for (size_t i = 0; i < v->time_count; i++)
        last = fmax(last, v->times[i]);
    for (size_t run = 0; run < v->run_count; run++) {
        const double until = epi_solution_trusted_until(solution, run);
        t->with_poles += epi_solution_pole_count(solution, run) > 0;
        if (until < last && (t->beyond++ == 0 || until < t->shortest)) {
            t->shortest = until;
            t->shortest_run = v->first_run + run;
        }
    }
}

static void warn_of_reach(const request *r, const reach_tally *t, size_t runs)
{
    char message[200];
    snprintf(message, sizeof message,
             "%zu of %zu runs go beyond the reach of the series; run %zu can be trusted only until "
             "t = %.4g",
             t->beyond, runs, t->shortest_run + 1, t->shortest);
    if (t->beyond > 0)
        warn(r, message);
    snprintf(message, sizeof message, "%zu of %zu runs meet a pole; JSON lists the poles",
             t->with_poles, runs);
    if (t->with_poles > 0)
        warn(r, message);
}

/* Every batch may repeat a warning, or bring its own. */
typedef struct {
    char lines[MOST_FAILURES_SHOWN][200];
    size_t count;
} warnings_said;

static void warn_once(const request *r, const epi_values *v, warnings_said *said, progress_bar *bar)
{
    for (size_t i = 0; i < v->warning_count && said->count < COUNT_OF(said->lines); i++) {
        bool known = false;
        for (size_t k = 0; k < said->count; k++)
            known |= strncmp(said->lines[k], v->warnings[i], sizeof said->lines[k] - 1) == 0;
        if (known)
            continue;
        progress_clear(bar);
        warn(r, v->warnings[i]);
        snprintf(said->lines[said->count++], sizeof said->lines[0], "%s", v->warnings[i]);
        if (said->count == COUNT_OF(said->lines))
            warn(r, "further warnings are not shown");
    }
}

typedef struct {
    const request *request;
    const epi_plan *plan;
    const epi_style *style;
    epi_bands *bands;
    FILE *file;
    progress_bar bar;
    epi_options options; /* which report to the bar */

    size_t size; /* of the next batch */
    size_t failed;
    epi_values total;
    reach_tally reach;
    warnings_said said;
} batches;

/* The library counts the runs of the whole plan, and the bar shows those of the shard. */
static bool report_share(void *context, size_t done, size_t count)
{
    const batches *b = context;
    (void)count;
    const size_t first = b->style->first_run;
    return b->options.progress(b->options.progress_context, done > first ? done - first : 0,
                               b->style->run_count);
}

static void take_note(batches *b, const epi_solution *solution)
{
    const epi_values *v = epi_solution_values(solution);
    const epi_values *sum = &b->total;
    warn_once(b->request, v, &b->said, &b->bar);
    if (v->run_count < epi_plan_run_count(b->plan))
        tally_reach(&b->reach, solution);
    b->failed = show_failures(v, epi_method_name(b->options.method), b->failed, &b->bar);
    b->total = (epi_values){.run_count = sum->run_count + v->run_count,
                            .steps = sum->steps + v->steps,
                            .handed_over = sum->handed_over + v->handed_over,
                            .taylor_order = v->taylor_order,
                            .kernel = v->kernel,
                            .engine = v->engine,
                            .lanes = v->lanes,
                            .threads = v->threads > sum->threads ? v->threads : sum->threads};
    b->size =
        BATCH_VALUES / (v->time_count * v->column_count + v->input_count) + v->lanes * v->threads;
    if (!b->bands && isatty(fileno(b->file)))
        progress_clear(&b->bar);
}

/* Runs that fail are counted, and are no failure of the batch. */
static epi_status run_batch(batches *b, epi_error *error)
{
    const size_t first = b->style->first_run + b->total.run_count;
    const size_t left = b->style->run_count - b->total.run_count;
    const size_t count = b->size < left ? b->size : left;
    epi_options o = b->options;
    o.progress = o.progress ? report_share : NULL;
    o.progress_context = b;
    epi_summary *summary = NULL;
    epi_solution *solution = NULL;
    epi_status status = is_given(b->request, OPTION_SUMMARY)
                            ? epi_summarize(b->plan, first, count, &o, &summary, error)
                            : epi_sweep(b->plan, first, count, &o, &solution, error);
    if (summary) {
        take_note(b, epi_summary_solution(summary));
        status = epi_summary_write(summary, b->style, b->file, error);
    } else if (solution) {
        take_note(b, solution);
        status = b->bands ? epi_bands_add(b->bands, solution, error)
                          : epi_solution_write(solution, b->style, b->file, error);
    }
    epi_summary_free(summary);
    epi_solution_free(solution);
    return status;
}

epi_status run_batches(const request *r, const epi_plan *plan, const epi_style *style,
                       epi_bands *bands, FILE *file, size_t *failed, epi_error *error)
{
    const bool at_once = !bands && (style->format == EPI_HTML || style->format == EPI_PDF ||
                                    style->format == EPI_DOCX);
    batches b = {r,
                 plan,
                 style,
                 bands,
                 file,
                 .options = r->options,
                 .size = at_once ? style->run_count : FIRST_BATCH};
    progress_attach(&b.bar, r, &b.options);
    epi_status status = run_batch(&b, error);
    if (status == EPI_BAD_INPUT && b.total.run_count == 0 && !at_once) {
        b.size = 1; /* the guess may have been more than can be held */
        status = run_batch(&b, error);
    }
    while (status == EPI_OK && b.total.run_count < style->run_count)
        status = run_batch(&b, error);
    progress_clear(&b.bar);
    *failed = b.failed;
    if (status == EPI_OK) {
        warn_of_reach(r, &b.reach, style->run_count);
        tell_about(r, epi_method_name(r->options.method), &b.total);
    }
    return status;
}
