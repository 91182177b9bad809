/* A model's own expressions as formulas. */
#ifndef RENDER_NOTATION_H
#define RENDER_NOTATION_H

#include "render/formula.h"

/* β, or S(0). */
const formula *formula_of_quantity(arena *a, const epi_model *m, quantity q);

/* Term `index` of a quantity: S_{h,2} when typeset, and S_h[2] in plain text. */
const formula *formula_term(arena *a, const epi_model *m, quantity q, const formula *index);

const formula *formula_of_expr(arena *a, const epi_model *m, const expr *e);

/* dx/dt. */
const formula *formula_rate(arena *a, const formula *x);

#endif
