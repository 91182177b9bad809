/* The part of a numeric series that a derivation shows too. */
#ifndef PRESENT_SERIES_H
#define PRESENT_SERIES_H

#include "present/wording.h"

/* "S(t) ≈ ..." for each column. */
void add_numeric_sums(document *d, const epi_series *s);

/* The Padé approximants, if there are any, and how far the result holds. */
void add_series_reach(document *d, const epi_series *s);

/* Whether the terms were cut, and which other methods give the same. */
prose series_remarks(arena *a, epi_method method, size_t cut_degree, model_traits traits);

#endif
