/* The runs that --vary and --from ask for. */
#include "cli.h"

epi_status read_plan(const request *r, const epi_model *model, epi_plan **plan, epi_error *error)
{
    *plan = NULL;
    if (!is_given(r, OPTION_VARY) && !is_given(r, OPTION_FROM))
        return EPI_OK;
    epi_status status = epi_plan_new(model, plan, error);
    for (size_t i = 0; i < r->repeated_count && status == EPI_OK; i++) {
        const repeated_option *o = &r->repeated[i];
        const char *values = NULL;
        if (o->id == OPTION_FROM)
            status = epi_plan_read(*plan, o->value, &r->table, error);
        if (o->id == OPTION_VARY)
            status = split_assignment(o, "--vary beta=0.1,0.2,0.3", &values, error);
        if (values)
            status = epi_plan_vary(*plan, o->value, values, error);
    }
    if (status == EPI_OK)
        epi_plan_one_at_a_time(*plan, is_given(r, OPTION_ONE_AT_A_TIME));
    return status;
}
