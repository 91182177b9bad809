/* Every statement mirrors one of lanes/interpret.h. What is gained is that values stay in
 * registers, that coefficients of ±1 cost no multiplication, and that the inner sums of several
 * products share one loop. A small model gets every order written out; a larger one gets one order,
 * in a loop. */
#include "taylor/generate.h"

enum {
    MOST_UNROLLED = 2500, /* past this many statements, fetching them costs more than the loops */
    ACCUMULATORS = 8,     /* of inner sums in one loop: two units, with a latency of four */
    LONGEST_STRETCH = 600 /* of statements in a function; compilers take more than linear time */
};

typedef struct {
    arena *arena;
    const program *program;
    const kernel *kernel;
    text out;
    bool unrolled, split;
    bool *kept;   /* by node */
    int *held_in; /* by node: the stretch in which it is a variable */
    int stretch;
    size_t statements; /* in this stretch */
} generator;

/* One statement for each vector, whose number stands for "@". */
PRINTF_LIKE(2) static void statement(generator *g, const char *pattern, ...)
{
    text line = {.arena = g->arena};
    va_list arguments;
    va_start(arguments, pattern);
    text_vprintf(&line, pattern, arguments);
    va_end(arguments);
    for (size_t u = 0; u < g->kernel->vectors; u++) {
        const size_t start = g->out.length;
        text_add(&g->out, text_string(&line));
        for (char *c = g->out.data + start; c < g->out.data + g->out.length; c++)
            if (*c == '@')
                *c = (char)('0' + u);
        text_add(&g->out, ";\n");
        g->statements++;
    }
}

/* A node in the row at hand. */
static const char *value_of(const generator *g, int node_index)
{
    return format(g->arena, g->held_in[node_index] == g->stretch ? "n%d_@" : "row[%d][@]",
                  node_index);
}

static void finish_node(generator *g, int node_index)
{
    g->held_in[node_index] = g->stretch;
    if (g->kept[node_index] || g->split)
        statement(g, "row[%d][@] = n%d_@", node_index, node_index);
}

/* Declares the variables x<index>_@, with the letter `name` for x. */
static void write_sum(generator *g, char name, int index, const fused_sum *sum, bool with_offset)
{
    const char *x = format(g->arena, "%c%d_@", name, index);
    if (sum->shared == sum->end)
        statement(g, "V %s = SPLAT(-0.0)", x);
    for (const fused_term *t = sum->shared; t < sum->end; t++) {
        const char *y = value_of(g, t->node);
        const bool is_shared = t < sum->per_lane;
        const char *sign = !is_shared ? NULL : t->value == 1 ? "+" : t->value == -1 ? "-" : NULL;
        const char *c = is_shared ? format(g->arena, "TERM(%td)", t - g->program->terms.items)
                                  : format(g->arena, "slots[%d][@]", t->slot);
        if (t == sum->shared && sign)
            statement(g, "V %s = %s%s", x, sign, y);
        else if (t == sum->shared)
            statement(g, "V %s = %s * %s", x, c, y);
        else if (sign)
            statement(g, "%s %s= %s", x, sign, y);
        else
            statement(g, "%s = FMA(%s, %s, %s)", x, c, y, x);
    }
    if (with_offset && sum->offset_slot != NONE)
        statement(g, "%s += slots[%d][@]", x, sum->offset_slot);
}

static void write_gate(generator *g, const instruction *i)
{
    statement(g, "V n%d_@ = (V)((slots[%d][@] > 0) & (BITS)%s)", i->out, i->slot,
              value_of(g, i->a));
}

static void write_value(generator *g, const instruction *i)
{
    switch (i->opcode) {
    case DO_SUM:
        write_sum(g, 'n', i->out, &i->sum, true);
        break;
    case DO_PRODUCT:
        statement(g, "V n%d_@ = %s * %s", i->out, value_of(g, i->a), value_of(g, i->b));
        break;
    case DO_QUOTIENT:
        statement(g, "V n%d_@ = %s * (slots[%d][@] = 1 / %s)", i->out, value_of(g, i->a), i->slot,
                  value_of(g, i->b));
        break;
    case DO_GATE:
        write_gate(g, i);
        break;
    case DO_CHAIN:
    case DO_AFFINE_CHAIN:
        text_printf(&g->out, "call(context, %td, row);\n", i - g->program->code.items);
        return;
    }
    finish_node(g, i->out);
}

static bool has_inner_sum(const instruction *i)
{
    return i->opcode == DO_PRODUCT || i->opcode == DO_QUOTIENT;
}

