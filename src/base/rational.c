#include "base/rational.h"

#include "base/number.h"

#include <float.h>
#include <stdlib.h>

enum { LARGEST_EXPONENT = 9999, MOST_POWER_BITS = 1 << 22 };

static void release(void *q)
{
    fmpq_clear(q);
}

fmpq *rational_new(arena *a)
{
    fmpq *q = NEW(a, fmpq, 1);
    fmpq_init(q);
    arena_defer(a, release, q);
    return q;
}

fmpq *rational_parse(arena *a, slice s)
{
    char *digits = NEW(a, char, s.length + 2);
    long exponent = 0;
    if (!number_split(s, digits, &exponent) || labs(exponent) > LARGEST_EXPONENT + (long)s.length)
        return NULL;
    fmpq *q = rational_new(a);
    fmpz_set_str(fmpq_numref(q), digits, 10);
    fmpz_t scale;
    fmpz_init_set_ui(scale, 10);
    fmpz_pow_ui(scale, scale, (ulong)labs(exponent));
    if (exponent >= 0)
        fmpq_mul_fmpz(q, q, scale);
    else
        fmpq_div_fmpz(q, q, scale);
    fmpz_clear(scale);
    return q;
}

fmpq *rational_of_double(arena *a, double x)
{
    return rational_parse(a, slice_of(number_shortest(x).text));
}

double rational_to_double(const fmpq *q)
{
    MPFR_DECL_INIT(x, DBL_MANT_DIG);
    fmpq_get_mpfr(x, q, MPFR_RNDN);
    return mpfr_get_d(x, MPFR_RNDN);
}

const char *rational_string(arena *a, const fmpq *q)
{
    const size_t size =
        fmpz_sizeinbase(fmpq_numref(q), 10) + fmpz_sizeinbase(fmpq_denref(q), 10) + sizeof "-/";
    return fmpq_get_str(NEW(a, char, size), 10, q);
}

size_t rational_bits(const fmpq *q)
{
    return fmpz_bits(fmpq_numref(q)) + fmpz_bits(fmpq_denref(q));
}

static bool exact_root(fmpz_t root, const fmpz_t x, slong n)
{
    fmpz_t back;
    fmpz_init(back);
    fmpz_root(root, x, n);
    fmpz_pow_ui(back, root, (ulong)n);
    const bool exact = fmpz_equal(back, x);
    fmpz_clear(back);
    return exact;
}

bool rational_power(fmpq *result, const fmpq *base, const fmpq *exponent)
{
    if (fmpq_is_one(base) || fmpq_is_zero(exponent)) {
        fmpq_one(result);
        return true;
    }
    if (fmpq_is_zero(base)) {
        fmpq_zero(result);
        return fmpq_sgn(exponent) > 0;
    }
    if (fmpz_bits(fmpq_numref(exponent)) > 30 || fmpz_bits(fmpq_denref(exponent)) > 30)
        return false;
    const slong p = fmpz_get_si(fmpq_numref(exponent));
    const slong n = fmpz_get_si(fmpq_denref(exponent));
    if ((n > 1 && fmpq_sgn(base) < 0) || rational_bits(base) * (size_t)labs(p) > MOST_POWER_BITS)
        return false;

    fmpq_t root;
    fmpq_init(root);
    const bool exact = exact_root(fmpq_numref(root), fmpq_numref(base), n) &&
                       exact_root(fmpq_denref(root), fmpq_denref(base), n);
    if (exact)
        fmpq_pow_si(result, root, p);
    fmpq_clear(root);
    return exact;
}
