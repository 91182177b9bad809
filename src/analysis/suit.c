#include "analysis/suit.h"

/* Why the series does not apply, or NULL. */
static const char *series_objection(const job *j, const tape *t)
{
    const epi_options *o = &j->options;
    if (t->decay && o->pade.wanted)
        return "a Padé approximant needs a series in powers of t, so it does not go with the decay "
               "operator";
    return NULL;
}

epi_status check_suits(const job *j, const tape *t, epi_error *error)
{
    const char *objection = epi_method_is_series(j->series.method) ? series_objection(j, t) : NULL;
    return objection ? FAIL(error, EPI_BAD_INPUT, "%s", objection) : EPI_OK;
}
