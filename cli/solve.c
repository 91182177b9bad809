#include "cli.h"

static epi_status run_digits(const request *r, const epi_model *model, destination *out,
                             epi_error *error)
{
    if (r->style.format == EPI_NPY)
        return usage_error(error, "npy holds doubles, and so cannot keep --digits; use csv");
    if (r->given & (ACCEPTS(DECIMALS) | ACCEPTS(RTOL) | ACCEPTS(ATOL)))
        warn(r, "--decimals, --rtol and --atol have no effect with --digits");
    epi_digits *digits = NULL;
    const epi_status solved = epi_solve_digits(model, &r->options, &digits, error);
    if (!digits)
        return solved;
    const epi_digit_values *v = epi_digits_values(digits);
    for (size_t i = 0; i < v->warning_count; i++)
        warn(r, v->warnings[i]);
    if (is_given(r, OPTION_STATS))
        fprintf(stderr, "ball arithmetic of %ld bits\n", v->precision);
    const epi_status written = epi_digits_write(digits, &r->style, out->file, error);
    epi_digits_free(digits);
    return written != EPI_OK ? written : solved;
}

static epi_status run_summary(const request *r, const epi_model *model, destination *out,
                              epi_error *error)
{
    if (is_given(r, OPTION_DIGITS))
        return usage_error(error, "ask for --summary or for --digits, not for both");
    epi_summary *summary = NULL;
    epi_status status = epi_summarize_run(model, &r->options, &summary, error);
    if (status != EPI_OK)
        return status;
    tell_about(r, epi_method_name(r->options.method),
               epi_solution_values(epi_summary_solution(summary)));
    status = epi_summary_write(summary, &r->style, out->file, error);
    epi_summary_free(summary);
    return status;
}

static epi_status run(const request *r, const epi_model *model, destination *out, epi_error *error)
{
    if (is_given(r, OPTION_SUMMARY))
        return run_summary(r, model, out, error);
    if (is_given(r, OPTION_DIGITS))
        return run_digits(r, model, out, error);
    epi_solution *solution = NULL;
    const epi_status solved = epi_solve(model, &r->options, &solution, error);
    if (!solution)
        return solved;
    tell_about(r, epi_method_name(r->options.method), epi_solution_values(solution));
    const epi_status written = epi_solution_write(solution, &r->style, out->file, error);
    epi_solution_free(solution);
    return written != EPI_OK ? written : solved;
}

const command solve_command = {
    .name = "solve",
    .summary = "Give the values at chosen times, by any method",
    .description =
        "Gives the compartments at the output times. A solution always starts at t = 0.\n"
        "Series: hpm, adm, ladm, dtm, vim, ham.\n"
        "Integrators: taylor, rk4, rkf45, dopri5, bdf, abm.\n"
        "The default, auto, is taylor, with bdf for what that cannot do; for a fractional model, "
        "abm.\n"
        "FLOW is a flow such as 'S->I', a compartment, for all flows into it, or a rate.\n",
    .example =
        "  episeries solve examples/sir.epi --times 0:10:160\n"
        "  episeries solve examples/school.epi --method hpm --order 2 --times 0:1:10 -o "
        "school.csv\n"
        "  episeries solve examples/sir.epi --incidence 'cases=S->I' --period 7 --times 0:7:70\n"
        "  episeries solve examples/sir.epi --cumulative 'size=S->I' --summary --times 400\n",
    .options = COMMON_OPTIONS | SOLVER_OPTIONS | ACCEPTS(METHOD) | ACCEPTS(DIGITS) | COUNT_OPTIONS |
               ACCEPTS(SUMMARY) | ACCEPTS(ENGINE),
    .integrates = true,
    .formats = EPI_SOLUTION_FORMATS,
    .run = run,
};
