/* From expressions to the tape. Every expression becomes a linear combination of nodes with
 * constant coefficients, so sums and constant factors cost no operations of their own. */
#include "tape/builder.h"

#include "base/rational.h"

#include <math.h>

typedef struct {
    builder builder;
    const epi_model *model;
    constant_pool *pool;
    linear *lowered; /* by quantity */
    epi_status status;
    epi_error *error;
} lowering;

static linear lower(lowering *l, const expr *e);

const char *tape_place(arena *a, const epi_model *model, quantity owner, const expr *origin)
{
    const symbol *s = model_symbol(model, owner);
    const char *part = "value";
    if (!is_initial(owner) && symbol_varies(s))
        part = s->role == ROLE_COMPARTMENT ? "equation" : "definition";
    return format(a, "%s: in the %s of %s", model_locate(a, model, origin), part,
                  model_quantity_name(a, model, owner));
}

/* Keeps the first fault. Lowering goes on, and its result is dropped. */
static void fault(lowering *l, const expr *e, const char *before, const char *after)
{
    arena *a = l->builder.arena;
    if (l->status == EPI_OK)
        l->status = FAIL(l->error, EPI_BAD_INPUT, "%s, %s%s %s",
                         tape_place(a, l->model, l->builder.owner, e), before,
                         excerpt(a, e->source), after);
}

static int checked(lowering *l, const expr *e, constant_kind kind, int a, int b)
{
    const int index = constant_make(l->pool, kind, a, b);
    const constant *c = constant_at(l->pool, index);
    if (c->open || isfinite(c->value))
        return index;
    if (kind == CONSTANT_DIVIDE && constant_at(l->pool, b)->value == 0)
        fault(l, e, "the divisor ", "is zero");
    else if (isnan(c->value) || constant_at(l->pool, a)->value == 0)
        fault(l, e, "", "has no real value");
    else
        fault(l, e, "", "is too large");
    return index;
}

static linear lower_sum(lowering *l, const expr *e)
{
    builder *b = &l->builder;
    int offset = CONSTANT_ZERO;
    term_list terms = {0};
    for (size_t i = 0; i < e->operands.count; i++) {
        const operand *o = &e->operands.items[i];
        const linear part =
            linear_scaled(b, lower(l, o->value), o->inverse ? CONSTANT_MINUS_ONE : CONSTANT_ONE);
        offset = checked(l, e->source.start ? e : o->value, CONSTANT_ADD, offset, part.offset);
        for (size_t j = 0; j < part.count; j++)
            PUSH(b->arena, terms, part.terms[j]);
    }
    return linear_of_terms(b, offset, terms);
}

/* Takes the constant factor out of c or c × node, and returns it. */
static int take_coefficient(builder *b, linear *part)
{
    if (part->count == 0)
        return part->offset;
    if (part->count > 1 || part->offset != CONSTANT_ZERO)
        return CONSTANT_ONE;
    const term only = part->terms[0];
    *part = linear_of_node(b, only.node, CONSTANT_ONE);
    return only.coefficient;
}

static linear lower_product(lowering *l, const expr *e)
{
    builder *b = &l->builder;
    linear *parts = NEW(b->arena, linear, e->operands.count);
    int coefficient = CONSTANT_ONE;
    size_t varying = 0;
    size_t last = 0;
    for (size_t i = 0; i < e->operands.count; i++) {
        const operand *o = &e->operands.items[i];
        parts[i] = lower(l, o->value);
        const int c = take_coefficient(b, &parts[i]);
        if (c != CONSTANT_ONE)
            coefficient = checked(l, o->inverse ? o->value : e,
                                  o->inverse ? CONSTANT_DIVIDE : CONSTANT_MULTIPLY, coefficient, c);
        if (parts[i].count > 0) {
            varying++;
            last = i;
        }
    }
    if (varying == 0)
        return linear_of_constant(coefficient);
    if (varying == 1 && !e->operands.items[last].inverse)
        return linear_scaled(b, parts[last], coefficient);

    factor_list sides[2] = {0};
    for (size_t i = 0; i < e->operands.count; i++) {
        const operand *o = &e->operands.items[i];
        if (parts[i].count > 0) {
            const factor f = {build_linear(b, parts[i]), o->value};
            PUSH(b->arena, sides[o->inverse], f);
        }
    }
    return linear_of_node(b, build_monomial(b, sides[0], sides[1]), coefficient);
}

