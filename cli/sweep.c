#include "batches.h"
#include "tally.h"
#include "team.h"

static epi_status conclude(const request *r, size_t failed, size_t runs, destination *out,
                           epi_error *error)
{
    out->complete = true;
    if (failed == 0)
        return EPI_OK;
    usage_error(error, "%zu of %zu runs failed, and are %s", failed, runs,
                is_given(r, OPTION_QUANTILES) ? "left out of the quantiles"
                                              : "marked in the output");
    return error->status = EPI_FAILED;
}

static epi_status sweep_by_one_method(const request *r, const epi_plan *plan, destination *out,
                                      epi_error *error)
{
    epi_style style = r->style;
    epi_bands *bands = NULL;
    size_t failed = 0;
    epi_status status = read_shard(r, epi_plan_run_count(plan), &style, error);
    if (status == EPI_OK && is_given(r, OPTION_QUANTILES))
        status = epi_bands_new(r->values[OPTION_QUANTILES], &bands, error);
    if (status == EPI_OK)
        status = run_batches(r, plan, &style, bands, out->file, &failed, error);
    if (status == EPI_OK && bands && team_rank() == 0)
        status = epi_bands_write(bands, &style, out->file, error);
    epi_bands_free(bands);
    return status != EPI_OK ? status : conclude(r, failed, style.run_count, out, error);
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
               : conclude(r, failed, epi_plan_run_count(plan) * (r->method_count + 1), out, error);
}

/* Why these options do not go together, or NULL. */
static const char *conflict_in(const request *r, bool with_errors)
{
    if (with_errors && r->method_count == 0)
        return "say which methods to set beside the reference, as in --methods ladm,dtm";
    if (with_errors && r->given & (ACCEPTS(SHARD) | ACCEPTS(SUMMARY) | ACCEPTS(QUANTILES)))
        return "--shard, --summary and --quantiles take one method; name it with --method";
    if (with_errors && r->style.format == EPI_NPY)
        return "a comparison of methods has words in its rows, which npy cannot hold; use csv";
    if (is_given(r, OPTION_QUANTILES) && is_given(r, OPTION_SUMMARY))
        return "ask for --summary or for --quantiles, not for both";
    if (is_given(r, OPTION_QUANTILES) && is_given(r, OPTION_SHARD))
        return "--quantiles needs all runs, and those of a --shard could not be put together";
    return NULL;
}

static epi_status run(const request *r, const epi_model *model, destination *out, epi_error *error)
{
    const bool with_errors = is_given(r, OPTION_METHODS) || is_given(r, OPTION_REFERENCE) ||
                             is_given(r, OPTION_PERCENT) || r->method_count > 1;
    const char *conflict = conflict_in(r, with_errors);
    if (conflict)
        return usage_error(error, "%s", conflict);
    if (team_size() > 1 && (with_errors || is_made_at_once(r))) {
        warn(r,
             "a comparison of methods, or a result as HTML, PDF or Word, is made by rank 0 alone");
        if (team_rank() > 0)
            return EPI_OK;
    }
    epi_plan *plan = NULL;
    epi_status status = read_plan(r, model, &plan, error);
    if (status == EPI_OK && !plan)
        status = usage_error(error, "say what to vary, as in --vary beta=0.1,0.2,0.3, --from "
                                    "runs.csv or --sample 'beta=uniform(0.1,0.3)' --runs 100");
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
        "--sample takes uniform(LOW,HIGH), log-uniform(LOW,HIGH), normal(MEAN,SD), or\n"
        "log-normal(MEANLOG,SDLOG) with the mean and SD of the natural logarithm.\n"
        "--summary looks from t = 0 to the last time, and finds peaks between the output times "
        "too.\n"
        "A run that fails is marked and the others go on; the exit status is then 3.\n",
    .example =
        "  episeries sweep examples/sir.epi --vary beta=0.2:0.1:0.5 --vary 'I(0)=1,10' "
        "--times 30,60\n"
        "  episeries sweep examples/sars-cov-2.epi --vary b=0.0002,0.0005,0.0009 --only I "
        "--times 0.5 \\\n"
        "      --methods ladm,dtm --order 2 --percent\n"
        "  episeries sweep examples/sir.epi --sample 'beta=uniform(0.2,0.5)' --runs 20 --summary\n",
    .options = COMMON_OPTIONS | SOLVER_OPTIONS | ACCEPTS(METHOD) | ACCEPTS(METHODS) |
               ACCEPTS(REFERENCE) | ACCEPTS(PERCENT) | PLAN_OPTIONS | ACCEPTS(SHARD) |
               ACCEPTS(SUMMARY) | ACCEPTS(QUANTILES) | ACCEPTS(THREADS) | ACCEPTS(KERNEL) |
               ACCEPTS(ENGINE) | COUNT_OPTIONS,
    .integrates = true,
    .formats = EPI_SOLUTION_FORMATS,
    .run = run,
};
