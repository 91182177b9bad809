/* Names: which characters they hold, and which spellings are one name. */
#ifndef MODEL_NAME_H
#define MODEL_NAME_H

#include "base/text.h"

bool starts_name(int32_t code);
bool continues_name(int32_t code);

/* What all spellings of a name share: "alpha_1" for α₁, α_1, α_{1} and alpha_1. */
const char *name_key(arena *a, slice spelling);

/* The same with its Greek letters kept: "α_1" for α₁. */
const char *name_letters(arena *a, slice spelling);

/* The Greek letter that `word` spells, or 0. */
int32_t greek_letter(slice word);

/* Adds "beta" for β. False, adding nothing, if `code` is no Greek letter. */
bool add_greek_word(text *out, int32_t code);

/* Whether it starts with ß, or with a Greek or Cyrillic letter that has a Latin twin. */
bool name_is_lookalike(slice spelling);

#endif