/* For each inner sum in the range: adds the product of its factors in two rows. */
static void add_products(generator *g, const instruction *i, const instruction *end, const char *x,
                         const char *y)
{
    for (; i < end; i++)
        if (has_inner_sum(i))
            statement(g, "n%d_@ = FMA(%s[%d][@], %s[%d][@], n%d_@)", i->out, x,
                      i->opcode == DO_PRODUCT ? i->a : i->out, y, i->b, i->out);
}

/* Inner sums hold only lower orders, so the next few can be taken together. Returns the first
 * instruction that is not covered. */
static const instruction *write_inner_sums(generator *g, const instruction *first)
{
    const instruction *const last = g->program->code.items + g->program->code.count;
    const instruction *end = first;
    for (size_t used = 0; end < last && used < ACCUMULATORS; end++) {
        if (has_inner_sum(end)) {
            statement(g, "V n%d_@ = SPLAT(-0.0)", end->out);
            used += g->kernel->vectors;
        }
    }
    text_add(&g->out, "if (k % 2 == 0) {\n");
    add_products(g, first, end, "ORDER(k / 2)", "ORDER(k / 2)");
    text_add(&g->out, "}\nLOOP for (long j = (k - 1) / 2; j > 0; j--) {\n");
    add_products(g, first, end, "ORDER(j)", "ORDER(k - j)");
    add_products(g, first, end, "ORDER(k - j)", "ORDER(j)");
    text_add(&g->out, "}\n");
    return end;
}

static void write_recurrence(generator *g, const instruction *i)
{
    const int n = i->out;
    switch (i->opcode) {
    case DO_SUM:
        write_sum(g, 'n', n, &i->sum, false);
        break;
    case DO_PRODUCT:
        statement(g, "n%d_@ = FMA(%s, first[%d][@], n%d_@)", n, value_of(g, i->a), i->b, n);
        statement(g, "n%d_@ = FMA(first[%d][@], %s, n%d_@)", n, i->a, value_of(g, i->b), n);
        break;
    case DO_QUOTIENT:
        statement(g, "n%d_@ = (%s - FMA(first[%d][@], %s, n%d_@)) * slots[%d][@]", n,
                  value_of(g, i->a), n, value_of(g, i->b), n, i->slot);
        break;
    case DO_GATE:
        write_gate(g, i);
        break;
    case DO_CHAIN:
    case DO_AFFINE_CHAIN:
        statement(g, "V n%d_@ = SPLAT(-0.0)", n);
        text_printf(&g->out, "LOOP for (long j = 1; j <= %s; j++) {\n",
                    i->opcode == DO_CHAIN ? "k" : "1");
        statement(
            g, "n%d_@ = FMA((double)j * inverse[k] * ORDER(j)[%d][@], ORDER(k - j)[%d][@], n%d_@)",
            n, i->a, i->b, n);
        text_add(&g->out, "}\n");
        break;
    }
    finish_node(g, n);
}

/* The two functions are written in stretches, each a function with the same parameters. */
typedef struct {
    const char *parameters, *arguments;
    int first_stretch;
} routine;

static void open_stretch(generator *g, const routine *r)
{
    g->statements = 0;
    text_printf(&g->out, "STRETCH stretch%d(%s)\n{\n", ++g->stretch, r->parameters);
}

static void split_if_long(generator *g, const routine *r)
{
    if (!g->split || g->statements < LONGEST_STRETCH)
        return;
    text_add(&g->out, "}\n");
    open_stretch(g, r);
}

static void call_stretches(generator *g, const routine *r)
{
    for (int stretch = r->first_stretch; stretch <= g->stretch; stretch++)
        text_printf(&g->out, "stretch%d(%s);\n", stretch, r->arguments);
}

static void write_evaluate(generator *g)
{
    const program *p = g->program;
    const routine r = {"B *row, B *restrict rates, B *slots, const T *restrict terms, "
                       "void (*call)(void *, int, void *), void *context",
                       "row, rates, slots, terms, call, context", g->stretch + 1};
    open_stretch(g, &r);
    for (size_t i = 0; i < p->code.count; i++) {
        write_value(g, &p->code.items[i]);
        split_if_long(g, &r);
    }
    for (int i = 0; i < (int)p->tape->state_count; i++) {
        write_sum(g, 'r', i, &p->rates[i], true);
        statement(g, "rates[%d][@] = r%d_@", i, i);
        split_if_long(g, &r);
    }
    text_printf(&g->out, "}\nvoid evaluate(%s)\n{\n", r.parameters);
    call_stretches(g, &r);
    text_add(&g->out, "}\n");
}

