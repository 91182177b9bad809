/* The spectral radius of K = F V⁻¹ as a formula. K falls into blocks of types that infect each
 * other, and R0 is the largest of their radii. A block has a formula if its characteristic
 * polynomial falls into factors that are linear or quadratic in some power of the eigenvalue. */
#include "dynamics/symbolic_point.h"

#include <math.h>
#include <string.h>

enum { LARGEST_BLOCK = 8, LONGEST_FORMULA = 400 };

typedef struct {
    symbolic_point *point;
    ratios *ratios;
    size_t size;
    const ratio *F, *inverse; /* of V */
    ratio *K;
} matrices;

typedef struct {
    const expr *formula; /* or NULL */
    double value;
} root;

/* Gauss-Jordan. V is an M-matrix, so its diagonal serves for pivots. */
static const ratio *inverse_of(ratios *r, const ratio *V, size_t m)
{
    ratio *x = memcpy(NEW(r->arena, ratio, m * m), V, m * m * sizeof *V);
    for (size_t k = 0; k < m; k++) {
        const ratio pivot = x[k * m + k];
        x[k * m + k] = r->one;
        for (size_t j = 0; j < m; j++)
            x[k * m + j] = ratio_divide(r, x[k * m + j], pivot);
        for (size_t i = 0; i < m; i++) {
            const ratio multiple = x[i * m + k];
            if (i == k || ratio_is_zero(multiple))
                continue;
            x[i * m + k] = r->zero;
            for (size_t j = 0; j < m; j++)
                x[i * m + j] =
                    ratio_subtract(r, x[i * m + j], ratio_multiply(r, multiple, x[k * m + j]));
        }
    }
    return x;
}

static ratio *matrix_product(ratios *r, const ratio *x, const ratio *y, size_t m)
{
    ratio *z = NEW(r->arena, ratio, m * m);
    for (size_t i = 0; i < m * m; i++) {
        z[i] = r->zero;
        for (size_t k = 0; k < m; k++)
            z[i] = ratio_add(r, z[i], ratio_multiply(r, x[i / m * m + k], y[k * m + i % m]));
    }
    return z;
}

/* The trace of part of K, and in `routes` what each infectious compartment adds to it. */
static ratio trace_of(const matrices *s, const int *types, size_t count, ratio_list *routes)
{
    ratios *r = s->ratios;
    ratio trace = r->zero;
    for (size_t k = 0; k < s->size; k++) {
        ratio route = r->zero;
        for (const int *i = types; i < types + count; i++)
            route = ratio_add(r, route,
                              ratio_multiply(r, s->F[(size_t)*i * s->size + k],
                                             s->inverse[k * s->size + (size_t)*i]));
        PUSH(r->arena, *routes, route);
        trace = ratio_add(r, trace, route);
    }
    return trace;
}

static const expr *spell_trace(const matrices *s, const int *types, size_t count)
{
    ratio_list routes = {0};
    const ratio trace = trace_of(s, types, count, &routes);
    return spell_by_parts(s->point->results, s->ratios, trace, routes);
}

static const expr *squared(arena *a, const expr *x)
{
    return expr_of_pair(a, EXPR_POWER, x, expr_of_ratio(a, 2, 1), false);
}

/* (b + √(d² + 4 c))/2 */
static const expr *quadratic_formula(arena *a, const expr *b, const expr *d, const expr *c)
{
    const expr *four = expr_times(a, expr_of_ratio(a, 4, 1), c);
    const expr *radical =
        expr_of_call(a, FN_SQRT, expr_of_pair(a, EXPR_SUM, squared(a, d), four, false));
    return expr_of_pair(a, EXPR_PRODUCT, expr_of_pair(a, EXPR_SUM, b, radical, false),
                        expr_of_ratio(a, 2, 1), true);
}

/* The largest root of a factor μ - b or μ² - b μ - c, where μ is a power of the eigenvalue. */
static root root_of_factor(const matrices *s, const polynomial *p, ratio_list routes,
                           ratio_list loops)
{
    ratios *r = s->ratios;
    arena *a = s->point->results;
    const size_t index = s->point->eigenvalue;
    const long degree = polynomial_degree(r, p, index);
    long power = degree;
    for (long k = 1; k < degree; k++)
        if (!ratio_is_zero(polynomial_coefficient(r, p, index, k)))
            power = (long)n_gcd((ulong)power, (ulong)k);
    if (degree > 2 * power)
        return (root){0};
    const ratio lead = ratio_subtract(r, r->zero, polynomial_coefficient(r, p, index, degree));
    const ratio b = ratio_divide(r, polynomial_coefficient(r, p, index, degree - power), lead);
    root x = {spell_by_parts(a, r, b, power == 1 ? routes : loops), ratio_value(r, b)};
    if (degree == 2 * power) {
        const ratio c = ratio_divide(r, polynomial_coefficient(r, p, index, 0), lead);
        x = (root){quadratic_formula(a, x.formula, x.formula, spell_by_parts(a, r, c, loops)),
                   (x.value + sqrt(x.value * x.value + 4 * ratio_value(r, c))) / 2};
    }
    if (power > 1)
        x = (root){power == 2 ? expr_of_call(a, FN_SQRT, x.formula)
                              : expr_of_pair(a, EXPR_POWER, x.formula,
                                             expr_of_ratio(a, 1, (unsigned long)power), false),
                   pow(x.value, 1 / (double)power)};
    return x;
}

