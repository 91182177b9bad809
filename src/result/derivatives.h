/* Derivatives of a solution, as plain values. */
#ifndef RESULT_DERIVATIVES_H
#define RESULT_DERIVATIVES_H

#include "result/result.h"

#include <episeries/derivatives.h>

struct epi_derivatives {
    arena *arena;
    const epi_model *model;
    epi_derivative_values values;
    epi_scaling scaling;
    index_list columns, inputs; /* quantities */
};

#endif
