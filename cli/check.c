#include "cli.h"

static epi_status run(const request *r, const epi_model *model, destination *out, epi_error *error)
{
    return epi_model_write(model, &r->style, out->file, error);
}

const command check_command = {
    .name = "check",
    .summary = "Say how a model was understood",
    .description = "Shows the equations, definitions, parameters and initial values as they were "
                   "read, or every\n"
                   "mistake in the file.\n",
    .example = "  episeries check examples/seir.epi\n"
               "  episeries check examples/sir.epi --set gamma=1/14 --format latex\n",
    .options = COMMON_OPTIONS,
    .formats = EPI_RESULT_FORMATS,
    .run = run,
};
