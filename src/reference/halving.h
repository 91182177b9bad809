#ifndef REFERENCE_HALVING_H
#define REFERENCE_HALVING_H

#include "reference/reference.h"

epi_status solve_by_halving(arena *a, const tape *t, const problem *p, trajectory *result,
                            epi_error *error);

#endif
