#include "cli.h"

static epi_status run(const request *r, const epi_model *model, destination *out, epi_error *error)
{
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
        "Series: hpm, adm, ladm, dtm. Integrators: taylor, rk4, rkf45, dopri5, bdf.\n"
        "The default, auto, is taylor, with bdf for what that cannot do.\n",
    .example = "  episeries solve examples/sir.epi --times 0:10:160\n"
               "  episeries solve examples/school.epi --method hpm --order 2 --times 0:1:10 -o "
               "school.csv\n",
    .options = COMMON_OPTIONS | SOLVER_OPTIONS | ACCEPTS(METHOD),
    .integrates = true,
    .formats = EPI_RESULT_FORMATS,
    .run = run,
};
