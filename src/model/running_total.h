/* Running totals that a model keeps by itself, such as C in C' = σ E. */
#ifndef MODEL_RUNNING_TOTAL_H
#define MODEL_RUNNING_TOTAL_H

#include "model/model.h"

/* Whether `e` adds up constants and multiples of such totals: compartments that others fill, and
 * that nothing empties. The symbols have their roles. */
bool is_running_total(arena *a, const epi_model *m, const expr *e);

#endif
