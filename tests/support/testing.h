/* What every unit test needs: cmocka, a few assertions and seeded random numbers. */
#ifndef TESTS_TESTING_H
#define TESTS_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Opens a test function. */
#define TEST(name) static void name(__attribute__((unused)) void **state)

/* |got - expected| <= tolerance × |expected|. NaN fails. */
#define assert_close(got, expected, tolerance)                                                     \
    check_close((got), (expected), (tolerance), __FILE__, __LINE__)
void check_close(double got, double expected, double tolerance, const char *file, int line);

#define assert_contains(string, part) check_contains((string), (part), __FILE__, __LINE__)
void check_contains(const char *string, const char *part, const char *file, int line);

/* SplitMix64. */
uint64_t random_bits(uint64_t *seed);

/* An integer from `low` to `high`, both included. */
int random_between(uint64_t *seed, int low, int high);

#endif
