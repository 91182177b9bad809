#include "support/testing.h"

#include "base/number.h"
#include "base/rational.h"
#include "base/shortest.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The C library is the judge: the text reads back, and no correctly rounded shorter one does. */
static void check_shortest(double x)
{
    const numeral n = number_shortest(x);
    assert_true(strtod(n.text, NULL) == x);
    assert_int_equal(n.length, strlen(n.text));
    for (int digits = 1; digits <= 17; digits++) {
        const numeral rounded = number_rounded(x, digits);
        if (strtod(rounded.text, NULL) == x) {
            if (n.length >= rounded.length) /* at a power of two a farther one can be shorter */
                assert_string_equal(n.text, rounded.text);
            return;
        }
    }
    fail_msg("%a has no decimal of 17 digits", x);
}

TEST(shortest_agrees_with_the_c_library)
{
    uint64_t seed = 1;
    for (int i = 0; i < 10000; i++) {
        const double mantissa = (double)(random_bits(&seed) >> 11);
        check_shortest(ldexp(mantissa, random_between(&seed, -200, 10)));
        check_shortest(-random_between(&seed, 1, 99999) / pow(10, random_between(&seed, 0, 20)));
    }
    for (int exponent = -140; exponent < 60; exponent++) {
        check_shortest(ldexp(1, exponent));
        check_shortest(nextafter(ldexp(1, exponent), 0));
    }
    check_shortest(1.7976931348623157e308);
    decimal d;
    assert_true(shortest_decimal(0.3, &d));
}

TEST(layouts)
{
    assert_string_equal(number_shortest(0.1 + 0.2).text, "0.30000000000000004");
    assert_string_equal(number_shortest(65000).text, "65000");
    assert_string_equal(number_shortest(-0.0).text, "0");
    assert_string_equal(number_shortest(2.5e-7).text, "2.5e-07");
    assert_string_equal(number_shortest(-INFINITY).text, "-Inf");
    assert_string_equal(number_rounded(999.96, 4).text, "1000");
    assert_string_equal(number_fixed(-0.00001, 4).text, "0.0000");
    assert_string_equal(number_scientific(0.00125, 4).text, "1.250e-03");
}

TEST(only_decimals_parse)
{
    double x = 0;
    assert_true(number_parse(slice_of("-.5E+2"), &x) && x == -50);
    const char *others[] = {"", ".", "-", "1e", "1e+", "1.2.3", "0x10", "inf", "1 ", "1e999"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_false(number_parse(slice_of(others[i]), &x));
}

TEST(decimals_are_exact)
{
    arena *a = arena_new();
    assert_string_equal(rational_string(a, rational_parse(a, slice_of("-1.25e-1"))), "-1/8");
    assert_string_equal(rational_string(a, rational_of_double(a, 0.1)), "1/10");
    fmpq *power = rational_new(a);
    const fmpq *base = rational_parse(a, slice_of("2.25"));
    assert_true(rational_power(power, base, rational_parse(a, slice_of("-1.5"))));
    assert_string_equal(rational_string(a, power), "8/27");
    assert_false(rational_power(power, base, rational_parse(a, slice_of("0.25"))));
    arena_free(a);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shortest_agrees_with_the_c_library), cmocka_unit_test(layouts),
        cmocka_unit_test(only_decimals_parse), cmocka_unit_test(decimals_are_exact)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
