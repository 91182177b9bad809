/* The tape as the Taylor kernel runs it. One program serves every instruction set and thread. */
#ifndef TAYLOR_PROGRAM_H
#define TAYLOR_PROGRAM_H

#include "tape/problem.h"

/* A coefficient that all runs share is a plain number. One that differs has a slot, which holds a
 * value for each lane. */
typedef struct {
    int node;
    int slot;
    double value;
} fused_term;

typedef struct {
    const fused_term *shared, *per_lane, *end;
    int offset_slot; /* or NONE */
} fused_sum;

typedef enum { DO_SUM, DO_PRODUCT, DO_SQUARE, DO_QUOTIENT, DO_CHAIN, DO_AFFINE_CHAIN } opcode;

typedef struct {
    opcode opcode;
    int out, a, b; /* nodes */
    int slot;      /* of a quotient's reciprocal, or of a power's exponent */
    fused_sum sum;
    const node *source;
} instruction;

/* An argument of exp, tanh, sin or cos. Such a function can lie flat below rounding and then rise
 * in a pulse of which no coefficient warns, so a step may move its argument only so far. */
typedef struct {
    int node;
    double reach; /* it may move by this */
    double share; /* plus this share of its size */
} guard;

typedef struct {
    const tape *tape;
    problem problem;
    size_t order;
    VEC(instruction) code;
    fused_sum *rates;
    VEC(guard) guards;
    index_list slots;         /* the constant in each slot, or NONE for scratch */
    index_list varying_slots; /* those that differ from run to run */
} program;

const program *program_compile(arena *a, const tape *t, const problem *p);

#endif
