/* Warnings of what the data leave open about the estimates. */
#include "fit/fitter.h"

#include <math.h>

/* With columns of unit length, a singular value says how much of a change in the estimates the
 * others cannot make up for. Below the first limit they are tied however exact the data are. Below
 * the second they are tied if that leaves two of them vague: one that is still known well
 * is told apart from the rest. */
static const double ALWAYS_TIED = 1e-4;
static const double OFTEN_TIED = 0.05;
static const double VAGUE = 0.5; /* a standard error, relative to the estimate */
static const double TAKES_PART = 0.05;

static bool is_vague(const epi_estimate *e)
{
    return e->standard_error > VAGUE * fabs(e->value);
}

/* What stays as it is while x and y move by dx and dy. */
static const char *fixed_combination(arena *a, const epi_estimate *x, const epi_estimate *y,
                                     double dx, double dy)
{
    const double power = (dx / x->value) / (dy / y->value);
    if (fabs(fabs(power) - 1) < 1e-4)
        return power < 0 ? format(a, "their product, %s %s = %s", x->name, y->name,
                                  fit_numeral(x->value * y->value, 4).text)
                         : format(a, "their ratio, %s/%s = %s", x->name, y->name,
                                  fit_numeral(x->value / y->value, 4).text);
    const double weight = fabs(dy / dx);
    const double total = weight * x->value - copysign(1, dy / dx) * y->value;
    const numeral factor = fit_numeral(weight, 4);
    const bool plain = slice_is(slice_of(factor.text), "1");
    return format(a, "%s, %s%s%s %s %s = %s", dy / dx > 0 ? "a difference" : "a sum",
                  plain ? "" : factor.text, plain ? "" : " ", x->name, dy / dx > 0 ? "-" : "+",
                  y->name, fit_numeral(total, 4).text);
}

static void warn_of_tie(const fitter *f, const spectrum *s, size_t index, bool *told)
{
    const size_t n = f->landscape.size;
    const double *way = s->directions + index * n;
    index_list tied = {0};
    bool new = false;
    for (size_t k = 0; k < n; k++) {
        const bool unbounded =
            index >= n - f->fit->undetermined && f->fit->spread[index * n + k] != 0;
        if (s->lengths[k] == 0 || !(unbounded || fabs(way[k]) > TAKES_PART))
            continue;
        if (s->sigma[index] >= ALWAYS_TIED && !is_vague(&f->estimates[k]))
            continue;
        PUSH(f->arena, tied, (int)k);
        new |= !told[k];
    }
    if (tied.count < 2 || !new || !(s->sigma[index] < OFTEN_TIED))
        return;
    text names = {.arena = f->arena};
    for (size_t i = 0; i < tied.count; i++) {
        text_printf(&names, "%s%s", list_separator(i, tied.count),
                    f->estimates[tied.items[i]].name);
        told[tied.items[i]] = true;
    }
    const int x = tied.items[0];
    const int y = tied.items[1];
    FIT_WARN(f, "the data cannot tell %s apart: %s%s; take one of them out of --estimate",
             text_string(&names),
             tied.count == 2 ? "they fix only " : "the others make up for a change in one",
             tied.count == 2 ? fixed_combination(f->arena, &f->estimates[x], &f->estimates[y],
                                                 way[x] / s->lengths[x], way[y] / s->lengths[y])
                             : "");
}

/* A descent that ended far outside the intervals, and yet fits about as well. */
static void warn_of_rival(const fitter *f)
{
    for (size_t i = 0; i < f->rivals.count; i++) {
        const double *x = f->rivals.items[i];
        bool apart = false;
        text values = {.arena = f->arena};
        for (size_t k = 0; k < f->landscape.size; k++) {
            const epi_estimate *e = &f->estimates[k];
            apart |= fabs(x[k] - e->value) >
                     2 * f->fit->critical * e->standard_error + 1e-3 * fabs(e->value);
            text_printf(&values, "%s%s = %s", k > 0 ? ", " : "", e->name,
                        fit_numeral(x[k], 4).text);
        }
        if (apart) {
            FIT_WARN(f, "other values fit about as well, and the intervals leave them out: %s",
                     text_string(&values));
            return;
        }
    }
}

void fit_warn_of_estimates(const fitter *f, const spectrum *s)
{
    const size_t n = f->landscape.size;
    bool *told = NEW(f->arena, bool, n);
    bool tied = false;
    for (size_t index = n; index-- > 0;)
        warn_of_tie(f, s, index, told);
    for (size_t k = 0; k < n; k++) {
        const epi_estimate *e = &f->estimates[k];
        tied |= told[k];
        if (s->lengths[k] == 0)
            FIT_WARN(f, "%s has no effect on what is observed, so the data say nothing about it",
                     e->name);
        else if (e->on_bound)
            FIT_WARN(f, "%s lies on its %s bound, %s, so its standard error is only a guide",
                     e->name, e->value == f->landscape.low[k] ? "lower" : "upper",
                     number_shortest(e->value).text);
        else if (f->best.fading[k])
            FIT_WARN(f, "the data set no upper limit to %s: any larger value fits as well",
                     e->name);
        else if (!told[k] && f->landscape.low[k] >= 0 && e->standard_error > e->value)
            FIT_WARN(f, "the data say little about %s: its standard error exceeds it", e->name);
    }
    if (!tied)
        warn_of_rival(f);
    if (f->fit->values.starts >= 8 && f->fit->values.starts_agreeing == 1)
        FIT_WARN(f,
                 "only one of %zu starts found this optimum; more --starts may find a better one",
                 f->fit->values.starts);
}