static linear lower_call(lowering *l, const expr *e, function_id id, linear argument)
{
    builder *b = &l->builder;
    if (argument.count == 0)
        return linear_of_constant(checked(l, e, CONSTANT_CALL, argument.offset, (int)id));
    return linear_of_node(b, build_function(b, id, build_linear(b, argument), e), CONSTANT_ONE);
}

/* x^y = exp(y ln x), where y changes with time. */
static linear lower_exponential(lowering *l, const expr *e, linear base, linear exponent)
{
    builder *b = &l->builder;
    if (base.count == 0 && constant_at(l->pool, base.offset)->value <= 0)
        fault(l, e, "", "needs a base above zero");
    const linear logarithm = lower_call(l, e, FN_LOG, base);
    if (logarithm.count == 0)
        return lower_call(l, e, FN_EXP, linear_scaled(b, exponent, logarithm.offset));
    factor both[] = {{build_linear(b, exponent), e}, {build_linear(b, logarithm), e}};
    const int product = build_monomial(b, (factor_list){both, 2, 2}, (factor_list){0});
    return lower_call(l, e, FN_EXP, linear_of_node(b, product, CONSTANT_ONE));
}

static linear lower_power(lowering *l, const expr *e)
{
    builder *b = &l->builder;
    const linear base = lower(l, expr_operand(e, 0));
    const linear exponent = lower(l, expr_operand(e, 1));
    if (exponent.count > 0)
        return lower_exponential(l, e, base, exponent);
    if (base.count == 0)
        return linear_of_constant(checked(l, e, CONSTANT_POWER, base.offset, exponent.offset));

    const fmpq *exact = constant_at(l->pool, exponent.offset)->exact;
    if (exact && fmpq_is_zero(exact))
        return linear_of_constant(CONSTANT_ONE);
    if (exact && fmpq_is_one(exact))
        return base;
    const int x = build_linear(b, base);
    const bool whole =
        exact && fmpz_is_one(fmpq_denref(exact)) && fmpz_bits(fmpq_numref(exact)) < 31;
    const int power =
        whole ? build_whole_power(b, x, fmpz_get_si(fmpq_numref(exact)), expr_operand(e, 0))
              : build_power(b, x, exponent.offset, e);
    return linear_of_node(b, power, CONSTANT_ONE);
}

static linear lower(lowering *l, const expr *e)
{
    builder *b = &l->builder;
    switch (e->kind) {
    case EXPR_NUMBER:
        return linear_of_constant(constant_number(l->pool, e->number));
    case EXPR_PI:
        return linear_of_constant(constant_make(l->pool, CONSTANT_PI, NONE, NONE));
    case EXPR_TIME:
        return is_initial(b->owner) ? linear_of_constant(CONSTANT_ZERO)
                                    : linear_of_node(b, build_time(b), CONSTANT_ONE);
    case EXPR_NAME:
    case EXPR_INITIAL:
        return l->lowered[quantity_referred(e, is_initial(b->owner))];
    case EXPR_SUM:
        return lower_sum(l, e);
    case EXPR_PRODUCT:
        return lower_product(l, e);
    case EXPR_POWER:
        return lower_power(l, e);
    case EXPR_CALL:
        break;
    }
    return lower_call(l, e, e->function, lower(l, expr_operand(e, 0)));
}

/* Gives a long definition nodes of its own, so that N = S + I + ... is not summed anew in every
 * equation. The part without compartments stays apart: ADM takes it for the source. */
static linear condense(builder *b, linear sum)
{
    term_list parts[2] = {0};
    for (size_t i = 0; i < sum.count; i++)
        PUSH(b->arena, parts[b->tape->nodes.items[sum.terms[i].node].holds_state], sum.terms[i]);
    term_list terms = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const linear part = {CONSTANT_ZERO, parts[i].count, parts[i].items};
        if (part.count == 1)
            PUSH(b->arena, terms, part.terms[0]);
        else if (part.count > 1)
            PUSH(b->arena, terms, (term){build_linear(b, part), CONSTANT_ONE});
    }
    return linear_of_terms(b, sum.offset, terms);
}

