/* Notation that a reader of the paper could take in two ways. Products by juxtaposition make much
 * of it possible, and a wrong guess would be a wrong number, so it is refused. */
#ifndef MODEL_AMBIGUITY_H
#define MODEL_AMBIGUITY_H

#include "model/reader.h"

/* Whether the tokens from `open` on are a bracket around just this name or number. */
bool bracket_holds(const token *open, const char *content);

/* Whether the bracket has a comma of its own, and the token after the bracket. */
bool bracket_holds_list(const token *open);
const token *bracket_end(const token *open);

bool is_equation_number(const token *open);

/* False after reporting 2E-1 in a model with a name E, 0·3, or the like. */
bool number_is_clear(reader *r, const token *number);

/* False after reporting "a/b c" and its kin. The factor from `left` is followed by `right` with no
 * operator between them. */
bool product_is_clear(reader *r, const token *left, const token *right, bool left_divides);

void report_decimal_comma(reader *r, const token *comma);

/* Remembers I(t - τ) or I(5) until the roles are known; report_suspects() then judges them. */
void note_suspect_product(reader *r, int symbol_index, const token *name, const token *open);
void report_suspects(reader *r);

#endif
