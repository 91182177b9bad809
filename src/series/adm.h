/* Adomian's recursion, for any way of inverting d/dt. */
#ifndef SERIES_ADM_H
#define SERIES_ADM_H

#include "series/method.h"

/* Sets `result` to the function that is 0 at t = 0 and has the given derivative. */
typedef void inverse_operator(poly_ring *polys, poly *result, const poly *derivative);

void adomian_recursion(const workspace *w, expansion *v, size_t order, inverse_operator *invert);

#endif
