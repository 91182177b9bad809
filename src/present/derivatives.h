/* Derivatives of a solution, for people. */
#ifndef PRESENT_DERIVATIVES_H
#define PRESENT_DERIVATIVES_H

#include "present/view.h"
#include "result/derivatives.h"

/* "dI/dβ", "dI/d ln β" or "d ln I/d ln β". */
prose derivative_label(arena *a, epi_scaling scaling, const formula *of, const formula *by);

#endif
