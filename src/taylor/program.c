#include "taylor/program.h"

#include "tape/discrete.h"

#include <math.h>

typedef struct {
    arena *arena;
    program *program;
    int *slot_of; /* by constant: its slot plus one */
} compiler;

/* Work per unit of time goes as order² × rtol^(-1/order), which is least near -ln(rtol)/2. Each
 * step also has a fixed cost, which favours a few orders more. An even order keeps pure decay
 * positive.
 */
static size_t order_for(double rtol)
{
    return 2 * (size_t)lround((5 - 0.47 * log(rtol)) / 2);
}

static int add_slot(compiler *c, int constant_index)
{
    PUSH(c->arena, c->program->slots, constant_index);
    return (int)c->program->slots.count - 1;
}

static bool varies(const compiler *c, int constant_index)
{
    return constant_at(&c->program->tape->constants, constant_index)->open;
}

static int slot_for(compiler *c, int constant_index)
{
    if (c->slot_of[constant_index] == 0) {
        const int slot = add_slot(c, constant_index);
        c->slot_of[constant_index] = slot + 1;
        if (varies(c, constant_index))
            PUSH(c->arena, c->program->varying_slots, slot);
    }
    return c->slot_of[constant_index] - 1;
}

static fused_sum fuse(compiler *c, const linear *sum)
{
    const constant_pool *pool = &c->program->tape->constants;
    fused_term *next = NEW(c->arena, fused_term, sum->count);
    fused_sum fused = {.shared = next};
    for (const term *t = sum->terms; t < sum->terms + sum->count; t++)
        if (!varies(c, t->coefficient))
            *next++ = (fused_term){t->node, NONE, constant_at(pool, t->coefficient)->value};
    fused.per_lane = next;
    for (const term *t = sum->terms; t < sum->terms + sum->count; t++)
        if (varies(c, t->coefficient))
            *next++ = (fused_term){t->node, slot_for(c, t->coefficient), 0};
    fused.end = next;
    fused.offset_slot = sum->offset == CONSTANT_ZERO ? NONE : slot_for(c, sum->offset);
    return fused;
}

static instruction translate(compiler *c, int index)
{
    const node *nodes = c->program->tape->nodes.items;
    const node *n = &nodes[index];
    instruction i = {.out = index, .a = n->a, .b = n->b, .slot = NONE, .source = n};
    if (n->op == OP_LINEAR) {
        i.opcode = DO_SUM;
        i.sum = fuse(c, &n->sum);
    } else if (n->op == OP_PRODUCT) {
        i.opcode = n->a == n->b ? DO_SQUARE : DO_PRODUCT;
    } else if (n->op == OP_GATE) {
        i.opcode = DO_GATE;
        i.slot = slot_for(c, n->condition);
    } else if (n->logistic_slope > 0) {
        i.opcode = nodes[n->logistic_argument].affine ? DO_AFFINE_CHAIN : DO_CHAIN;
        i.a = n->logistic_argument;
        i.b = n->logistic_slope;
    } else if (n->op == OP_QUOTIENT) {
        i.opcode = DO_QUOTIENT;
        i.slot = add_slot(c, NONE);
    } else {
        i.opcode = nodes[n->a].affine ? DO_AFFINE_CHAIN : DO_CHAIN;
        i.slot = slot_for(c, n->op == OP_POWER ? n->exponent : CONSTANT_ONE);
    }
    return i;
}

const program *program_compile(arena *a, const tape *t, const problem *p)
{
    program *result = NEW(a, program, 1);
    *result = (program){.tape = t,
                        .problem = *p,
                        .order = order_for(p->rtol),
                        .rates = NEW(a, fused_sum, t->state_count)};
    compiler c = {a, result, NEW(a, int, t->constants.list.count)};
    for (int i = (int)t->state_count; i < (int)t->rate_nodes; i++) {
        if (i != t->time) {
            const instruction next = translate(&c, i);
            PUSH(a, result->code, next);
        }
    }
    for (size_t i = 0; i < t->state_count; i++)
        result->rates[i] = fuse(&c, &t->rates[i]);
    for (int i = 0; i < (int)t->tracked; i++) {
        const tape_switch *s = &t->switches.items[i];
        const watched_switch w = {i, s->node, slot_for(&c, s->side)};
        if (!switch_is_scheduled(t, s))
            PUSH(a, result->watched, w);
    }
    return result;
}
