#include "base/suggest.h"

#include <string.h>

/* A wrong case or a missing underscore is a smaller slip than a wrong letter. */
enum { SLIP = 1, EDIT = 3, LONGEST = 63 };

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static int gap(char c)
{
    return c == '_' ? SLIP : EDIT;
}

static int change(char x, char y)
{
    if (x == y)
        return 0;
    return lower(x) == lower(y) ? SLIP : EDIT;
}

static int least(int x, int y)
{
    return x < y ? x : y;
}

/* The Damerau-Levenshtein distance with the costs above. */
static int distance(const char *x, size_t m, const char *y, size_t n)
{
    int d[LONGEST + 1][LONGEST + 1];
    d[0][0] = 0;
    for (size_t j = 1; j <= n; j++)
        d[0][j] = d[0][j - 1] + gap(y[j - 1]);
    for (size_t i = 1; i <= m; i++) {
        d[i][0] = d[i - 1][0] + gap(x[i - 1]);
        for (size_t j = 1; j <= n; j++) {
            d[i][j] = least(d[i - 1][j - 1] + change(x[i - 1], y[j - 1]),
                            least(d[i - 1][j] + gap(x[i - 1]), d[i][j - 1] + gap(y[j - 1])));
            if (i > 1 && j > 1 && x[i - 1] == y[j - 2] && x[i - 2] == y[j - 1])
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + EDIT);
        }
    }
    return d[m][n];
}

void suggest(suggestion *s, const char *candidate, const char *shown)
{
    const size_t m = strlen(s->typed);
    const size_t n = strlen(candidate);
    if (m > LONGEST || n > LONGEST)
        return;
    /* One edit for every three letters, two at most: any two single letters are one edit apart. */
    const int allowed = EDIT * least((int)(m > n ? m : n) / 3, 2) + 2 * SLIP;
    const int d = distance(s->typed, m, candidate, n);
    if (d <= allowed && (!s->best || d < s->distance)) {
        s->best = shown;
        s->distance = d;
    }
}

const char *suggestion_clause(arena *a, const suggestion *s)
{
    return s->best ? format(a, "; did you mean '%s'?", s->best) : "";
}

const char *epi_nearest(const char *typed, const char *const *candidates, size_t count)
{
    suggestion s = {.typed = typed};
    for (size_t i = 0; i < count; i++)
        suggest(&s, candidates[i], candidates[i]);
    return s.best;
}
