/* Conditions become constants that change only between steps, and branches pass through gates. A
 * choice between two constants is then a constant itself, and costs a step nothing. */
#include "tape/lower.h"

int new_variable(lowering *l)
{
    return constant_make(l->pool, CONSTANT_VARIABLE, CONSTANT_ZERO, l->variable_count++);
}

static linear combined(lowering *l, linear x, int sign, linear y)
{
    builder *b = &l->builder;
    y = linear_scaled(b, y, sign);
    term_list terms = {0};
    for (size_t i = 0; i < x.count + y.count; i++)
        PUSH(b->arena, terms, i < x.count ? x.terms[i] : y.terms[i - x.count]);
    return linear_of_terms(b, constant_make(l->pool, CONSTANT_ADD, x.offset, y.offset), terms);
}

static int compare(lowering *l, const expr *origin, linear difference, int relation)
{
    if (difference.count == 0)
        return constant_make(l->pool, CONSTANT_HOLDS, difference.offset, relation);
    tape *t = l->builder.tape;
    const int g = build_linear(&l->builder, difference);
    if (map_get(&l->switch_of, KEY_OF(g)) == NONE) {
        map_put(&l->switch_of, KEY_OF(g), (int)t->switches.count);
        tape_switch s = {.node = g, .side = new_variable(l), .origin = origin};
        s.slack = new_variable(l);
        s.last_time = new_variable(l);
        s.quick_count = new_variable(l);
        PUSH(l->builder.arena, t->switches, s);
    }
    return constant_make(l->pool, CONSTANT_HOLDS,
                         t->switches.items[map_get(&l->switch_of, KEY_OF(g))].side, relation);
}

static int negation(lowering *l, int condition)
{
    return constant_make(l->pool, CONSTANT_HOLDS, condition, EQUAL);
}

int lower_condition(lowering *l, const expr *e)
{
    if (e->kind == EXPR_COMPARE) {
        const linear left = lower(l, expr_operand(e, 0));
        return compare(l, e, combined(l, left, CONSTANT_MINUS_ONE, lower(l, expr_operand(e, 1))),
                       e->relation);
    }
    /* All hold if none fails, and any holds if the count of those that do is above zero. */
    const bool all = e->kind == EXPR_ALL;
    int count = CONSTANT_ZERO;
    for (size_t i = 0; i < e->operands.count; i++) {
        const int c = lower_condition(l, expr_operand(e, i));
        count = constant_make(l->pool, CONSTANT_ADD, count,
                              all != e->operands.items[i].inverse ? negation(l, c) : c);
    }
    return constant_make(l->pool, CONSTANT_HOLDS, count, all ? EQUAL : ABOVE);
}

typedef struct {
    uintptr_t address, within_initial;
} choice_key;

static bool decided_for_first(const lowering *l, const expr *e, bool within_initial)
{
    const choice_key key = {(uintptr_t)e, within_initial};
    const int condition = map_get(&l->decisions->choices, KEY_OF(key));
    return condition != NONE && l->decisions->values[condition] != 0;
}

const expr *decided_branch(const lowering *l, const expr *e, bool within_initial)
{
    if (!l->decisions || e->kind != EXPR_SWITCH)
        return NULL;
    const bool second = e->choice != SWITCH_ABS && !decided_for_first(l, e, within_initial);
    return expr_operand(e, (size_t)(e->choice == SWITCH_IF) + second);
}

static linear gated(lowering *l, int condition, linear value)
{
    builder *b = &l->builder;
    if (condition == CONSTANT_ONE)
        return value;
    if (value.count == 0 || condition == CONSTANT_ZERO)
        return linear_of_constant(constant_make(l->pool, CONSTANT_GATE, condition, value.offset));
    return linear_of_node(b, build_gate(b, condition, build_linear(b, value)), CONSTANT_ONE);
}

linear lower_switch(lowering *l, const expr *e)
{
    builder *b = &l->builder;
    const bool within_initial = is_initial(b->owner);
    if (l->decisions) {
        const bool flips = e->choice == SWITCH_ABS && !decided_for_first(l, e, within_initial);
        return linear_scaled(b, lower(l, decided_branch(l, e, within_initial)),
                             flips ? CONSTANT_MINUS_ONE : CONSTANT_ONE);
    }
    linear first = {0};
    linear second = {0};
    int condition = NONE;
    if (e->choice == SWITCH_IF) { /* a branch that is never taken may be anything, even 1/0 */
        condition = lower_condition(l, expr_operand(e, 0));
        first = condition == CONSTANT_ZERO ? first : lower(l, expr_operand(e, 1));
        second = condition == CONSTANT_ONE ? second : lower(l, expr_operand(e, 2));
    } else if (e->choice == SWITCH_ABS) {
        first = lower(l, expr_operand(e, 0));
        second = linear_scaled(b, first, CONSTANT_MINUS_ONE);
        condition = compare(l, e, first, ABOVE | EQUAL);
    } else {
        first = lower(l, expr_operand(e, 0));
        second = lower(l, expr_operand(e, 1));
        condition = compare(l, e, combined(l, first, CONSTANT_MINUS_ONE, second),
                            EQUAL | (e->choice == SWITCH_MIN ? BELOW : ABOVE));
    }
    const choice_key key = {(uintptr_t)e, within_initial};
    map_put(l->choices, KEY_OF(key), condition);
    if (constant_at(l->pool, condition)->open)
        PUSH(b->arena, b->tape->conditions, condition);
    first = gated(l, condition, first);
    return combined(l, first, CONSTANT_ONE, gated(l, negation(l, condition), second));
}
