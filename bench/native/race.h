/* What the benchmark asks of a solver written in C or C++. native.py has the same structure. */
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    size_t run_count, parameter_count, time_count;
    const double *parameters; /* [run][parameter] */
    const double *initial, *times;
    double tolerance; /* relative and absolute */
    double *values;   /* [time][compartment], for each run */
    size_t stride;    /* from one run's values to the next; 0 while they are not kept */
    int variant;      /* of the method, where a solver has several */
} race;

/* Each solver defines this. Returns 0 on success. */
__attribute__((visibility("default"))) int race_solve(const race *r);

/* For the peers, this is generated for each model and inlined by the linker. STATES is set too. */
void model_rates(double t, const double *y, const double *p, double *rates);

#ifdef __cplusplus
}
#endif

#endif
