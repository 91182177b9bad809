/* "Did you mean ...?": the candidate that is nearest to a mistyped word. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

#include "base/text.h"

/* Start with `suggestion s = {.typed = word};` and offer every candidate. */
typedef struct {
    const char *typed;
    const char *best; /* NULL while nothing is near enough */
    int distance;
} suggestion;

/* Compares `candidate` with the typed word. If it wins, `shown` becomes the suggestion. */
void suggest(suggestion *s, const char *candidate, const char *shown);

/* "; did you mean 'x'?" to end a message with, or "" if there is no suggestion. */
const char *suggestion_clause(arena *a, const suggestion *s);

#endif
