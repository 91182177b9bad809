/* Values at given times, to any number of proven digits. */
#ifndef EPISERIES_DIGITS_H
#define EPISERIES_DIGITS_H

#include <episeries/write.h>

typedef struct epi_digits epi_digits;

/* The true solution to options->digits significant digits, or with a series method the values of
 * that series. Integrators other than auto and taylor are refused. A time stands for the shortest
 * decimal that reads back as it.
 *
 * The caller frees *digits, before the model. If some values cannot be proved, the status is
 * EPI_FAILED and *digits holds the others. After other failures it is NULL. */
EPI_API epi_status epi_solve_digits(const epi_model *model, const epi_options *options,
                                    epi_digits **digits, epi_error *error);

EPI_API void epi_digits_free(epi_digits *digits);

/* Everything in it belongs to the result. */
typedef struct {
    size_t time_count, column_count;
    const double *times;        /* in the order asked */
    const char *const *columns; /* the compartments, or whatever `only` named */
    const char *const *values;  /* [time][column]: decimals, or NULL where none was proved */
    const char *failure;        /* why some are NULL, or NULL */

    size_t warning_count;
    const char *const *warnings; /* what the user should be told */

    long precision; /* that it took, in bits */
} epi_digit_values;

EPI_API const epi_digit_values *epi_digits_values(const epi_digits *digits);

EPI_API epi_status epi_digits_write(const epi_digits *digits, const epi_style *style, FILE *out,
                                    epi_error *error);

#endif
