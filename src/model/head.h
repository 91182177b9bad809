/* What stands before the "=" of a statement, or before the ":" of a flow. */
#ifndef MODEL_HEAD_H
#define MODEL_HEAD_H

#include "model/reader.h"

typedef enum { HEAD_VALUE, HEAD_EQUATION, HEAD_INITIAL, HEAD_FLOW } head_kind;

typedef struct {
    head_kind kind;
    slice name, target; /* a flow goes from `name` to `target`; either may be empty */
    const token *body;
    const token *order; /* of a fractional equation, as for parse_expression(); or NULL */
    const char *comment;
    bool refused;
} head;

/* Reads the head of a statement that is not a setting. False after reporting a mistake. */
bool read_head(reader *r, const token *first, head *h);

#endif
