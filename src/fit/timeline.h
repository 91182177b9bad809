/* The time of each row of a table of observations. */
#ifndef FIT_TIMELINE_H
#define FIT_TIMELINE_H

#include "io/data.h"
#include "result/fit.h"

typedef struct {
    size_t column;
    double *times;  /* [row]; NaN for a row without one. Those before the origin are negative */
    double zero;    /* t = 0, in seconds of the calendar or as the file counts */
    double unit;    /* of t, likewise */
    bool has_dates; /* and not numbers */
    bool has_years;
} timeline;

/* `observed` marks the columns that are fitted. A row with data in one of them must have a time. */
epi_status timeline_read(epi_fit *fit, const data_table *t, const bool *observed,
                         const epi_fit_options *o, timeline *line, epi_error *error);

/* A time as --origin takes it. */
const char *timeline_spell(arena *a, const timeline *line, double time);

/* The column with that header, or the only one with its letters and digits, whatever their case. */
epi_status column_called(arena *a, const data_table *t, const char *name, size_t *column,
                         epi_error *error);

#endif
