/* Making one model out of another: a copy, with more symbols or with other values. */
#ifndef MODEL_EXTEND_H
#define MODEL_EXTEND_H

#include "model/construct.h"
#include "model/model.h"

/* A copy in `a` that can be changed. It shares the expressions of `m`, which must outlive it, and
 * its symbols keep their numbers. */
epi_model *model_copy(arena *a, const epi_model *m);

/* Adds a symbol whose expressions are for the caller to fill in, and returns its number. Without
 * a key, no name that a user types can find it. */
int model_add_symbol(epi_model *m, const char *name, const char *key, bool compartment);

/* Orders the quantities and gives the symbols their roles, once all expressions are in place. */
void model_settle(epi_model *m);

/* Gives a parameter or an initial value a finite number in place of its expression. The model stays
 * in order. `a` gets the number. */
void model_put_value(arena *a, epi_model *m, quantity q, double value);

#endif
