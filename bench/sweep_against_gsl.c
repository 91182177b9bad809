/* A one-thread sweep of models/sir.epi beside GSL's rk8pd on a compiled right-hand side.
 *
 * Solvers mean different things by a tolerance, so each gets the loosest one at which its achieved
 * error meets the target: the largest |y - true|/(|true| + 1) over all runs at t = 365. */
#include <episeries/episeries.h>

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { RUNS = 4096, STATES = 3, ROUNDS = 31 };
static const double END = 365;
static const double POPULATION = 1e6;
static const double INITIAL[STATES] = {999990, 10, 0};

static double parameters[RUNS][2];
static double truth[RUNS][STATES];
static double found[RUNS][STATES];
static epi_plan *plan;

typedef struct {
    const char *kernel; /* NULL for GSL */
    double rtol, atol;
} contender;

static void require(bool good, const char *message)
{
    if (!good) {
        fprintf(stderr, "%s\n", message);
        exit(EXIT_FAILURE);
    }
}

/* Fixed steps of a long Taylor series in extended precision, written out for this model. */
static void solve_truly(const double *p, double *result)
{
    enum { ORDER = 24, STEPS = 730 };
    long double y[STATES][ORDER + 1] = {{INITIAL[0]}, {INITIAL[1]}, {INITIAL[2]}};
    for (int step = 0; step < STEPS; step++) {
        for (int k = 0; k < ORDER; k++) {
            long double infection = 0;
            for (int j = 0; j <= k; j++)
                infection += y[0][j] * y[1][k - j];
            infection = infection * p[0] / POPULATION;
            const long double scale = (long double)END / STEPS / (k + 1);
            y[0][k + 1] = -infection * scale;
            y[1][k + 1] = (infection - p[1] * y[1][k]) * scale;
            y[2][k + 1] = p[1] * y[1][k] * scale;
        }
        for (int i = 0; i < STATES; i++)
            for (int k = ORDER; k > 0; k--)
                y[i][k - 1] += y[i][k];
    }
    for (int i = 0; i < STATES; i++)
        result[i] = (double)y[i][0];
}

static int rates(double t, const double *y, double *out, void *data)
{
    (void)t;
    const double *p = data;
    const double infection = p[0] * y[0] * y[1];
    out[0] = -infection;
    out[1] = infection - p[1] * y[1];
    out[2] = p[1] * y[1];
    return GSL_SUCCESS;
}

static void run_gsl(const contender *c)
{
    double p[2];
    const gsl_odeiv2_system system = {rates, NULL, STATES, p};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1, c->atol, c->rtol);
    for (int run = 0; run < RUNS; run++) {
        p[0] = parameters[run][0] / POPULATION;
        p[1] = parameters[run][1];
        double t = 0;
        memcpy(found[run], INITIAL, sizeof INITIAL);
        gsl_odeiv2_driver_reset_hstart(driver, 1);
        require(gsl_odeiv2_driver_apply(driver, &t, END, found[run]) == GSL_SUCCESS, "GSL failed");
    }
    gsl_odeiv2_driver_free(driver);
}

/* The whole public call is timed, from lowering the model to the finished result. */
static void run_episeries(const contender *c)
{
    epi_options options = epi_default_options();
    options.time_values = &END;
    options.time_count = 1;
    options.rtol = c->rtol;
    options.atol = c->atol;
    options.threads = 1;
    options.kernel = c->kernel;
    epi_solution *solution = NULL;
    epi_error error;
    require(epi_sweep(plan, 0, RUNS, &options, &solution, &error) == EPI_OK, error.message);
    memcpy(found, epi_solution_values(solution)->values, sizeof found);
    epi_solution_free(solution);
}

static double seconds_for(const contender *c)
{
    struct timespec start;
    struct timespec end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    (c->kernel ? run_episeries : run_gsl)(c);
    clock_gettime(CLOCK_MONOTONIC, &end);
    return (double)(end.tv_sec - start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec);
}

