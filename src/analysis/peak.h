/* The largest value of a function, from its values on an even grid. */
#ifndef ANALYSIS_PEAK_H
#define ANALYSIS_PEAK_H

#include "base/error.h"

#include <stddef.h>

enum { PEAK_FINE_POINTS = 65 };

typedef struct {
    const double *times;  /* evenly spaced */
    const double *values; /* finite; that at times[i] is values[i × stride] */
    size_t count, stride; /* at least 10 points */
} peak_grid;

/* Gives the same function at PEAK_FINE_POINTS rising times. */
typedef struct {
    epi_status (*evaluate)(void *context, const double *times, double *values, epi_error *error);
    void *context;
} peak_probe;

typedef struct {
    double height, time;
} peak;

/* Fails only if the probe does. */
epi_status peak_find(const peak_grid *g, peak_probe probe, peak *highest, epi_error *error);

#endif
