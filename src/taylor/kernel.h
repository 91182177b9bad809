/* The adaptive Taylor integrator: the DTM series, restarted at every step.
 *
 * A kernel advances many runs at once, one in each vector lane. Every lane has its own time and
 * step, and takes the next run as soon as it is done. No lane's arithmetic depends on another's, so
 * a run gives the same bits wherever it lands. The source is in lanes/; each kernel_*.c builds it
 * for one instruction set. */
#ifndef TAYLOR_KERNEL_H
#define TAYLOR_KERNEL_H

#include "taylor/program.h"

typedef struct {
    /* Names the next run and brings `constants` up to date for it. False when there is none. */
    bool (*next)(void *context, size_t *run, double *constants);
    /* The trajectory lasts until this returns. */
    void (*done)(void *context, size_t run, const trajectory *result);
    void *context;
    watchdog watchdog;
} run_feed;

typedef struct {
    const char *name;
    size_t lanes;
    /* Works until the feed is empty. NULL where the build has no such kernel. */
    void (*integrate)(arena *a, const program *p, const run_feed *feed);
} kernel;

extern const kernel avx512_kernel, avx2_kernel, portable_kernel, narrow_kernel;

/* The kernel of that name, or for NULL the best that this processor runs. */
epi_status kernel_choose(arena *a, const char *name, const kernel **chosen, epi_error *error);

/* One run of a tape without inputs. */
trajectory taylor_solve(arena *a, const program *p);

#endif
