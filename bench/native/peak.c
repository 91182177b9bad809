/* Nothing but independent multiply-adds in the widest vectors: the core's peak rate. */
#include <stddef.h>

#ifdef __AVX512F__
enum { WIDTH = 8 };
#elif defined(__AVX__)
enum { WIDTH = 4 };
#else
enum { WIDTH = 2 };
#endif
enum { CHAINS = 12 };

typedef double vector __attribute__((vector_size(8 * WIDTH)));

/* Returns how many operations it did. `x` keeps the compiler from knowing or dropping them. */
__attribute__((visibility("default"))) double peak_run(size_t rounds, double *x);

double peak_run(size_t rounds, double *x)
{
    const vector factor = *x + (vector){0};
    vector chains[CHAINS];
    for (int i = 0; i < CHAINS; i++)
        chains[i] = factor + (double)i;
    for (size_t round = 0; round < rounds; round++)
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++)
            chains[i] = chains[i] * factor + factor;
    for (int i = 0; i < CHAINS; i++)
        for (int lane = 0; lane < WIDTH; lane++)
            *x += chains[i][lane];
    return 2.0 * WIDTH * CHAINS * (double)rounds;
}