static linear lower_quantity(lowering *l, quantity q, int input, const tape_request *request)
{
    builder *b = &l->builder;
    const symbol *s = model_symbol(l->model, q);
    if (s->role == ROLE_COMPARTMENT && !is_initial(q))
        return linear_of_node(b, s->compartment, CONSTANT_ONE);
    const quantity named = symbol_varies(s) ? q : quantity_of(q / 2, false);
    const expr *e = model_expression(l->model, q);
    b->owner = q;

    if (request->symbolic && (is_initial(q) || !symbol_varies(s)))
        return linear_of_constant(constant_make(l->pool, CONSTANT_NAMED, NONE, named));
    int value = NONE;
    if (input != NONE && request->values) {
        value = constant_number(l->pool, rational_of_double(b->arena, request->values[input]));
    } else if (input != NONE) {
        value = constant_make(l->pool, CONSTANT_INPUT, NONE, input);
    } else if (e) {
        const linear sum = lower(l, e);
        if (sum.count > 0)
            return condense(b, sum);
        value = sum.offset;
    } else if (!request->allow_unknown && l->status == EPI_OK) {
        const char *name = model_quantity_name(b->arena, l->model, q);
        l->status = FAIL(l->error, EPI_BAD_INPUT,
                         "%s has no value; give it one in %s, or with --set '%s=VALUE'", name,
                         l->model->file, name);
    }
    return linear_of_constant(constant_make(l->pool, CONSTANT_NAMED, value, named));
}

typedef struct {
    bool needed, done;
    int input; /* or NONE */
} usage;

static void mark_references(arena *a, const expr *e, bool within_initial, usage *usages)
{
    expr_list references = {0};
    expr_references(a, e, &references);
    for (size_t i = 0; i < references.count; i++)
        if (references.items[i]->kind != EXPR_TIME)
            usages[quantity_referred(references.items[i], within_initial)].needed = true;
}

/* Lowers the quantities that are marked as needed, and those that they need, and no others. */
static void lower_needed(lowering *l, usage *usages, const tape_request *request)
{
    const index_list order = l->model->order;
    for (size_t i = order.count; i-- > 0;) {
        const quantity q = order.items[i];
        const expr *e = model_expression(l->model, q);
        if (usages[q].needed && !usages[q].done && usages[q].input == NONE && e)
            mark_references(l->builder.arena, e, is_initial(q), usages);
    }
    for (size_t i = 0; i < order.count; i++) {
        const quantity q = order.items[i];
        if (usages[q].needed && !usages[q].done)
            l->lowered[q] = lower_quantity(l, q, usages[q].input, request);
        usages[q].done = usages[q].needed;
    }
}

static usage *start_usages(arena *a, const epi_model *model, const tape_request *request)
{
    usage *usages = NEW(a, usage, 2 * model->symbols.count);
    for (size_t q = 0; q < 2 * model->symbols.count; q++)
        usages[q].input = NONE;
    for (size_t i = 0; i < request->input_count; i++) {
        const quantity q = request->inputs[i];
        usages[q].input = usages[quantity_of(q / 2, true)].input = (int)i;
    }
    for (size_t i = 0; i < model->compartments.count; i++) {
        usages[quantity_of(model->compartments.items[i], true)].needed = true;
        mark_references(a, model_compartment(model, i)->value, false, usages);
    }
    return usages;
}

epi_status tape_build(arena *a, const epi_model *model, const tape_request *request,
                      const tape **built, epi_error *error)
{
    const size_t count = model->compartments.count;
    tape *t = NEW(a, tape, 1);
    *t = (tape){.model = model,
                .state_count = count,
                .time = NONE,
                .initial = NEW(a, int, count),
                .rates = NEW(a, linear, count),
                .output_count = request->output_count,
                .outputs = NEW(a, linear, request->output_count)};
    constants_start(&t->constants, a);
    for (size_t i = 0; i < count; i++)
        PUSH(a, t->nodes, (node){.op = OP_STATE, .holds_state = true});

    lowering l = {
        .builder = {.arena = a, .tape = t, .shared = {.arena = a}, .for_steps = request->for_steps},
        .model = model,
        .pool = &t->constants,
        .lowered = NEW(a, linear, 2 * model->symbols.count),
        .error = error};
    t->lowered = l.lowered;
    usage *usages = start_usages(a, model, request);
    lower_needed(&l, usages, request);
    for (size_t i = 0; i < count; i++) {
        const int index = model->compartments.items[i];
        t->initial[i] = l.lowered[quantity_of(index, true)].offset;
        l.builder.owner = quantity_of(index, false);
        t->rates[i] = lower(&l, model_compartment(model, i)->value);
    }
    t->rate_nodes = t->nodes.count;

    for (size_t i = 0; i < request->output_count; i++)
        usages[request->outputs[i]].needed = true;
    lower_needed(&l, usages, request);
    for (size_t i = 0; i < request->output_count; i++)
        t->outputs[i] = l.lowered[request->outputs[i]];
    *built = t;
    return l.status;
}
