// Boost.odeint's Fehlberg 7(8) on a fixed-size state. It has no dense output, so it steps to each
// time.
#include "race.h"

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

namespace odeint = boost::numeric::odeint;
using state = std::array<double, STATES>;
using stepper = odeint::controlled_runge_kutta<odeint::runge_kutta_fehlberg78<state>>;

int race_solve(const race *r)
{
    stepper method(stepper::error_checker_type(r->tolerance, r->tolerance));
    for (size_t run = 0; run < r->run_count; run++) {
        const double *parameters = r->parameters + run * r->parameter_count;
        const auto rates = [parameters](const state &y, state &out, double t) {
            model_rates(t, y.data(), parameters, out.data());
        };
        state y{};
        std::copy_n(r->initial, STATES, y.begin());
        double t = 0;
        double step = 1;
        for (size_t i = 0; i < r->time_count; i++) {
            while (t < r->times[i]) {
                const bool last = step >= r->times[i] - t;
                double tried = last ? r->times[i] - t : step;
                const bool passed = method.try_step(rates, y, t, tried) == odeint::success;
                t = passed && last ? r->times[i] : t;
                step = passed && last ? std::max(step, tried) : tried;
            }
            std::copy(y.begin(), y.end(), r->values + run * r->stride + i * STATES);
        }
    }
    return 0;
}
