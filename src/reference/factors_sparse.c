/* Sparse elimination by KLU, for large models. With the blocks of tape/jacobian.h it solves
 *
 *     (1 - γ A) x - γ B w = b,    -C x + (1 - D) w = 0.
 *
 * The pivots are the diagonal, in an order chosen once. Choosing them by size would pick the row of
 * a total early and fill the factors, and would depend on the units. The diagonal serves because
 * every pivot tends to 1 with γ, and a step whose iteration fails is tried again shorter.
 * Digits are lost where a step is long beside a growing mode, as accuracy seldom allows. */
#include "reference/factors.h"

#include <limits.h>
#include <string.h>
#include <suitesparse/klu.h>

/* Stored by rows, each with its diagonal first. KLU reads columns, so it factors the transpose. */
typedef struct {
    const jacobian *jacobian;
    int *starts, *columns;
    double *values;
    double *unknowns; /* x, then w */
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
} sparse;

static void release(void *object)
{
    sparse *s = object;
    klu_free_numeric(&s->numeric, &s->common);
    klu_free_symbolic(&s->symbolic, &s->common);
}

static void assemble(sparse *s, double gamma)
{
    const jacobian *j = s->jacobian;
    int next = 0;
    for (size_t i = 0; i < j->size; i++) {
        const double scale = i < j->state_count ? -gamma : -1;
        const int diagonal = next++;
        s->columns[diagonal] = (int)i;
        s->values[diagonal] = 1;
        for (size_t e = j->rows[i].start; e < j->rows[i].end; e++) {
            if (j->columns[e] == (int)i) {
                s->values[diagonal] += scale * j->values[e];
            } else {
                s->columns[next] = j->columns[e];
                s->values[next++] = scale * j->values[e];
            }
        }
        s->starts[i + 1] = next;
    }
}

/* Factors the identity matrix in the pattern of the system, which fixes the pivots and takes the
 * memory. KLU's search for a block triangular form keeps a diagonal that is stored first. */
static bool choose_pivots(sparse *s)
{
    const int size = (int)s->jacobian->size;
    assemble(s, 0);
    memset(s->values, 0, (size_t)s->starts[size] * sizeof *s->values);
    for (int i = 0; i < size; i++)
        s->values[s->starts[i]] = 1;
    s->common.scale = 0;
    s->symbolic = klu_analyze(size, s->starts, s->columns, &s->common);
    if (s->symbolic)
        s->numeric = klu_factor(s->starts, s->columns, s->values, s->symbolic, &s->common);
    return s->numeric != NULL;
}

static void *start(arena *a, jacobian *j)
{
    size_t entries = j->size;
    for (size_t i = 0; i < j->size; i++)
        entries += j->rows[i].end - j->rows[i].start;
    if (entries > INT_MAX)
        return NULL;
    sparse *s = NEW(a, sparse, 1);
    *s = (sparse){.jacobian = j,
                  .starts = NEW(a, int, j->size + 1),
                  .columns = NEW(a, int, entries),
                  .values = NEW(a, double, entries),
                  .unknowns = NEW(a, double, j->size)};
    klu_defaults(&s->common);
    arena_defer(a, release, s);
    return choose_pivots(s) ? s : NULL;
}

/* klu_refactor() passes over a zero pivot in a block of one row; klu_rcond() sees them all. */
static bool factor(void *factors, double gamma)
{
    sparse *s = factors;
    assemble(s, gamma);
    return klu_refactor(s->starts, s->columns, s->values, s->symbolic, s->numeric, &s->common) &&
           klu_rcond(s->symbolic, s->numeric, &s->common) && s->common.status == KLU_OK;
}

static void solve(void *factors, double *b)
{
    sparse *s = factors;
    const size_t n = s->jacobian->state_count;
    const size_t size = s->jacobian->size;
    memcpy(s->unknowns, b, n * sizeof *b);
    memset(s->unknowns + n, 0, (size - n) * sizeof *b);
    klu_tsolve(s->symbolic, s->numeric, (int)size, 1, s->unknowns, &s->common);
    memcpy(b, s->unknowns, n * sizeof *b);
}

const factor_family sparse_factors = {start, factor, solve};
