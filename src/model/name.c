#include "model/name.h"

#include <utf8proc.h>

enum { ALPHA = 0x3B1, CAPITAL_ALPHA = 0x391, FINAL_SIGMA = 0x3C2, INCREMENT = 0x2206 };

/* In the order of Unicode, where sigma stands twice. */
static const char *const greek[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

static bool is_subscript(int32_t code)
{
    return utf8proc_get_property(code)->decomp_type == UTF8PROC_DECOMP_TYPE_SUB &&
           (utf8proc_category(code) == UTF8PROC_CATEGORY_NO ||
            utf8proc_category(code) == UTF8PROC_CATEGORY_LM);
}

bool starts_name(int32_t code)
{
    const utf8proc_category_t category = utf8proc_category(code);
    return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL ||
           category == UTF8PROC_CATEGORY_LO || code == INCREMENT;
}

bool continues_name(int32_t code)
{
    const utf8proc_category_t category = utf8proc_category(code);
    return starts_name(code) || is_digit(code) || code == '_' || is_subscript(code) ||
           category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC;
}

static void add_spelled(text *key, int32_t code)
{
    const int32_t letters = (int32_t)COUNT_OF(greek);
    if (code >= ALPHA && code < ALPHA + letters) {
        text_add(key, greek[code - ALPHA]);
    } else if (code >= CAPITAL_ALPHA && code < CAPITAL_ALPHA + letters) {
        const char *word = greek[code - CAPITAL_ALPHA];
        text_add_character(key, utf8proc_toupper(word[0]));
        text_add(key, word + 1);
    } else {
        text_add_character(key, code);
    }
}

const char *name_key(arena *a, slice spelling)
{
    text key = {.arena = a};
    for (int32_t previous = 0; spelling.length > 0;) {
        const int32_t code = utf8_take(&spelling);
        if (code == '{' || code == '}')
            continue;
        if (is_subscript(code) && !is_subscript(previous) && previous != '_')
            text_add(&key, "_");
        previous = code;

        /* The compatibility decomposition makes µ μ, ϕ φ, 𝛽 β and ₁ 1, and both forms of é one. */
        utf8proc_int32_t parts[18];
        int boundary = 0;
        const utf8proc_ssize_t count =
            utf8proc_decompose_char(code == INCREMENT ? 0x394 : code, parts, COUNT_OF(parts),
                                    UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, &boundary);
        for (utf8proc_ssize_t i = 0; i < count && i < (utf8proc_ssize_t)COUNT_OF(parts); i++)
            add_spelled(&key, parts[i]);
    }
    return text_string(&key);
}

int32_t greek_letter(slice word)
{
    if (word.length < 2)
        return 0;
    const slice rest = {word.start + 1, word.length - 1};
    for (int32_t i = 0; i < (int32_t)COUNT_OF(greek); i++) {
        if (ALPHA + i == FINAL_SIGMA || !slice_is(rest, greek[i] + 1))
            continue;
        if (word.start[0] == greek[i][0])
            return ALPHA + i;
        if (word.start[0] == utf8proc_toupper(greek[i][0]))
            return CAPITAL_ALPHA + i;
    }
    return 0;
}
