#include "progress.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* Runs go in batches of about this many values, so that memory does not grow with the sweep. The
 * first batch is a guess, because only its result tells how many values a run has. */
enum { BATCH_VALUES = 1 << 20, FIRST_BATCH = 256, MOST_FAILURES_SHOWN = 10 };

/* Names the first few, and returns the count so far. */
static size_t show_failures(const epi_values *v, const char *method, size_t failed,
                            progress_bar *bar)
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

static epi_status conclude(size_t failed, size_t runs, destination *out, epi_error *error)
{
    out->complete = true;
    if (failed == 0)
        return EPI_OK;
    usage_error(error, "%zu of %zu runs failed, and are marked in the output", failed, runs);
    return error->status = EPI_FAILED;
}

static epi_status sweep_by_one_method(const request *r, const epi_plan *plan, destination *out,
                                      epi_error *error)
{
    const char *method = epi_method_name(r->options.method);
    const size_t runs = epi_plan_run_count(plan);
    epi_options options = r->options;
    progress_bar bar;
    progress_attach(&bar, r, &options);

    epi_values total = {0};
    reach_tally reach = {0};
    warnings_said said = {0};
    size_t failed = 0;
    const bool whole_file =
        r->style.format == EPI_HTML || r->style.format == EPI_PDF || r->style.format == EPI_DOCX;
    for (size_t batch = whole_file ? runs : FIRST_BATCH; total.run_count < runs;) {
        epi_solution *solution = NULL;
        epi_status status = epi_sweep(plan, total.run_count, batch, &options, &solution, error);
        if (!solution && status == EPI_BAD_INPUT && batch == FIRST_BATCH && !whole_file) {
            batch = 1; /* the guess may have been more than can be held */
            continue;
        }
        if (!solution || isatty(fileno(out->file)))
            progress_clear(&bar);
        if (!solution)
            return status;
        const epi_values *v = epi_solution_values(solution);
        warn_once(r, v, &said, &bar);
        if (v->run_count < runs)
            tally_reach(&reach, solution);
        failed = show_failures(v, method, failed, &bar);
        total = (epi_values){.run_count = total.run_count + v->run_count,
                             .steps = total.steps + v->steps,
                             .handed_over = total.handed_over + v->handed_over,
                             .taylor_order = v->taylor_order,
                             .kernel = v->kernel,
                             .lanes = v->lanes,
                             .threads = v->threads > total.threads ? v->threads : total.threads};
        batch = BATCH_VALUES / (v->time_count * v->column_count + v->input_count) +
                v->lanes * v->threads;
        status = epi_solution_write(solution, &r->style, out->file, error);
        epi_solution_free(solution);
        if (status != EPI_OK) {
            progress_clear(&bar);
            return status;
        }
    }
    progress_clear(&bar);
    warn_of_reach(r, &reach, runs);
    tell_about(r, method, &total);
    return conclude(failed, runs, out, error);
}

static epi_status sweep_with_errors(const request *r, const epi_plan *plan, destination *out,
                                    epi_error *error)
{
    epi_options options = r->options;
    options.method = r->reference;
    progress_bar bar;
    progress_attach(&bar, r, &options);
    epi_comparison *c = NULL;
    epi_status status = epi_compare_sweep(plan, r->methods, r->method_count, &options, &c, error);
    progress_clear(&bar);
    if (!c)
        return status;
    tell_about_comparison(r, r->methods, c);
    size_t failed =
        show_failures(epi_comparison_reference(c), epi_method_name(r->reference), 0, &bar);
    for (size_t i = 0; i < r->method_count; i++)
        failed = show_failures(epi_comparison_method(c, i), epi_method_name(r->methods[i]), failed,
                               &bar);
    status = epi_comparison_write(c, &r->style, out->file, error);
    epi_comparison_free(c);
    return status != EPI_OK
               ? status
               : conclude(failed, epi_plan_run_count(plan) * (r->method_count + 1), out, error);
}

static epi_status run(const request *r, const epi_model *model, destination *out, epi_error *error)
{
    const bool with_errors = is_given(r, OPTION_METHODS) || is_given(r, OPTION_REFERENCE) ||
                             is_given(r, OPTION_PERCENT) || r->method_count > 1;
    if (with_errors && r->method_count == 0)
        return usage_error(
            error, "say which methods to set beside the reference, as in --methods ladm,dtm");
    epi_plan *plan = NULL;
    epi_status status = read_plan(r, model, &plan, error);
    if (status == EPI_OK && !plan)
        status = usage_error(error,
                             "say what to vary, as in --vary beta=0.1,0.2,0.3 or --from runs.csv");
    if (status == EPI_OK)
        status = (with_errors ? sweep_with_errors : sweep_by_one_method)(r, plan, out, error);
    epi_plan_free(plan);
    return status;
}

const command sweep_command = {
    .name = "sweep",
    .summary = "Solve for many values of parameters or initial values",
    .description =
        "Makes one run for each combination of the varied values, by --method (default auto).\n"
        "With --methods it gives the parameter study of the papers: each method's error for each "
        "value.\n"
        "A run that fails is marked and the others go on; the exit status is then 3.\n",
    .example = "  episeries sweep examples/sir.epi --vary beta=0.2:0.1:0.5 --vary 'I(0)=1,10' "
               "--times 30,60\n"
               "  episeries sweep examples/sars-cov-2.epi --vary b=0.0002,0.0005,0.0009 --only I "
               "--times 0.5 \\\n"
               "      --methods ladm,dtm --order 2 --percent\n",
    .options = COMMON_OPTIONS | SOLVER_OPTIONS | ACCEPTS(METHOD) | ACCEPTS(METHODS) |
               ACCEPTS(REFERENCE) | ACCEPTS(PERCENT) | ACCEPTS(VARY) | ACCEPTS(FROM) |
               ACCEPTS(ONE_AT_A_TIME) | ACCEPTS(DECIMAL_MARK) | ACCEPTS(SHEET) | ACCEPTS(THREADS) |
               ACCEPTS(KERNEL),
    .integrates = true,
    .formats = EPI_RESULT_FORMATS,
    .run = run,
};