static double achieved_error(void)
{
    double worst = 0;
    for (int run = 0; run < RUNS; run++)
        for (int i = 0; i < STATES; i++)
            worst = fmax(worst, fabs(found[run][i] - truth[run][i]) / (fabs(truth[run][i]) + 1));
    return worst;
}

/* Tries a purely relative tolerance and one with atol = rtol, and keeps the faster. */
static contender tune(const char *kernel, double target)
{
    contender best = {0};
    double fastest = INFINITY;
    for (int mixed = 0; mixed <= 1; mixed++) {
        for (int quarter = 8; quarter <= 60; quarter++) {
            const double rtol = fmax(pow(10, -quarter / 4.0), 1e-15);
            const contender c = {kernel, rtol, mixed ? rtol : 1e-30};
            double time = seconds_for(&c);
            if (achieved_error() > target)
                continue;
            for (int again = 0; again < 2; again++)
                time = fmin(time, seconds_for(&c));
            best = time < fastest ? c : best;
            fastest = fmin(fastest, time);
            break;
        }
    }
    require(isfinite(fastest), "a solver did not reach the target");
    return best;
}

static int by_value(const void *x, const void *y)
{
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

static void race(const contender *ours, const contender *peer, double target)
{
    double ratios[ROUNDS];
    double errors[2] = {0};
    double time = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const double theirs = seconds_for(peer);
        errors[0] = achieved_error();
        const double mine = seconds_for(ours);
        errors[1] = achieved_error();
        ratios[round] = theirs / mine;
        time = fmin(time, mine);
    }
    qsort(ratios, ROUNDS, sizeof *ratios, by_value);
    printf("%-7.0e %-9s %10.1e %10.1e %9.2f %7.1f  (%.1f to %.1f)\n", target, ours->kernel,
           errors[0], errors[1], 1e6 * time / RUNS, ratios[ROUNDS / 2], ratios[0],
           ratios[ROUNDS - 1]);
}

static bool runs_here(const char *kernel)
{
    epi_options options = epi_default_options();
    options.kernel = kernel;
    epi_solution *solution = NULL;
    const epi_status status = epi_sweep(plan, 0, 1, &options, &solution, NULL);
    epi_solution_free(solution);
    return status == EPI_OK;
}

int main(int count, char **arguments)
{
    require(count == 2, "usage: sweep_against_gsl bench/models/sir.epi");
    uint64_t seed = 1;
    for (int run = 0; run < RUNS; run++) {
        for (int i = 0; i < 2; i++) {
            seed = seed * 6364136223846793005U + 1442695040888963407U;
            parameters[run][i] =
                (i == 0 ? 0.3 : 0.1) * (0.7 + 0.6 * ldexp((double)(seed >> 11), -53));
        }
        solve_truly(parameters[run], truth[run]);
    }
    epi_model *model = NULL;
    epi_error error;
    require(!epi_model_read(arguments[1], &model, NULL, &error) &&
                !epi_plan_new(model, &plan, &error) &&
                !epi_plan_add_rows(plan, (const char *[]){"beta", "gamma"}, 2, parameters[0], RUNS,
                                   &error),
            error.message);

    printf("SIR to t = 365, %d runs on one thread; the median and range of %d rounds\n", RUNS,
           ROUNDS);
    printf("%-7s %-9s %10s %10s %9s %7s\n", "target", "kernel", "GSL error", "our error", "us/run",
           "speed-up");
    const char *const kernels[] = {"avx512", "avx2", "portable"};
    for (int exponent = 6; exponent <= 12; exponent += 3) {
        const double target = pow(10, -exponent);
        const contender peer = tune(NULL, target);
        for (size_t i = 0; i < sizeof kernels / sizeof *kernels; i++) {
            if (runs_here(kernels[i])) {
                const contender ours = tune(kernels[i], target);
                race(&ours, &peer, target);
            }
        }
    }
    epi_plan_free(plan);
    epi_model_free(model);
    return EXIT_SUCCESS;
}
