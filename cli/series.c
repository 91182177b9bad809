#include "cli.h"

static epi_status run(const request *r, const epi_model *model, destination *out, epi_error *error)
{
    epi_series *series = NULL;
    epi_status status = epi_expand(model, &r->options, &series, error);
    if (status != EPI_OK)
        return status;
    for (size_t i = 0; epi_series_warning(series, i); i++)
        warn(r, epi_series_warning(series, i));
    status = epi_series_write(series, &r->style, out->file, error);
    epi_series_free(series);
    return status;
}

const command series_command = {
    .name = "series",
    .summary = "Give the series of each compartment",
    .description =
        "Gives the series in powers of t, with every coefficient right to its last digit.\n"
        "Methods: hpm (the default), adm, ladm, dtm.\n",
    .example = "  episeries series examples/monkeypox.epi --method adm --order 4 --terms\n"
               "  episeries series examples/sir.epi --order 6 --exact\n",
    .options = COMMON_OPTIONS | ACCEPTS(METHOD) | ACCEPTS(ORDER) | ACCEPTS(DEGREE) |
               ACCEPTS(TERMS) | ACCEPTS(EXACT) | ACCEPTS(DIGITS) | ACCEPTS(ONLY),
    .formats = EPI_RESULT_FORMATS,
    .run = run,
};
