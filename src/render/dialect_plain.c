/* Formulas in plain text, such that the model language reads them back. */
#include "render/print.h"

static void add_name(text *out, const formula *name)
{
    text_add(out, name->text);
    if (name->index)
        text_printf(out, "[%s]", formula_string(out->arena, name->index, &plain_dialect));
}

const dialect plain_dialect = {
    .name = add_name,
    .number = text_add,
    .word = text_add,
    .signs = {[SIGN_PLUS] = " + ",
              [SIGN_MINUS] = " - ",
              [SIGN_NEGATIVE] = "-",
              [SIGN_TIMES] = " * ",
              [SIGN_BESIDE] = " ",
              [SIGN_EQUALS] = " = ",
              [SIGN_ABOUT] = " ≈ ",
              [SIGN_ARROW] = " -> ",
              [SIGN_COMMA] = ", "},
    .power = "@^@",
    .root = "sqrt(@)",
    .rate = "d@/dt",
    .open = {"(", "(", "("},
    .close = {")", ")", ")"},
};
