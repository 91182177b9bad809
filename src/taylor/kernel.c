#include "taylor/kernel.h"

#include <string.h>

static bool runs_here(const kernel *k)
{
#ifdef __x86_64__
    if (k == &avx512_kernel &&
        !(__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")))
        return false;
    if (k == &avx2_kernel && !(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")))
        return false;
#endif
    return k->integrate != NULL;
}

epi_status kernel_choose(arena *a, const char *name, const kernel **chosen, epi_error *error)
{
    static const kernel *const best_first[] = {&avx512_kernel, &avx2_kernel, &portable_kernel};
    for (size_t i = 0; i < COUNT_OF(best_first); i++) {
        *chosen = best_first[i];
        if (name ? strcmp(name, (*chosen)->name) != 0 : !runs_here(*chosen))
            continue;
        if (!runs_here(*chosen))
            return FAIL(error, EPI_BAD_INPUT, "this processor cannot run the %s kernel", name);
        return EPI_OK;
    }
    return FAIL(error, EPI_BAD_INPUT, "there is no kernel '%s'; choose avx512, avx2 or portable",
                excerpt(a, slice_of(name ? name : "")));
}

typedef struct {
    const tape *tape;
    bool started;
    trajectory result;
} single_run;

static bool next_single(void *context, size_t *run, double *constants)
{
    single_run *s = context;
    if (s->started)
        return false;
    s->started = true;
    *run = 0;
    (void)constants_update(&s->tape->constants, NULL, constants);
    return true;
}

/* No run follows, so the lane's buffers stay as they are. */
static void keep_single(void *context, UNUSED size_t run, const trajectory *result)
{
    ((single_run *)context)->result = *result;
}

trajectory taylor_solve(arena *a, const program *p)
{
    single_run s = {.tape = p->tape};
    narrow_kernel.integrate(a, p, &(run_feed){next_single, keep_single, &s, p->problem.watchdog});
    return s.result;
}
