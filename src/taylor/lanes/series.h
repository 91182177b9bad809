/* The Taylor coefficients of every lane, and the polynomials that they make. The recurrences are
 * those of series/expansion.c, without the ring. */
#ifndef TAYLOR_LANES_SERIES_H
#define TAYLOR_LANES_SERIES_H

#include "taylor/lanes/state.h"

#include <stddef.h>

typedef struct {
    vector v[VECTORS];
} registers;

INLINE registers sum_terms(const fused_sum *sum, const block *row, const block *slots)
{
    registers x = {0};
    const fused_term *t = sum->shared;
    for (; t < sum->per_lane; t++)
        EACH_VECTOR (u)
            x.v[u] += t->value * row[t->node].v[u];
    for (; t < sum->end; t++)
        EACH_VECTOR (u)
            x.v[u] += slots[t->slot].v[u] * row[t->node].v[u];
    return x;
}

INLINE registers sum_with_offset(const fused_sum *sum, const block *row, const block *slots)
{
    registers x = sum_terms(sum, row, slots);
    if (sum->offset_slot != NONE)
        EACH_VECTOR (u)
            x.v[u] += slots[sum->offset_slot].v[u];
    return x;
}

/* Σ up[j] down[-j] over `count` orders. */
INLINE registers convolve(const block *up, const block *down, size_t count, size_t stride)
{
    registers x = {0};
    for (size_t j = 0; j < count; j++)
        EACH_VECTOR (u)
            x.v[u] += up[j * stride].v[u] * (down - j * stride)->v[u];
    return x;
}

INLINE registers gate(const instruction *i, const block *row, const block *slots)
{
    registers x;
    EACH_VECTOR (u)
        x.v[u] = where_less(splat(0), slots[i->slot].v[u], row[i->a].v[u]);
    return x;
}

INLINE void store(block *to, registers x)
{
    EACH_VECTOR (u)
        to->v[u] = x.v[u];
}

/* Order 0: the value of every node, from the compartments in `row` and the time. */
static void evaluate(const integrator *it, block *row, const block *time)
{
    const program *p = it->program;
    block *slots = it->slots;
    if (p->tape->time != NONE)
        row[p->tape->time] = *time;
    for (const instruction *i = p->code.items, *end = i + p->code.count; i < end; i++) {
        block *out = &row[i->out];
        switch (i->opcode) {
        case DO_SUM:
            store(out, sum_with_offset(&i->sum, row, slots));
            break;
        case DO_PRODUCT:
        case DO_SQUARE:
            store(out, convolve(&row[i->a], &row[i->b], 1, 0));
            break;
        case DO_QUOTIENT:
            EACH_VECTOR (u) {
                slots[i->slot].v[u] = 1 / row[i->b].v[u];
                out->v[u] = row[i->a].v[u] * slots[i->slot].v[u];
            }
            break;
        case DO_GATE:
            store(out, gate(i, row, slots));
            break;
        case DO_CHAIN:
        case DO_AFFINE_CHAIN:
            if (i->source->op == OP_QUOTIENT) {
                EACH_VECTOR (u)
                    out->v[u] = 1 / row[i->source->b].v[u];
                break;
            }
            EACH_LANE_IN (l, it->active)
                out->lane[l] = chain_value(i->source, row[i->a].lane[l], slots[i->slot].lane[l]);
            break;
        }
    }
}

/* Order k > 0 of one node. `first` is the row of order 0, and `row` that of order k. */
INLINE registers recur(const instruction *i, const block *first, const block *row, size_t k,
                       size_t stride, const block *slots)
{
    registers x = {0};
    switch (i->opcode) {
    case DO_SUM:
        return sum_terms(&i->sum, row, slots);
    case DO_PRODUCT:
        return convolve(first + i->a, row + i->b, k + 1, stride);
    case DO_SQUARE: {
        x = convolve(first + i->a, row + i->a, (k + 1) / 2, stride);
        const block *middle = first + k / 2 * stride + i->a;
        EACH_VECTOR (u)
            x.v[u] = k % 2 == 0 ? 2 * x.v[u] + middle->v[u] * middle->v[u] : 2 * x.v[u];
        return x;
    }
    case DO_QUOTIENT:
        x = convolve(first + i->out, row + i->b, k, stride);
        EACH_VECTOR (u)
            x.v[u] = (row[i->a].v[u] - x.v[u]) * slots[i->slot].v[u];
        return x;
    case DO_GATE:
        return gate(i, row, slots);
    case DO_CHAIN:
    case DO_AFFINE_CHAIN:
        break;
    }
    const double share = 1 / (double)k;
    for (size_t j = 1; j <= (i->opcode == DO_CHAIN ? k : 1); j++)
        EACH_VECTOR (u)
            x.v[u] +=
                (double)j * share * (first + j * stride)[i->a].v[u] * (row - j * stride)[i->b].v[u];
    return x;
}

/* All orders, about the state in the row of order 0. */
static void expand(integrator *it)
{
    const program *p = it->program;
    const size_t stride = it->stride;
    const size_t state_count = it->state_count;
    const block *slots = it->slots;
    const fused_sum *rates = p->rates;
    const instruction *const code = p->code.items;
    const instruction *const code_end = code + p->code.count;
    block *const first = it->series;

    evaluate(it, first, &it->t);
    block *row = first + stride;
    if (p->tape->time != NONE)
        row[p->tape->time] = it->unit;
    for (size_t i = 0; i < state_count; i++) {
        const registers rate = sum_with_offset(&rates[i], first, slots);
        EACH_VECTOR (u)
            row[i].v[u] = rate.v[u] * it->unit.v[u];
    }

    for (size_t k = 1, order = it->order; k < order; k++, row += stride) {
        for (const instruction *i = code; i < code_end; i++)
            store(&row[i->out], recur(i, first, row, k, stride, slots));
        registers factor;
        EACH_VECTOR (u)
            factor.v[u] = it->unit.v[u] * (1 / (double)(k + 1));
        for (size_t i = 0; i < state_count; i++) {
            const registers rate = sum_terms(&rates[i], row, slots);
            EACH_VECTOR (u)
                row[stride + i].v[u] = rate.v[u] * factor.v[u];
        }
    }
}

/* The compartments' polynomials at s, by Horner's rule; their derivatives too unless NULL. */
INLINE void sum_series(const integrator *it, const block *s, block *values, block *slopes)
{
    const size_t stride = it->stride;
    registers at;
    EACH_VECTOR (u)
        at.v[u] = s->v[u];
    for (size_t i = 0; i < it->state_count; i++) {
        const block *c = it->series + it->order * stride + i;
        registers value;
        registers slope = {0};
        EACH_VECTOR (u)
            value.v[u] = c->v[u];
        for (size_t k = it->order; k > 0; k--) {
            c -= stride;
            EACH_VECTOR (u) {
                slope.v[u] = slope.v[u] * at.v[u] + value.v[u];
                value.v[u] = value.v[u] * at.v[u] + c->v[u];
            }
        }
        store(&values[i], value);
        if (slopes)
            store(&slopes[i], slope);
    }
}

#endif