/* By Faddeev and LeVerrier: M ← B (M + c), with c = -tr(M)/k. */
static const polynomial *characteristic(const matrices *s, const ratio *B, size_t n)
{
    ratios *r = s->ratios;
    const ratio eigenvalue = ratio_of_variable(r, s->point->eigenvalue);
    ratio *M = memcpy(NEW(r->arena, ratio, n * n), B, n * n * sizeof *B);
    ratio p = r->one;
    for (size_t k = 1; k <= n; k++) {
        ratio c = r->zero;
        for (size_t i = 0; i < n; i++)
            c = ratio_subtract(r, c, M[i * n + i]);
        c = ratio_divide(r, c, ratio_of_integer(r, (long)k));
        p = ratio_add(r, ratio_multiply(r, p, eigenvalue), c);
        for (size_t i = 0; i < n; i++)
            M[i * n + i] = ratio_add(r, M[i * n + i], c);
        M = k < n ? matrix_product(r, B, M, n) : M;
    }
    return p.above;
}

static root root_of_polynomial(const matrices *s, const ratio *B, size_t n, ratio_list routes)
{
    ratios *r = s->ratios;
    ratio_list loops = {0};
    for (size_t i = 0; i < n; i++)
        for (size_t k = 0; k < i; k++)
            PUSH(r->arena, loops, ratio_multiply(r, B[i * n + k], B[k * n + i]));
    const fmpz_mpoly_factor_struct *f = polynomial_factors(r, characteristic(s, B, n));
    root best = {NULL, -INFINITY};
    for (const polynomial *p = f->poly; p < f->poly + f->num; p++) {
        if (p->length == 1 || polynomial_degree(r, p, s->point->eigenvalue) == 0)
            continue;
        const root x = root_of_factor(s, p, routes, loops);
        if (!x.formula)
            return x;
        best = x.value > best.value ? x : best;
    }
    return best;
}

static root radius_of_block(const matrices *s, index_list types)
{
    ratios *r = s->ratios;
    arena *a = s->point->results;
    const size_t n = types.count;
    ratio *B = NEW(r->arena, ratio, n * n);
    for (size_t i = 0; i < n * n; i++)
        B[i] = s->K[(size_t)types.items[i / n] * s->size + (size_t)types.items[i % n]];
    bool rank_one = !ratio_is_zero(B[0]);
    for (size_t i = n; i < n * n && rank_one; i++)
        rank_one = ratios_equal(r, ratio_multiply(r, B[i], B[0]),
                                ratio_multiply(r, B[i / n * n], B[i % n]));
    ratio_list routes = {0};
    const ratio trace = trace_of(s, types.items, n, &routes);
    if (rank_one)
        return (root){spell_by_parts(a, r, trace, routes), ratio_value(r, trace)};
    if (n > 2 || ratio_is_zero(B[0]) || ratio_is_zero(B[3]))
        return n <= LARGEST_BLOCK ? root_of_polynomial(s, B, n, routes) : (root){0};
    const expr *first = spell_trace(s, types.items, 1);
    const expr *second = spell_trace(s, types.items + 1, 1);
    const ratio loop = ratio_multiply(r, B[1], B[2]);
    const double x = ratio_value(r, B[0]);
    const double y = ratio_value(r, B[3]);
    return (root){quadratic_formula(a, expr_of_pair(a, EXPR_SUM, first, second, false),
                                    expr_of_pair(a, EXPR_SUM, first, second, true),
                                    spell(a, r, loop)),
                  (x + y + sqrt((x - y) * (x - y) + 4 * ratio_value(r, loop))) / 2};
}

/* Whether type k leads to type i, at [i][k], by Warshall's algorithm. */
static const bool *find_paths(const matrices *s)
{
    const size_t m = s->size;
    bool *leads = NEW(s->ratios->arena, bool, m *m);
    for (size_t i = 0; i < m * m; i++)
        leads[i] = !ratio_is_zero(s->K[i]);
    for (size_t k = 0; k < m; k++)
        for (size_t i = 0; i < m * m; i++)
            leads[i] |= leads[i / m * m + k] && leads[k * m + i % m];
    return leads;
}

void find_radius_formula(symbolic_point *p, const ratio *F, const ratio *V, closed_forms *forms)
{
    ratios *r = p->ratios;
    arena *a = p->results;
    const index_list infected = p->dynamics->epidemic.infected;
    const size_t m = infected.count;
    matrices s = {p, r, m, F, inverse_of(r, V, m)};
    s.K = matrix_product(r, F, s.inverse, m);
    const bool *leads = find_paths(&s);
    closed_forms found = *forms;
    for (size_t i = 0; i < m; i++) {
        index_list types = {0};
        cycle c = {0};
        for (size_t k = 0; k < m; k++) {
            if (leads[i * m + k] && leads[k * m + i]) {
                PUSH(r->arena, types, (int)k);
                PUSH(a, c.entries, infected.items[k]);
            }
        }
        if (types.count == 0 || types.items[0] != (int)i)
            continue;
        const root x = radius_of_block(&s, types);
        if (!x.formula)
            return;
        PUSH(a, found.cycles, (cycle){c.entries, x.formula, x.value});
        expr *larger = found.R0 ? expr_of_pair(a, EXPR_SWITCH, found.R0, x.formula, false) : NULL;
        if (larger)
            larger->choice = SWITCH_MAX;
        found.R0 = larger ? larger : x.formula;
    }
    found.R0 = found.R0 ? found.R0 : expr_of_ratio(a, 0, 1);
    if (!r->spent && expr_length(found.R0) <= LONGEST_FORMULA)
        *forms = found;
}
