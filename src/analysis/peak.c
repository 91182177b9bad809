/* Around a high point of the grid, the function is replaced by the polynomial through ten points.
 * Where the differences say that this is not accurate, as at a switch or a sharp peak, the two
 * intervals beside the point get a finer grid, and so on. */
#include "analysis/peak.h"

#include "analysis/even.h"

#include <math.h>

/* Seven grids, each 32 times as fine, bring the spacing near to the rounding error of a time. */
enum { POINTS = 10, MOST_REFINEMENTS = 7, BISECTIONS = 40 };

/* The last differences, relative to the values. A smooth function is then matched some hundred
 * times better, and one with a corner about that well. */
static const double SMOOTH = 1e-7;

/* Heights that differ by less than this share are a tie. It keeps noise from being searched. */
static const double TIE = 1e-9;

static double value_at(const peak_grid *g, size_t i)
{
    return g->values[i * g->stride];
}

static size_t before(size_t i)
{
    return i > 0 ? i - 1 : i;
}

static size_t after(const peak_grid *g, size_t i)
{
    return i + 1 < g->count ? i + 1 : i;
}

static size_t highest_point(const peak_grid *g)
{
    size_t best = 0;
    double highest = value_at(g, 0);
    for (size_t i = 1; i < g->count; i++) {
        if (value_at(g, i) > highest) {
            highest = value_at(g, i);
            best = i;
        }
    }
    return best;
}

/* Newton's form, p(s) = Σ c[k] s (s - 1) … (s - k + 1), with c[k] = Δ^k y / k! and s counted in
 * intervals from `first`. Returns whether it can be trusted. Two differences are tested, because a
 * corner can lie just where one of them vanishes. */
static bool interpolate(const peak_grid *g, size_t first, double c[POINTS])
{
    double size = 0;
    for (size_t i = 0; i < POINTS; i++) {
        c[i] = value_at(g, first + i);
        size = fmax(size, fabs(c[i]));
    }
    for (size_t k = 1; k < POINTS; k++)
        for (size_t i = POINTS - 1; i >= k; i--)
            c[i] -= c[i - 1];
    const bool smooth = fmax(fabs(c[POINTS - 2]), fabs(c[POINTS - 1])) <= SMOOTH * size;
    double factorial = 1;
    for (size_t k = 1; k < POINTS; k++) {
        factorial *= (double)k;
        c[k] /= factorial;
    }
    return smooth;
}

typedef struct {
    double value, slope;
} tangent;

static tangent tangent_at(const double c[POINTS], double s)
{
    tangent p = {0, 0};
    for (int k = POINTS - 1; k >= 0; k--)
        p = (tangent){p.value * (s - k) + c[k], p.slope * (s - k) + p.value};
    return p;
}

/* The top of the polynomial beside point i, or that point if it is no lower. */
static peak climb(const peak_grid *g, size_t i, size_t first, const double c[POINTS])
{
    const bool rises = tangent_at(c, (double)(i - first)).slope > 0;
    double low = (double)((rises ? i : before(i)) - first);
    double high = (double)((rises ? after(g, i) : i) - first);
    const peak point = {value_at(g, i), g->times[i]};
    if (low == high)
        return point;
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        *(tangent_at(c, middle).slope > 0 ? &low : &high) = middle;
    }
    const double spacing = (g->times[g->count - 1] - g->times[0]) / (double)(g->count - 1);
    const peak top = {tangent_at(c, low).value, g->times[first] + low * spacing};
    return top.height > point.height ? top : point;
}

static epi_status refine(const peak_grid *g, size_t i, peak_probe probe, int depth, peak *top,
                         epi_error *error)
{
    const size_t centred = i > POINTS / 2 ? i - POINTS / 2 : 0;
    const size_t first = centred + POINTS < g->count ? centred : g->count - POINTS;
    double c[POINTS];
    const bool smooth = interpolate(g, first, c);
    *top = smooth ? climb(g, i, first, c) : (peak){value_at(g, i), g->times[i]};
    if (smooth || depth == MOST_REFINEMENTS)
        return EPI_OK;
    double times[PEAK_FINE_POINTS];
    double values[PEAK_FINE_POINTS];
    even_times(times, PEAK_FINE_POINTS, g->times[before(i)], g->times[after(g, i)]);
    TRY(probe.evaluate(probe.context, times, values, error));
    const peak_grid fine = {times, values, PEAK_FINE_POINTS, 1};
    return refine(&fine, highest_point(&fine), probe, depth + 1, top, error);
}

/* Of two waves, the higher may have the lower points on the grid. A concave top rises above its
 * highest point by no more than that point rises above its lower neighbour. */
static bool may_exceed(const peak_grid *g, size_t i, double height)
{
    const double y = value_at(g, i);
    const double left = value_at(g, before(i));
    const double right = value_at(g, after(g, i));
    return y >= left && y >= right && 2 * y - (left < right ? left : right) > height;
}

epi_status peak_find(const peak_grid *g, peak_probe probe, peak *highest, epi_error *error)
{
    const size_t best = highest_point(g);
    TRY(refine(g, best, probe, 0, highest, error));
    for (size_t i = 0; i < g->count; i++) {
        const double to_beat = highest->height + TIE * fabs(highest->height);
        if (i == best || !may_exceed(g, i, to_beat))
            continue;
        peak rival;
        TRY(refine(g, i, probe, 0, &rival, error));
        *highest = rival.height > to_beat ? rival : *highest;
    }
    return EPI_OK;
}
