#include "series/precise.h"

#include "base/number.h"
#include "base/rational.h"

#include <float.h>

enum {
    GUARD_BITS = 24,
    ZERO_EXPONENT = -1100, /* below the smallest double */
    ZERO_GAP = 256,
    UNDECIDED_BITS = 4096, /* a divisor that is zero to this many bits is zero */
    MOST_EXTRA_BITS = 1 << 18,
    WIDEST_EXPONENT = 1 << 28 /* that MPFR takes */
};

/* Whether a set of balls is good enough. Terms that cancel exactly, as in a conserved total, leave
 * a ball around zero at any precision. It passes for zero once it is below every double and far
 * below everything in the set that is not zero. */
typedef struct {
    long bits;
    bool coarse;
    mag_t smallest, noise;
} verdict;

static void verdict_start(verdict *v, long bits)
{
    *v = (verdict){.bits = bits};
    mag_init(v->smallest);
    mag_init(v->noise);
    mag_set_ui_2exp_si(v->smallest, 1, ZERO_EXPONENT + ZERO_GAP);
}

static void judge(verdict *v, const arb_t x)
{
    if (arb_contains_zero(x)) {
        mag_max(v->noise, v->noise, arb_radref(x));
    } else {
        v->coarse |= arb_rel_accuracy_bits(x) < v->bits + GUARD_BITS;
        if (arf_cmpabs_mag(arb_midref(x), v->smallest) < 0)
            arf_get_mag(v->smallest, arb_midref(x));
    }
}

static bool verdict_finish(verdict *v)
{
    mag_mul_2exp_si(v->noise, v->noise, ZERO_GAP);
    const bool good = !v->coarse && mag_cmp(v->noise, v->smallest) <= 0;
    mag_clear(v->smallest);
    mag_clear(v->noise);
    return good;
}

typedef bool acceptance(arena *a, const series_terms *s, long bits, void *context);

static epi_status refine(arena *a, const tape *t, const series_request *request, long bits,
                         acceptance *accept, void *context, series_terms *s, epi_error *error)
{
    arena *attempt = arena_child(a);
    for (long extra = 72; extra <= MOST_EXTRA_BITS; extra *= 3) {
        arena_clear(attempt);
        *s = terms_compute(attempt, t, request, ball_ring(bits + extra));
        const ring_status status = s->workspace->fault.status;
        if (status == RING_UNDECIDED && extra < UNDECIDED_BITS)
            continue;
        TRY(terms_explain(a, s, error));
        if (accept(attempt, s, bits, context))
            return EPI_OK;
    }
    return FAIL(error, EPI_FAILED,
                "the series loses more than %d bits to cancellation; lower the order",
                MOST_EXTRA_BITS);
}

static void judge_polys(verdict *v, const poly *polys, size_t count)
{
    for (const poly *p = polys; p < polys + count; p++)
        for (size_t i = 0; i < p->count; i++)
            judge(v, (arb_srcptr)p->coefficients + i);
}

static bool accept_terms(UNUSED arena *a, const series_terms *s, long bits, UNUSED void *context)
{
    const size_t count = s->workspace->tape->output_count;
    verdict v;
    verdict_start(&v, bits);
    judge_polys(&v, s->terms, count * (s->order + 1));
    judge_polys(&v, s->sums, count);
    return verdict_finish(&v);
}

epi_status precise_terms(arena *a, const tape *t, const series_request *request, long bits,
                         series_terms *terms, epi_error *error)
{
    return refine(a, t, request, bits, accept_terms, NULL, terms, error);
}

typedef struct {
    const double *times;
    size_t count;
    double *values;
} evaluation;

static bool accept_values(arena *a, const series_terms *s, long bits, void *context)
{
    const evaluation *e = context;
    const workspace *w = s->workspace;
    const long precision = w->scalars->precision;
    arb_ptr time = ring_array(a, w->scalars, 1);
    arb_ptr value = ring_array(a, w->scalars, 1);
    arena *row = arena_child(a);
    bool good = true;
    for (size_t i = 0; i < e->count && good; i++) {
        arb_set_fmpq(time, rational_of_double(row, e->times[i]), precision);
        arena_clear(row);
        verdict v;
        verdict_start(&v, bits);
        for (size_t j = 0; j < w->tape->output_count; j++) {
            arb_zero(value);
            for (size_t power = poly_end(&s->sums[j]); power-- > 0;) {
                arb_mul(value, value, time, precision);
                arb_add(value, value, poly_coefficient(w->polys, &s->sums[j], power), precision);
            }
            judge(&v, value);
            e->values[i * w->tape->output_count + j] = ball_to_double(value);
        }
        good = verdict_finish(&v);
    }
    return good;
}

static const tape *compartments_only(arena *a, const tape *t)
{
    tape *view = NEW(a, tape, 1);
    *view = *t;
    view->nodes.count = t->rate_nodes;
    view->time = t->time < (int)t->rate_nodes ? t->time : NONE;
    view->output_count = t->state_count;
    view->outputs = NEW(a, linear, t->state_count);
    term *terms = NEW(a, term, t->state_count);
    for (size_t i = 0; i < t->state_count; i++) {
        terms[i] = (term){(int)i, CONSTANT_ONE};
        view->outputs[i] = (linear){CONSTANT_ZERO, 1, &terms[i]};
    }
    return view;
}

epi_status precise_values(arena *a, const tape *t, const series_request *request,
                          const double *times, size_t time_count, double *values, size_t *degree,
                          epi_error *error)
{
    evaluation e = {.times = times, .count = time_count};
    e.values = values;
    series_terms s;
    TRY(refine(a, compartments_only(a, t), request, DBL_MANT_DIG, accept_values, &e, &s, error));
    *degree = s.cut ? s.workspace->polys->degree : 0;
    return EPI_OK;
}

double ball_to_double(const arb_t x)
{
    return arb_contains_zero(x) ? 0 : arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

const char *ball_to_decimal(arena *a, const arb_t x, size_t digits)
{
    if (arb_contains_zero(x) || arf_cmpabs_2exp_si(arb_midref(x), -WIDEST_EXPONENT) < 0)
        return "0";
    if (arf_cmpabs_2exp_si(arb_midref(x), WIDEST_EXPONENT) > 0)
        return NULL;
    char *mantissa = NEW(a, char, digits + 8);
    char *laid = NEW(a, char, digits + 32);
    mpfr_t middle;
    mpfr_init2(middle, arf_bits(arb_midref(x)) + 2);
    arf_get_mpfr(middle, arb_midref(x), MPFR_RNDN);
    mpfr_exp_t exponent = 0;
    mpfr_get_str(mantissa, &exponent, 10, digits, middle, MPFR_RNDN);
    mpfr_clear(middle);
    const bool negative = mantissa[0] == '-';
    (void)number_lay_out(laid, negative, slice_of(mantissa + negative), exponent - 1);
    return laid;
}
