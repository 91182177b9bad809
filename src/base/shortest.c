/* Giulietti's Schubfach method. Scale the interval of the reals that round to x by a power of ten,
 * so that its width lies between 1 and 10. Then it holds at most one multiple of ten, which is the
 * shortest decimal; failing that, the answer is the integer in it that is nearest to x. */
#include "base/shortest.h"

#include <string.h>

#ifdef __SIZEOF_INT128__

__extension__ typedef unsigned __int128 uint128;

enum { LARGEST_POWER = 54, FRACTION_BITS = 52 };

static uint128 power_of_five(int n)
{
    static const uint64_t low[] = {1, 5, 25, 125, 625, 3125, 15625, 78125};
    uint128 power = low[n % 8];
    for (; n >= 8; n -= 8)
        power *= 390625;
    return power;
}

/* m × power / 2^shift, rounded to odd: that keeps every comparison with an even integer exact. */
static inline uint64_t scale(uint64_t m, uint128 power, int shift)
{
    const uint128 low = (uint128)m * (uint64_t)power;
    if (shift < 64) { /* the product then fits in 128 bits */
        const uint128 product = m * power;
        return (uint64_t)(product >> shift) | ((product & (((uint128)1 << shift) - 1)) != 0);
    }
    const uint128 high = m * (power >> 64) + (low >> 64);
    const bool inexact = (uint64_t)low != 0 || (high & (((uint128)1 << (shift - 64)) - 1)) != 0;
    return (uint64_t)(high >> (shift - 64)) | inexact;
}

bool shortest_decimal(double x, decimal *result)
{
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const uint64_t fraction = bits & ((UINT64_C(1) << FRACTION_BITS) - 1);
    const uint64_t c = fraction | UINT64_C(1) << FRACTION_BITS;
    const int q = 1075 - (int)(bits >> FRACTION_BITS); /* x = c / 2^q */
    if (q < 1)
        return false;

    /* Below a power of two the neighbour is half as far. n = ceil(-log10(the interval's width)). */
    const bool narrow = fraction == 0;
    const int n = (int)(((int64_t)q * 1262611 + (narrow ? 524031 : 0)) >> 22) + 1;
    if (n > LARGEST_POWER)
        return false;

    /* In quarters of a unit. A tie reads back as the even neighbour, so an odd c loses its ends. */
    const uint128 power = power_of_five(n);
    const uint64_t lower = scale(4 * c - 2 + narrow, power, q - n) + (c & 1);
    const uint64_t middle = scale(4 * c, power, q - n);
    const uint64_t upper = scale(4 * c + 2, power, q - n) - (c & 1);

    const uint64_t tens = middle / 40;
    if (lower <= 40 * tens || 40 * tens + 40 <= upper) {
        *result = (decimal){tens + (lower > 40 * tens), 1 - n};
        return true;
    }
    const uint64_t units = middle / 4;
    const bool nearer_above = middle % 4 == 3 || (middle % 4 == 2 && units % 2 == 1);
    const bool up = lower > 4 * units || (nearer_above && 4 * units + 4 <= upper);
    *result = (decimal){units + up, -n};
    return true;
}

#else

bool shortest_decimal(double x, decimal *result)
{
    (void)x;
    (void)result;
    return false;
}

#endif
