/* The shortest decimal of a double, quickly: sweeps print millions of them. */
#ifndef BASE_SHORTEST_H
#define BASE_SHORTEST_H

#include <stdbool.h>
#include <stdint.h>

/* digits × 10^exponent; the digits may end in zeros. */
typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

/* Handles x from about 1e-38 to 9e15, where the powers of ten that it needs are exact in 128
 * bits. Returns false for any other x. */
bool shortest_decimal(double x, decimal *result);

#endif
