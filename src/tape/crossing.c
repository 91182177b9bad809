/* In Bernstein's basis a polynomial lies between its smallest and largest coefficient, and has no
 * more roots than they have changes of sign. So halve the interval until one change is left. */
#include "tape/crossing.h"

#include <math.h>

enum { DEEPEST = 48 };

typedef struct {
    double b[HIGHEST_CROSSING_DEGREE + 1];
} bernstein;

/* Newton's method, kept inside a bracket around the one root. */
static double refine(const double *c, size_t degree, double low, double high)
{
    double x = (low + high) / 2;
    for (int i = 0; i < 200; i++) {
        double value = c[degree];
        double slope = 0;
        for (size_t k = degree; k-- > 0;) {
            slope = slope * x + value;
            value = value * x + c[k];
        }
        *(value < 0 ? &high : &low) = x;
        const double newton = x - value / slope;
        if (fabs(newton - x) <= 0x1p-52 * x)
            return x;
        x = newton > low && newton < high ? newton : (low + high) / 2;
        if (x == low || x == high)
            break;
    }
    return x;
}

static bool search(const double *c, size_t degree, const bernstein *p, double low, double width,
                   int depth, double *x)
{
    int changes = 0;
    for (size_t i = 1; i <= degree; i++)
        changes += (p->b[i] < 0) != (p->b[i - 1] < 0);
    if (p->b[0] < 0 || changes == 1 || (depth == DEEPEST && p->b[degree] < 0)) {
        *x = p->b[0] < 0 ? low : refine(c, degree, low, low + width);
        return true;
    }
    if (changes == 0 || depth == DEEPEST)
        return false;

    bernstein left; /* de Casteljau */
    bernstein right = *p;
    for (size_t i = 0; i <= degree; i++) {
        left.b[i] = right.b[0];
        for (size_t k = 0; k + i < degree; k++)
            right.b[k] = (right.b[k] + right.b[k + 1]) / 2;
    }
    return search(c, degree, &left, low, width / 2, depth + 1, x) ||
           search(c, degree, &right, low + width / 2, width / 2, depth + 1, x);
}

bool first_crossing(const double *c, size_t degree, double *x)
{
    /* A root at 0 is divided out, so that the first term that is left decides. */
    for (bool at_root = c[0] <= 0; at_root; at_root = c[0] == 0) {
        if (degree == 0)
            return false;
        c++;
        degree--;
    }
    bernstein p;
    double binomial = 1;
    for (size_t k = 0; k <= degree; k++) {
        if (!isfinite(c[k]))
            return false;
        p.b[k] = c[k] / binomial;
        binomial *= (double)(degree - k) / (double)(k + 1);
    }
    for (size_t i = 1; i <= degree; i++)
        for (size_t k = degree; k >= i; k--)
            p.b[k] += p.b[k - 1];
    return search(c, degree, &p, 0, 1, 0, x);
}

/* From zero it goes the way of its first term that is more than error. */
static bool leaves_zero(const double *c, size_t degree, double band, int *side)
{
    for (size_t k = 0; k <= degree && *side == 0; k++)
        *side = fabs(c[k]) > band ? (c[k] > 0) - (c[k] < 0) : 0;
    return *side != 0;
}

bool leaves_side(double *c, size_t degree, crossing_margins margins, int *side, double *x)
{
    *x = 0;
    if (*side == 0)
        return leaves_zero(c, degree, margins.band, side);
    double end = 0;
    double slope = 0;
    for (size_t k = 0; k <= degree; k++) {
        c[k] *= *side;
        end += c[k];
        slope += (double)k * c[k];
    }
    const double start = c[0];
    c[0] += margins.band;
    double past = 0;
    const bool passes = c[0] < 0 || first_crossing(c, degree, &past);
    c[0] = start;
    /* Falling straight at zero is another thing than nearing it for ever. */
    const bool arrives =
        slope < 0 && start - end > 1000 * margins.band && end <= -slope * margins.close;
    if (!passes && !arrives)
        return false;
    if (start < -margins.band || !first_crossing(c, degree, x))
        *x = passes ? past : 1;
    *side = -*side;
    return true;
}
