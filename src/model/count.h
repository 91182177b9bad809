/* What surveillance counts: the people who pass along a flow. A count is one more compartment,
 * whose rate is that of the flow. */
#ifndef MODEL_COUNT_H
#define MODEL_COUNT_H

#include "model/model.h"

/* What a column of data shows of the model. */
typedef struct {
    int symbol;
    bool incidence;   /* the data are the growth of that symbol over a period */
    bool cumulative;  /* it holds a running total */
    const expr *rate; /* what its counter adds up, if it has just one; or NULL */
} observable;

/* Adds to a copy of a model what it takes to compute "I + A", "incidence(ρ S->E)" or
 * "49 + cumulative(I)". Inside those two, a compartment by itself stands for all flows into it.
 * After a failure the copy is of no use. */
epi_status model_add_observable(epi_model *m, const char *written, observable *o, epi_error *error);

/* The same for what stands inside those brackets, which gives a rate. */
epi_status model_read_counted(epi_model *m, const char *written, const expr **rate,
                              epi_error *error);

/* Adds a compartment that starts at 0 and has that rate, as model_add_symbol() does. */
int model_add_counter(epi_model *m, const char *name, const char *key, const expr *rate);

#endif
