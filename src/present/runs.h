/* What tells the runs of a sweep apart, in each format. For a single run these add nothing. */
#ifndef PRESENT_RUNS_H
#define PRESENT_RUNS_H

#include "present/wording.h"

void csv_run_headers(records *r, const epi_solution *s);
void csv_run(records *r, const epi_solution *s, size_t run);

/* The members "run" and "varied" of an open object. */
void json_run(records *r, const epi_solution *s, size_t run);

/* A column for the run's number, and one for each input that changes in the block. */
void table_run_columns(arena *a, table *t, const epi_solution *s, const run_block *b);
void table_run(arena *a, table *t, const epi_solution *s, const run_block *b, size_t run);

#endif
