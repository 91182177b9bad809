/* The flows behind a model's equations. */
#ifndef MODEL_BALANCE_H
#define MODEL_BALANCE_H

#include "model/model.h"

typedef VEC(flow) flow_list;

/* The model's own flows, and for plain equations those found by matching what one compartment
 * loses with what another gains. What has no match enters or leaves the model, so the flows always
 * add up to the equations. values[symbol] is the value of a parameter, or NaN. */
flow_list model_balance(arena *a, const epi_model *m, const double *values);

#endif
