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

#endif
