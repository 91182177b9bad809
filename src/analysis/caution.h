/* Warnings about values that lie beyond the reach of a series. */
#ifndef ANALYSIS_CAUTION_H
#define ANALYSIS_CAUTION_H

#include "result/result.h"

/* A batch of a sweep gets none, because its counts would not be those of the whole. */
void caution_about(const epi_solution *s, string_list *warnings);

#endif
