/* Methods beside a reference, as papers print them. */
#ifndef PRESENT_COMPARISON_H
#define PRESENT_COMPARISON_H

#include "present/runs.h"

/* One table for each compartment; in a sweep, for each compartment and each block of runs. */
void add_comparison(document *d, const epi_comparison *c, const epi_style *style);

/* The same without the words before and after. */
void add_comparison_tables(document *d, const epi_comparison *c, const epi_style *style);

#endif
