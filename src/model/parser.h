/* What the parsers of expressions, conditions and events share. */
#ifndef MODEL_PARSER_H
#define MODEL_PARSER_H

#include "model/reader.h"

typedef struct {
    reader *reader;
    const token *next;
    int depth;
} parser;

/* Each returns NULL after reporting a mistake of syntax. */
const expr *parse_sum(parser *p);
const expr *parse_name(parser *p);
const expr *parse_condition(parser *p);
const expr *parse_switch(parser *p, const token *name, switch_kind kind);

/* Reports the next token. */
const expr *unexpected(const parser *p);

/* Follows a rule one level deeper, unless that is too deep. */
const expr *descend(parser *p, const expr *(*rule)(parser *));

/* "and", "or" and "not" are words of the language unless the model has such a name. */
bool is_keyword(const parser *p, const token *t, const char *word);

static inline bool accept(parser *p, token_kind kind)
{
    const bool found = p->next->kind == kind;
    p->next += found;
    return found;
}

/* A node for the tokens from `first` to the last one taken. */
static inline expr *node(const parser *p, expr_kind kind, const token *first)
{
    return expr_new(p->reader->arena, kind, token_span(first, p->next - 1));
}

static inline expr *with_operand(const parser *p, expr *e, const expr *value, bool inverse)
{
    expr_add(p->reader->arena, e, value, inverse);
    return e;
}

#endif
