/* episeries through its public API. Whole calls of epi_sweep() are timed, from lowering the model
 * to the finished result, in batches as large as those of the program. */
#include "race.h"

#include <episeries/episeries.h>

#include <string.h>

/* The plan has the runs, so the race's parameters and initial values go unused. `operations` gets
 * those of all steps together. */
EPI_API int race_sweep(const race *r, const epi_plan *plan, const char *kernel, const char *engine,
                       double *operations);

int race_sweep(const race *r, const epi_plan *plan, const char *kernel, const char *engine,
               double *operations)
{
    epi_options options = epi_default_options();
    options.time_values = r->times;
    options.time_count = r->time_count;
    options.rtol = options.atol = r->tolerance;
    options.threads = 1;
    options.kernel = kernel;
    options.engine = engine;
    size_t batch = 0;
    bool failed = epi_sweep_batch_size(plan, &options, &batch, NULL);
    *operations = 0;
    for (size_t first = 0; first < r->run_count && !failed; first += batch) {
        const size_t left = r->run_count - first;
        epi_solution *solution = NULL;
        failed = epi_sweep(plan, first, left < batch ? left : batch, &options, &solution, NULL);
        if (!failed) {
            const epi_values *v = epi_solution_values(solution);
            memcpy(r->values + first * r->stride, v->values,
                   v->run_count * r->stride * sizeof(double));
            *operations += (double)v->steps * (double)v->step_operations;
            failed = strcmp(v->engine, engine) != 0;
        }
        epi_solution_free(solution);
    }
    return failed;
}
