/* Exact fractions that live in an arena. */
#ifndef BASE_RATIONAL_H
#define BASE_RATIONAL_H

#include "base/flint.h"
#include "base/text.h"

/* A new fraction with the value 0. */
__attribute__((returns_nonnull)) fmpq *rational_new(arena *a);

/* The exact value of a decimal such as "-1.5e-3". NULL if `s` is anything else, or if its
 * exponent has more than four digits. */
fmpq *rational_parse(arena *a, slice s);

/* The shortest decimal that reads back as the finite `x`: one tenth for 0.1. */
fmpq *rational_of_double(arena *a, double x);

/* The nearest double; infinite if there is none. */
double rational_to_double(const fmpq *q);

/* "-3/4", or "5". */
const char *rational_string(arena *a, const fmpq *q);

/* Sets `result` to base^exponent, if that is a real fraction of a manageable size. */
bool rational_power(fmpq *result, const fmpq *base, const fmpq *exponent);

/* The bits of the numerator and the denominator together. */
size_t rational_bits(const fmpq *q);

#endif
