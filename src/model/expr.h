/* Expressions, in the shape in which the user wrote them.
 *
 * Sums and products hold all their operands in one node, so a tree is only as deep as its
 * brackets. The parser limits that depth, which makes recursion over a tree safe. */
#ifndef MODEL_EXPR_H
#define MODEL_EXPR_H

#include "base/text.h"
#include "model/function.h"

typedef enum {
    EXPR_NUMBER,
    EXPR_PI,
    EXPR_TIME,
    EXPR_NAME,    /* S */
    EXPR_INITIAL, /* S(0) */
    EXPR_SUM,     /* a negation is a sum of one operand */
    EXPR_PRODUCT,
    EXPR_POWER, /* base, exponent */
    EXPR_CALL
} expr_kind;

typedef struct expr expr;

typedef struct {
    const expr *value;
    bool inverse; /* subtracted in a sum, divided by in a product */
} operand;

struct expr {
    expr_kind kind;
    slice source; /* what the user typed; empty for an equation put together from flows */
    union {
        const fmpq *number;
        int symbol;
        function_id function;
    };
    VEC(operand) operands;
};

expr *expr_new(arena *a, expr_kind kind, slice source);
void expr_add(arena *a, expr *e, const expr *value, bool inverse);

static inline const expr *expr_operand(const expr *e, size_t index)
{
    return e->operands.items[index].value;
}

typedef VEC(const expr *) expr_list;

/* Appends every t, name and initial value in `e`. */
void expr_references(arena *a, const expr *e, expr_list *references);

#endif
