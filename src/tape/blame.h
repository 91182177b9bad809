/* Saying, in the model's own words, why a value or a series does not exist. */
#ifndef TAPE_BLAME_H
#define TAPE_BLAME_H

#include "tape/evaluate.h"

/* Fails with EPI_FAILED and a message about node `index`, whose divisor or argument has the sign
 * `sign` at `time`. */
epi_status blame_node(arena *a, const tape *t, int index, int sign, double time, epi_error *error);

/* Fails if one of the sums is not finite at the point, naming the operation that is the cause. */
epi_status blame_values(arena *a, const point *p, const linear *sums, size_t count,
                        epi_error *error);

/* Fails if the rates have no Taylor series about the point. */
epi_status blame_series(arena *a, const point *p, epi_error *error);

/* For a solver whose steps have shrunk to nothing at the point. Always fails. */
epi_status blame_stall(arena *a, const point *p, epi_error *error);

/* The quotient or root whose divisor or argument is about to reach zero at the point, or NONE. */
int vanishing_node(arena *a, const point *p);

#endif
