/* Forward differentiation: the gradient of a node is Σ partial × gradient over its operands. */
#include "tape/jacobian.h"

#include <math.h>
#include <string.h>

/* A node with a longer gradient becomes an unknown. So one operand adds at most this many entries
 * to a row, which bounds time and space by the length of the tape. */
enum { WIDEST_GRADIENT = 8 };

typedef struct {
    int node;
    double value;
} partial;

struct jacobian_work {
    index_list nodes;        /* those whose gradients the rates need, in order */
    jacobian_row *computed;  /* by node: its gradient in earlier unknowns */
    jacobian_row *gradients; /* by node: the same, but a single 1 if it is an unknown itself */
    partial *partials;       /* of one node or rate */
    double *sums;            /* by unknown; zero between calls */
};

static size_t sum_partials(const point *p, const linear *sum, partial *out)
{
    for (size_t i = 0; i < sum->count; i++)
        out[i] = (partial){sum->terms[i].node, p->constants[sum->terms[i].coefficient]};
    return sum->count;
}

/* The tape has the slope of w = u^c as c w/u, which is 0/0 at u = 0. */
static double chain_slope(const point *p, const node *n)
{
    if (p->values[n->a] != 0 || (n->op == OP_FUNCTION && n->function != FN_SQRT))
        return p->values[n->b];
    const double c = n->op == OP_POWER ? p->constants[n->exponent] : 0.5;
    return c == 0 ? 0 : c * pow(0, c - 1);
}

/* The derivative of a node in each operand; returns how many. Which operands are listed must not
 * depend on the point, since they make the pattern. */
static size_t node_partials(const point *p, int index, partial *out)
{
    const node *n = &p->tape->nodes.items[index];
    const double *v = p->values;
    switch (n->op) {
    case OP_STATE:
    case OP_TIME:
        break;
    case OP_LINEAR:
        return sum_partials(p, &n->sum, out);
    case OP_PRODUCT:
        out[0] = (partial){n->a, v[n->b]};
        out[1] = (partial){n->b, v[n->a]};
        return 2;
    case OP_GATE:
        out[0] = (partial){n->a, p->constants[n->condition] != 0};
        return 1;
    case OP_QUOTIENT:
        if (n->logistic_slope > 0) {
            out[0] = (partial){n->logistic_argument, v[n->logistic_slope]};
            return 1;
        }
        out[0] = (partial){n->a, 1 / v[n->b]};
        out[1] = (partial){n->b, -v[index] / v[n->b]};
        return 2;
    case OP_FUNCTION:
    case OP_POWER:
        out[0] = (partial){n->a, chain_slope(p, n)};
        return 1;
    }
    return 0;
}

/* A jacobian while its pattern grows. */
typedef struct {
    arena *arena;
    jacobian_work *work;
    index_list columns;
    VEC(jacobian_row) rows;
    size_t *listed; /* by unknown: one past its latest entry */
} pattern;

static size_t most_partials(const tape *t)
{
    size_t most = 2;
    for (size_t i = 0; i < t->rate_nodes; i++)
        if (t->nodes.items[i].op == OP_LINEAR && t->nodes.items[i].sum.count > most)
            most = t->nodes.items[i].sum.count;
    for (size_t i = 0; i < t->state_count; i++)
        if (t->rates[i].count > most)
            most = t->rates[i].count;
    return most;
}

/* Leaves out what serves only as a slope, and what depends on no compartment. */
static index_list needed_nodes(arena *a, const point *p, partial *partials)
{
    const tape *t = p->tape;
    bool *needed = NEW(a, bool, t->rate_nodes);
    for (size_t i = 0; i < t->state_count; i++)
        for (size_t k = 0; k < t->rates[i].count; k++)
            needed[t->rates[i].terms[k].node] = true;
    for (size_t i = t->rate_nodes; i-- > t->state_count;)
        for (size_t k = needed[i] ? node_partials(p, (int)i, partials) : 0; k-- > 0;)
            needed[partials[k].node] = true;
    index_list nodes = {0};
    for (size_t i = t->state_count; i < t->rate_nodes; i++)
        if (needed[i] && t->nodes.items[i].holds_state)
            PUSH(a, nodes, (int)i);
    return nodes;
}

/* A new row with the columns of the first `count` partials' gradients. */
static jacobian_row merge_columns(pattern *s, size_t count)
{
    const size_t start = s->columns.count;
    for (size_t i = 0; i < count; i++) {
        const jacobian_row gradient = s->work->gradients[s->work->partials[i].node];
        for (size_t e = gradient.start; e < gradient.end; e++) {
            const int column = s->columns.items[e];
            if (s->listed[column] <= start) {
                PUSH(s->arena, s->columns, column);
                s->listed[column] = s->columns.count;
            }
        }
    }
    return (jacobian_row){start, s->columns.count};
}

