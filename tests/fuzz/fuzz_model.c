/* Any bytes give a model or a message. A model can be shown, expanded and solved, or gives a
 * message; and a solution that succeeds holds only numbers. */
#include "target.h"

#include <episeries/episeries.h>

#include <math.h>

static bool soon_enough(void *context, size_t done, size_t count)
{
    (void)done;
    (void)count;
    return ++*(int *)context < 20;
}

static void use(const epi_model *model, FILE *out)
{
    int polls = 0;
    epi_options options = epi_default_options();
    options.times = "0,1";
    options.order = 2;
    options.degree = 3;
    options.progress = soon_enough;
    options.progress_context = &polls;
    epi_style style = epi_default_style();
    style.format = EPI_LATEX;
    (void)epi_model_write(model, &style, out, NULL);
    (void)epi_diagram_write(model, EPI_DOT, out, NULL);

    epi_solution *solution = NULL;
    epi_error error = {0};
    if (epi_solve(model, &options, &solution, &error) == EPI_OK) {
        const epi_values *v = epi_solution_values(solution);
        for (size_t i = 0; i < v->time_count * v->column_count; i++)
            REQUIRE(isfinite(v->values[i]));
    } else {
        REQUIRE(error.message[0]);
    }
    epi_solution_free(solution);
    (void)epi_derivation_write(model, (const epi_method[]){EPI_ADM, EPI_DTM}, 2, &options, &style,
                               out, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    epi_model *model = NULL;
    epi_diagnostics *diagnostics = NULL;
    epi_error error = {0};
    const epi_status status =
        epi_model_parse((const char *)bytes, size, "fuzz", &model, &diagnostics, &error);
    REQUIRE(status == EPI_OK ? model != NULL
                             : status == EPI_BAD_INPUT && !model && error.message[0]);
    FILE *out = fopen("/dev/null", "w");
    REQUIRE(out);
    if (model)
        use(model, out);
    fclose(out);
    epi_diagnostics_free(diagnostics);
    epi_model_free(model);
    return 0;
}
