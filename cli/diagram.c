#include "cli.h"

static epi_status run(const request *r, const epi_model *model, destination *out, epi_error *error)
{
    return epi_diagram_write(model, r->style.format, out->file, error);
}

const command diagram_command = {
    .name = "diagram",
    .summary = "Draw the flow diagram",
    .description =
        "Draws the compartments and the flows between them, through Graphviz. The flows of plain\n"
        "equations are found by matching their terms. The arrows always add up to the equations.\n",
    .example = "  episeries diagram examples/monkeypox.epi -o flows.svg\n",
    .options = COMMON_OPTIONS,
    .formats = EPI_DIAGRAM_FORMATS,
    .usual_format = EPI_SVG,
    .run = run,
};
