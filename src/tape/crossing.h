/* Where a polynomial first goes below zero. */
#ifndef TAPE_CROSSING_H
#define TAPE_CROSSING_H

#include <stdbool.h>
#include <stddef.h>

enum { HIGHEST_CROSSING_DEGREE = 31 };

/* Looks at c[0] + c[1] x + ... on [0, 1]. A c[0] below zero counts as zero: it is what rounding
 * left of the crossing before. No pair of crossings is missed, however close, unless rounding hides
 * it. */
bool first_crossing(const double *c, size_t degree, double *x);

typedef struct {
    double band;  /* values within this of zero may be no more than error */
    double close; /* a root this far past 1 counts as one at 1 */
} crossing_margins;

/* Whether the polynomial leaves `side` (-1, 0 or 1) on [0, 1]. If so, sets where, and the new side.
 * It has to pass zero by more than the band; the place is then that of zero itself. Changes `c`. */
bool leaves_side(double *c, size_t degree, crossing_margins margins, int *side, double *x);

#endif
