/* Users' words in LaTeX, where they must stay words. */
#ifndef RENDER_LATEX_H
#define RENDER_LATEX_H

#include "base/text.h"

void latex_add_words(text *out, const char *words);

/* The command for a Greek letter in math mode. False, adding nothing, for any other character. */
bool latex_add_greek(text *out, int32_t code);

#endif
