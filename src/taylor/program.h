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

typedef enum {
    DO_SUM,
    DO_PRODUCT,
    DO_SQUARE,
    DO_QUOTIENT,
    DO_GATE,
    DO_CHAIN,
    DO_AFFINE_CHAIN
} opcode;

typedef struct {
    opcode opcode;
    int out, a, b; /* nodes */
    int slot;      /* of a quotient's reciprocal, a power's exponent or a gate's condition */
    fused_sum sum;
    const node *source;
} instruction;

/* A switch whose time is not known beforehand. */
typedef struct {
    int index, node, side_slot;
} watched_switch;

typedef struct {
    const tape *tape;
    problem problem;
    size_t order;
    VEC(instruction) code;
    fused_sum *rates;
    VEC(watched_switch) watched;
    index_list slots;         /* the constant in each slot, or NONE for scratch */
    index_list varying_slots; /* those that differ from run to run */
} program;

const program *program_compile(arena *a, const tape *t, const problem *p);

#endif
