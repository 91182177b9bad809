/* GSL's rk8pd. It has no dense output, so it steps to each time. */
#include "race.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <string.h>

static int rates(double t, const double *y, double *out, void *parameters)
{
    model_rates(t, y, parameters, out);
    return GSL_SUCCESS;
}

int race_solve(const race *r)
{
    gsl_odeiv2_system system = {rates, NULL, STATES, NULL};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1,
                                                              r->tolerance, r->tolerance);
    int failed = 0;
    for (size_t run = 0; run < r->run_count && !failed; run++) {
        double t = 0;
        double y[STATES];
        memcpy(y, r->initial, sizeof y);
        system.params = (void *)(r->parameters + run * r->parameter_count);
        gsl_odeiv2_driver_reset_hstart(driver, 1);
        for (size_t i = 0; i < r->time_count; i++) {
            failed |= gsl_odeiv2_driver_apply(driver, &t, r->times[i], y) != GSL_SUCCESS;
            memcpy(r->values + run * r->stride + i * STATES, y, sizeof y);
        }
    }
    gsl_odeiv2_driver_free(driver);
    return failed;
}
