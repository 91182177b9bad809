/* Vectors of WIDTH doubles, in blocks of VECTORS. Every instruction works on a whole block, which
 * hides the latency of the arithmetic and the cost of the dispatch. Only the few functions here
 * that compilers do not get right by themselves know the instruction set. */
#ifndef TAYLOR_LANES_VECTOR_H
#define TAYLOR_LANES_VECTOR_H

#include <stdint.h>

#ifdef __SSE2__
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

enum { LANES = WIDTH * VECTORS };

typedef double vector __attribute__((vector_size(8 * WIDTH)));
typedef uint64_t vector_bits __attribute__((vector_size(8 * WIDTH)));

typedef union {
    vector v[VECTORS];
    double lane[LANES];
} block;

typedef uint32_t lane_set; /* a bit for each lane */

#define EACH_VECTOR(u) _Pragma("GCC unroll 8") for (int(u) = 0; (u) < VECTORS; (u)++)
#define EACH_LANE_IN(l, set)                                                                       \
    for (lane_set left_ = (set), (l) = 0; left_ && ((l) = (lane_set)__builtin_ctz(left_), 1);      \
         left_ &= left_ - 1)

INLINE vector splat(double x)
{
    return x - (vector){0};
}

INLINE vector magnitude(vector x)
{
    return (vector)((vector_bits)x & (UINT64_MAX >> 1));
}

/* `value` where x < y, and 0 elsewhere. */
INLINE vector where_less(vector x, vector y, vector value)
{
    return (vector)((vector_bits)(x < y) & (vector_bits)value);
}

/* NOLINTBEGIN(portability-simd-intrinsics) */
INLINE vector smaller(vector x, vector y)
{
#if WIDTH == 8
    return _mm512_min_pd(x, y);
#elif WIDTH == 4
    return _mm256_min_pd(x, y);
#elif defined(__SSE2__)
    return _mm_min_pd(x, y);
#else
    return (vector){x[0] < y[0] ? x[0] : y[0], x[1] < y[1] ? x[1] : y[1]};
#endif
}

INLINE vector larger(vector x, vector y)
{
#if WIDTH == 8
    return _mm512_max_pd(x, y);
#elif WIDTH == 4
    return _mm256_max_pd(x, y);
#elif defined(__SSE2__)
    return _mm_max_pd(x, y);
#else
    return (vector){x[0] > y[0] ? x[0] : y[0], x[1] > y[1] ? x[1] : y[1]};
#endif
}

/* The lanes of vector u of a block in which x < y. NaN is less than nothing. */
INLINE lane_set lanes_less(int u, vector x, vector y)
{
#if WIDTH == 8
    const lane_set bits = _mm512_cmp_pd_mask(x, y, _CMP_LT_OQ);
#elif WIDTH == 4
    const lane_set bits = (lane_set)_mm256_movemask_pd((vector)(x < y));
#elif defined(__SSE2__)
    const lane_set bits = (lane_set)_mm_movemask_pd((vector)(x < y));
#else
    const lane_set bits = (lane_set)(x[0] < y[0]) | (lane_set)(x[1] < y[1]) << 1;
#endif
    return bits << (u * WIDTH);
}
/* NOLINTEND(portability-simd-intrinsics) */

/* The bits of a double are its base-2 logarithm, joined by straight lines between the powers of
 * two. That is right to 0.09, which is ample for choosing a step and needs no division or pow. */

/* log2|x| in units of 2^-40, plus a constant: only differences of these mean anything. */
INLINE vector rough_log(vector x)
{
    return (vector)((vector_bits)magnitude(x) >> 12 | UINT64_C(0x4330000000000000));
}

/* The inverse, for such a difference. It saturates near 2^-1000 and 2^1000. */
INLINE vector rough_exp(vector difference)
{
    const double limit = 1000 * 0x1p40;
    const vector clamped = smaller(larger(difference, splat(-limit)), splat(limit));
    return (vector)((vector_bits)(clamped + (0x1p52 + 1023 * 0x1p40)) << 12);
}

#endif