/* Returns the gradient of the new unknown. */
static jacobian_row add_unknown(pattern *s, jacobian_row row)
{
    PUSH(s->arena, s->columns, (int)s->rows.count);
    PUSH(s->arena, s->rows, row);
    return (jacobian_row){s->columns.count - 1, s->columns.count};
}

static void find_pattern(pattern *s, const point *p)
{
    const tape *t = p->tape;
    jacobian_work *w = s->work;
    for (size_t i = 0; i < t->state_count; i++)
        w->gradients[i] = add_unknown(s, (jacobian_row){0});
    for (size_t i = 0; i < w->nodes.count; i++) {
        const int index = w->nodes.items[i];
        const jacobian_row row = merge_columns(s, node_partials(p, index, w->partials));
        w->computed[index] = row;
        w->gradients[index] = row.end - row.start > WIDEST_GRADIENT ? add_unknown(s, row) : row;
    }
    for (size_t i = 0; i < t->state_count; i++)
        s->rows.items[i] = merge_columns(s, sum_partials(p, &t->rates[i], w->partials));
}

jacobian *jacobian_new(arena *a, const point *p)
{
    const tape *t = p->tape;
    jacobian_work *w = NEW(a, jacobian_work, 1);
    w->partials = NEW(a, partial, most_partials(t));
    w->nodes = needed_nodes(a, p, w->partials);
    w->computed = NEW(a, jacobian_row, t->rate_nodes);
    w->gradients = NEW(a, jacobian_row, t->rate_nodes);
    pattern s = {.arena = a, .work = w, .listed = NEW(a, size_t, t->rate_nodes)};
    s.columns.items = arena_reserve(a, NULL, &s.columns.capacity, t->rate_nodes, sizeof(int));
    find_pattern(&s, p);
    w->sums = NEW(a, double, s.rows.count);

    jacobian *j = NEW(a, jacobian, 1);
    *j = (jacobian){.state_count = t->state_count,
                    .size = s.rows.count,
                    .rows = s.rows.items,
                    .columns = s.columns.items,
                    .values = NEW(a, double, s.columns.count),
                    .work = w};
    for (size_t e = 0; e < s.columns.count; e++)
        j->values[e] = 1; /* stays only in the gradients of the unknowns */
    return j;
}

/* What has no influence passes none on, even from a part of the tape that has no value. */
static double times(double x, double y)
{
    return x == 0 || y == 0 ? 0 : x * y;
}

static double kept(double value, bool finite_only)
{
    return finite_only && !isfinite(value) ? 0 : value;
}

/* Sets a row from the first `count` partials. */
static void chain_rule(jacobian *j, jacobian_row row, size_t count, bool finite_only)
{
    const jacobian_work *w = j->work;
    for (size_t i = 0; i < count; i++) {
        const jacobian_row gradient = w->gradients[w->partials[i].node];
        const double slope = kept(w->partials[i].value, finite_only);
        for (size_t e = gradient.start; e < gradient.end; e++)
            w->sums[j->columns[e]] += times(slope, j->values[e]);
    }
    for (size_t e = row.start; e < row.end; e++) {
        j->values[e] = kept(w->sums[j->columns[e]], finite_only);
        w->sums[j->columns[e]] = 0;
    }
}

static void evaluate(jacobian *j, const point *p, bool finite_only)
{
    const jacobian_work *w = j->work;
    for (size_t i = 0; i < w->nodes.count; i++) {
        const int index = w->nodes.items[i];
        chain_rule(j, w->computed[index], node_partials(p, index, w->partials), finite_only);
    }
    for (size_t i = 0; i < j->state_count; i++)
        chain_rule(j, j->rows[i], sum_partials(p, &p->tape->rates[i], w->partials), finite_only);
}

void jacobian_evaluate(jacobian *j, const point *p)
{
    evaluate(j, p, false);
}

void jacobian_evaluate_finite(jacobian *j, const point *p)
{
    evaluate(j, p, true);
}

static double row_times(const jacobian *j, size_t row, const double *x)
{
    double sum = 0;
    for (size_t e = j->rows[row].start; e < j->rows[row].end; e++)
        sum += times(j->values[e], x[j->columns[e]]);
    return sum;
}

void jacobian_dense(jacobian *j, double *matrix)
{
    const size_t n = j->state_count;
    double *change = j->work->sums;
    for (size_t k = 0; k < n; k++) {
        change[k] = 1;
        for (size_t i = n; i < j->size; i++)
            change[i] = row_times(j, i, change);
        for (size_t i = 0; i < n; i++)
            matrix[k * n + i] = row_times(j, i, change);
        change[k] = 0;
    }
    memset(change, 0, j->size * sizeof *change);
}
