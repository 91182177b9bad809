/* The Jacobian of the rates at a point, exact up to rounding, in space proportional to the tape.
 *
 * A total such as N = S + I + ... that enters every equation would fill the matrix. So a node that
 * depends on many unknowns becomes one itself, numbered after the compartments, and borders it:
 *
 *     df = A dy + B dw,    dw = C dy + D dw,    so    J = A + B (1 - D)⁻¹ C.
 *
 * D is strictly lower triangular. The pattern depends on the tape alone, not on its constants. */
#ifndef TAPE_JACOBIAN_H
#define TAPE_JACOBIAN_H

#include "tape/evaluate.h"

/* A run of entries, in no order and with no column twice. */
typedef struct {
    size_t start, end;
} jacobian_row;

typedef struct jacobian_work jacobian_work;

typedef struct {
    size_t state_count;
    size_t size;        /* the unknowns: the compartments, then the wide nodes */
    jacobian_row *rows; /* by unknown: (A B), then (C D) */
    int *columns;       /* by entry */
    double *values;     /* by entry */
    jacobian_work *work;
} jacobian;

/* The pattern for the tape of `p`, which may stand anywhere. Nothing below allocates. */
jacobian *jacobian_new(arena *a, const point *p);

/* Sets the values, after point_move(). An entry is not finite where a slope is not, as for sqrt(E)
 * at E = 0, unless a factor of exactly zero hides it: S sqrt(E) has no slope in E while S = 0. That
 * rule misses a limit of 0 × ∞, as in sqrt(E) sqrt(E). */
void jacobian_evaluate(jacobian *j, const point *p);

/* The same with every slope that is not finite taken for zero, and the rest of its entry kept. */
void jacobian_evaluate_finite(jacobian *j, const point *p);

/* Writes J by columns: matrix[k × state_count + i] is the slope of rate i in compartment k. */
void jacobian_dense(jacobian *j, double *matrix);

#endif
