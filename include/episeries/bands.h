/* Quantiles over the runs of a sweep at each time, in memory that does not grow with the runs. */
#ifndef EPISERIES_BANDS_H
#define EPISERIES_BANDS_H

#include <episeries/sweep.h>
#include <episeries/write.h>

typedef struct epi_bands epi_bands;

/* `probabilities` is a list such as "0.025,0.5,0.975". The caller frees *bands, before the model
 * whose runs it took. */
EPI_API epi_status epi_bands_new(const char *probabilities, epi_bands **bands, epi_error *error);
EPI_API void epi_bands_free(epi_bands *bands);

/* Takes in a batch from epi_sweep(), which may then be freed. The batches must come in order, from
 * the first run to the last; their sizes change nothing. A failed run is left out at all times. */
EPI_API epi_status epi_bands_add(epi_bands *bands, const epi_solution *batch, epi_error *error);

/* The same for a later batch that was made elsewhere, as on another machine: `count` values in the
 * order of epi_values. A run that failed starts with NaN. */
EPI_API epi_status epi_bands_add_values(epi_bands *bands, const double *values, size_t count,
                                        epi_error *error);

/* Everything in it belongs to the bands. */
typedef struct {
    size_t time_count, probability_count, column_count;
    const double *times;
    const double *probabilities; /* rising */
    const char *const *columns;

    /* [time][probability][column]; NaN if every run failed. Among n sorted values, quantile p is at
     * place p (n - 1) from 0, with a straight line between neighbours. */
    const double *quantiles;

    size_t run_count, failed_count;

    /* A quantile for p lies between the exact ones for p - rank_error and p + rank_error. This is a
     * bound and no estimate. It is 0 for up to 10,000 runs. */
    double rank_error;
} epi_band_values;

/* NULL until the last run has been added. */
EPI_API const epi_band_values *epi_bands_values(const epi_bands *bands);

/* A row for each time and probability. Fails until the last run has been added. */
EPI_API epi_status epi_bands_write(const epi_bands *bands, const epi_style *style, FILE *out,
                                   epi_error *error);

#endif
