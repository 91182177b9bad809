#include "support/testing.h"

#include <math.h>
#include <string.h>

void check_close(double got, double expected, double tolerance, const char *file, int line)
{
    if (fabs(got - expected) <= tolerance * fabs(expected))
        return;
    print_error("%.17g is not within %g of %.17g\n", got, tolerance, expected);
    _fail(file, line);
}

void check_contains(const char *string, const char *part, const char *file, int line)
{
    if (strstr(string, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, string);
    _fail(file, line);
}

uint64_t random_bits(uint64_t *seed)
{
    uint64_t z = *seed += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31);
}

int random_between(uint64_t *seed, int low, int high)
{
    return low + (int)(random_bits(seed) % (uint64_t)(high - low + 1));
}