static void write_expand(generator *g)
{
    const program *p = g->program;
    const routine r = {"B *first, B *row, const B *restrict slots, const T *restrict terms, "
                       "const V *restrict unit, const long k",
                       "first, ORDER(k), slots, terms, unit, k", g->stretch + 1};
    open_stretch(g, &r);
    const instruction *covered = p->code.items;
    for (const instruction *i = p->code.items; i < p->code.items + p->code.count; i++) {
        if (i >= covered)
            split_if_long(g, &r);
        if (i >= covered && has_inner_sum(i))
            covered = write_inner_sums(g, i);
        write_recurrence(g, i);
    }
    for (int i = 0; i < (int)p->tape->state_count; i++) {
        split_if_long(g, &r);
        write_sum(g, 'r', i, &p->rates[i], false);
        statement(g, "row[%zu][@] = r%d_@ * (unit[@] * inverse[k + 1])", p->stride + (size_t)i, i);
    }
    text_printf(&g->out,
                "}\nvoid expand(B *restrict first, const B *restrict rates, const B *restrict "
                "slots, const T *restrict terms, const V *restrict unit)\n{\n"
                "LOOP for (long i = 0; i < %zu; i++) {\n",
                p->tape->state_count);
    statement(g, "ORDER(1)[i][@] = rates[i][@] * unit[@]");
    text_add(&g->out, "}\n");
    for (size_t k = 1; k < (g->unrolled ? p->order : 2); k++) {
        text_printf(&g->out,
                    g->unrolled ? "{\nconst long k = %zu;\n" : "for (long k = 1; k < %zu; k++) {\n",
                    g->unrolled ? k : p->order);
        call_stretches(g, &r);
        text_add(&g->out, "}\n");
    }
    text_add(&g->out, "}\n");
}

/* Builtins, because reading <immintrin.h> would take longer than all the rest. */
static const char *multiply_add_for(size_t width)
{
    if (width == 8)
        return "__builtin_ia32_vfmaddpd512_mask(x, y, z, 255, 4)";
    if (width == 4)
        return "__builtin_ia32_vfmaddpd256(x, y, z)";
    return PORTABLE_FUSES ? "(V){__builtin_fma((x)[0], (y)[0], (z)[0]), "
                            "__builtin_fma((x)[1], (y)[1], (z)[1])}"
                          : "((x) * (y) + (z))";
}

static void write_prelude(generator *g)
{
    const kernel *k = g->kernel;
    text_printf(&g->out,
                "typedef double V __attribute__((vector_size(%zu)));\n"
                "typedef long long BITS __attribute__((vector_size(sizeof(V))));\n"
                "typedef V B[%zu];\n"
                "typedef struct { int node, slot; double value; } T;\n"
                "_Static_assert(sizeof(T) == %zu, \"a fused_term\");\n"
                "#define SPLAT(x) ((x) - (V){0})\n"
                "#define TERM(i) SPLAT(terms[i].value)\n"
                "#define ORDER(k) (first + (k) * %zu)\n"
                "#define FMA(x, y, z) %s\n"
                "#define LOOP _Pragma(\"GCC unroll %d\")\n"
                "#define STRETCH static __attribute__((%s)) void\n"
                "static const double inverse[] = {0",
                8 * k->width, k->vectors, sizeof(fused_term), g->program->stride,
                multiply_add_for(k->width), g->unrolled ? 64 : 1,
                /* In a loop, the compiler would move every coefficient out to the stack. */
                g->unrolled ? "always_inline" : "noinline");
    for (size_t order = 1; order <= g->program->order; order++)
        text_printf(&g->out, ", 1.0 / %zu", order);
    text_add(&g->out, "};\n");
}

static size_t statements_in_an_order(const program *p, const kernel *k)
{
    return (p->terms.count + 5 * p->code.count + p->tape->state_count) * k->vectors;
}

/* A statement does about two operations. Several vectors at a time hide the cost of a loop. */
static bool is_unrolled(const program *p, const kernel *k)
{
    return k->vectors == 1 && program_operations(p) / 2 <= MOST_UNROLLED;
}

size_t generated_size(const program *p, const kernel *k)
{
    return is_unrolled(p, k) ? program_operations(p) / 2 : 2 * statements_in_an_order(p, k);
}

slice generate_source(arena *a, const program *p, const kernel *k)
{
    generator g = {.arena = a,
                   .program = p,
                   .kernel = k,
                   .out = {.arena = a},
                   .unrolled = is_unrolled(p, k),
                   .split = statements_in_an_order(p, k) > 2 * LONGEST_STRETCH,
                   .kept = NEW(a, bool, p->node_count),
                   .held_in = NEW(a, int, p->node_count)};
    for (size_t i = 0; i < p->kept.count; i++)
        g.kept[p->kept.items[i]] = true;
    write_prelude(&g);
    write_evaluate(&g);
    write_expand(&g);
    return (slice){g.out.data, g.out.length};
}
