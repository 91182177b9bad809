/* Flows and counts are not part of the language. Each becomes a symbol, and its tokens become that
 * symbol's name; then the usual parser reads what is left. */
#include "model/count.h"

#include "base/rational.h"
#include "model/ambiguity.h"
#include "model/balance.h"
#include "model/extend.h"
#include "model/running_total.h"

#include <math.h>

enum { MOST_FLOWS_NAMED = 12, ANYWHERE = -2 };

typedef struct {
    reader reader;
    flow_list flows; /* found when they are first needed */
    observable found;
    size_t counters;
    epi_error *error;
} tally;

static tally tally_start(epi_model *m, epi_error *error)
{
    arena *a = m->arena;
    return (tally){{a, a, m, .findings = {.arena = a}, .excused = {.arena = a}}, .error = error};
}

static flow_list flows_of(tally *t)
{
    const epi_model *m = t->reader.model;
    if (t->flows.count > 0)
        return t->flows;
    double *values = NEW(m->arena, double, m->symbols.count);
    for (size_t i = 0; i < m->symbols.count; i++) {
        const expr *e = m->symbols.items[i].value;
        values[i] = e && e->kind == EXPR_NUMBER ? rational_to_double(e->number) : NAN;
    }
    return t->flows = model_balance(m->arena, m, values);
}

static const char *flow_name(const epi_model *m, int from, int to)
{
    return format(m->arena, "%s->%s", from < 0 ? "" : m->symbols.items[from].name,
                  to < 0 ? "" : m->symbols.items[to].name);
}

static epi_status refuse_flow(tally *t, int from, int to)
{
    const epi_model *m = t->reader.model;
    text known = {.arena = m->arena};
    flow_list named = {0}; /* no counters, which the file does not declare */
    for (const flow *f = t->flows.items; f < t->flows.items + t->flows.count; f++)
        if (named.count < MOST_FLOWS_NAMED &&
            (f->to == NONE || m->symbols.items[f->to].declared.start))
            PUSH(m->arena, named, *f);
    for (size_t i = 0; i < named.count; i++)
        text_printf(&known, "%s%s%s", i == 0 ? " such as " : "", list_separator(i, named.count),
                    flow_name(m, named.items[i].from, named.items[i].to));
    return FAIL(t->error, EPI_BAD_INPUT, "the model has no flow %s%s; name one%s, or write a rate",
                from == ANYWHERE ? "into " : "",
                from == ANYWHERE ? m->symbols.items[to].name : flow_name(m, from, to),
                text_string(&known));
}

/* The sum of all such flows. */
static epi_status rate_between(tally *t, int from, int to, slice source, const expr **rate)
{
    arena *a = t->reader.arena;
    const flow_list flows = flows_of(t);
    expr *sum = expr_new(a, EXPR_SUM, source);
    for (size_t i = 0; i < flows.count; i++)
        if (flows.items[i].to == to && (from == ANYWHERE || flows.items[i].from == from))
            expr_add(a, sum, flows.items[i].rate, false);
    *rate = sum->operands.count == 1 ? expr_operand(sum, 0) : sum;
    return sum->operands.count > 0 ? EPI_OK : refuse_flow(t, from, to);
}

static int compartment_at(const epi_model *m, const token *name)
{
    const int index = name->kind == TOKEN_NAME ? map_get(&m->by_key, slice_of(name->key)) : NONE;
    return index != NONE && m->symbols.items[index].role == ROLE_COMPARTMENT ? index : NONE;
}

int model_add_counter(epi_model *m, const char *name, const char *key, const expr *rate)
{
    const int index = model_add_symbol(m, name, key, true);
    m->symbols.items[index].value = rate;
    m->symbols.items[index].initial = expr_of_double(m->arena, 0);
    PUSH(m->arena, m->flows, (flow){NONE, index, rate}); /* so that no loss is matched with it */
    return index;
}

/* A key that no name has. */
static const char *private_key(const epi_model *m)
{
    return format(m->arena, "#%zu", m->symbols.count);
}

static bool is_count(const epi_model *m, const token *name, const char *word)
{
    return token_is(name, word) && name[1].kind == TOKEN_OPEN &&
           map_get(&m->by_key, slice_of(word)) == NONE;
}

static epi_status read_rate(tally *t, const token *first, const token *end, const expr **rate);

/* Reads "incidence(...)" or "cumulative(...)" at *next, and moves past it. */
static epi_status take_count(tally *t, const token **next, token *stand_in)
{
    epi_model *m = t->reader.model;
    const token *word = *next;
    *next = bracket_end(word + 1);
    if ((*next)[-1].kind != TOKEN_CLOSE)
        return FAIL(t->error, EPI_BAD_INPUT, "the bracket after %s is never closed", word->key);
    TRY(read_rate(t, word + 2, *next - 1, &t->found.rate));
    *stand_in = (token){TOKEN_NAME, word->spaced, token_span(word, *next - 1), private_key(m)};
    (void)model_add_counter(m, slice_copy(m->arena, stand_in->source), stand_in->key,
                            t->found.rate);
    t->counters++;
    return EPI_OK;
}

/* The same for "S->I", "->S" or "I->". */
static epi_status take_flow(tally *t, const token **next, const token *end, token *stand_in)
{
    epi_model *m = t->reader.model;
    const token *first = *next;
    const int from = compartment_at(m, first);
    const token *target = first + (from != NONE) + 1;
    const int to = target < end ? compartment_at(m, target) : NONE;
    if (to == NONE && target < end && target->kind == TOKEN_NAME)
        return FAIL(t->error, EPI_BAD_INPUT, "'%s' is not a compartment",
                    excerpt(m->arena, target->source));
    *next = target + (to != NONE);
    *stand_in = (token){TOKEN_NAME, first->spaced, token_span(first, *next - 1), private_key(m)};
    const expr *rate = NULL;
    TRY(rate_between(t, from, to, stand_in->source, &rate));
    const int index = model_add_symbol(m, flow_name(m, from, to), stand_in->key, false);
    m->symbols.items[index].value = rate;
    return EPI_OK;
}

static epi_status first_finding(const tally *t)
{
    const findings *f = &t->reader.findings;
    return f->errors == 0 ? EPI_OK
                          : FAIL(t->error, EPI_BAD_INPUT, "%s; %s", f->list.items[0].message,
                                 f->list.items[0].help);
}

/* Writes out the flows, which are the symbols from `first` on that are no counters. */
static const expr *with_rates(const epi_model *m, const expr *e, size_t first)
{
    if (e->kind == EXPR_NAME && (size_t)e->symbol >= first &&
        m->symbols.items[e->symbol].compartment == NONE)
        return m->symbols.items[e->symbol].value;
    for (size_t i = 0; i < e->operands.count; i++)
        e->operands.items[i].value = with_rates(m, expr_operand(e, i), first);
    return e;
}

static epi_status read_tokens(tally *t, const token *next, const token *end, bool counts,
                              const expr **e)
{
    epi_model *m = t->reader.model;
    const size_t before = m->symbols.count;
    VEC(token) plain = {0};
    PUSH(m->arena, plain, next[-1]);
    while (next < end) {
        token taken = *next;
        if (is_count(m, next, "incidence") || (!counts && is_count(m, next, "cumulative")))
            return FAIL(t->error, EPI_BAD_INPUT,
                        "%s() cannot stand there; put factors and sums inside one count, as in "
                        "incidence(0.1 S->I)",
                        next->key);
        if (is_count(m, next, "cumulative"))
            TRY(take_count(t, &next, &taken));
        else if (next->kind == TOKEN_ARROW ||
                 (next[1].kind == TOKEN_ARROW && compartment_at(m, next) != NONE))
            TRY(take_flow(t, &next, end, &taken));
        else
            next++;
        PUSH(m->arena, plain, taken);
    }
    PUSH(m->arena, plain, (token){.kind = TOKEN_END, .source = {end->source.start}});
    *e = parse_expression(&t->reader, plain.items + 1);
    if (*e)
        *e = with_rates(m, *e, before);
    return first_finding(t);
}

static epi_status read_rate(tally *t, const token *first, const token *end, const expr **rate)
{
    const int entered = first + 1 == end ? compartment_at(t->reader.model, first) : NONE;
    return entered != NONE ? rate_between(t, ANYWHERE, entered, first->source, rate)
                           : read_tokens(t, first, end, false, rate);
}

/* The parser looks at the token before the first. */
static epi_status lex_line(tally *t, const char *written, const token **first, const token **end)
{
    arena *a = t->reader.arena;
    const char *line = format(a, "= %s", printable(a, slice_of(written)));
    *end = *first = lex(a, slice_of(line), &t->reader.findings) + 1;
    while ((*end)->kind != TOKEN_END)
        ++*end;
    return first_finding(t);
}

/* What only shows once the symbols have their roles, such as a delay. */
static epi_status check_roles(tally *t)
{
    resolve_model(&t->reader);
    return first_finding(t);
}

epi_status model_add_observable(epi_model *m, const char *written, observable *o, epi_error *error)
{
    tally t = tally_start(m, error);
    const token *first = NULL;
    const token *end = NULL;
    const expr *e = NULL;
    TRY(lex_line(&t, written, &first, &end));
    t.found.incidence = is_count(m, first, "incidence") && bracket_end(first + 1) == end;
    if (t.found.incidence) {
        TRY(take_count(&t, &first, &(token){0}));
        e = expr_of_symbol(m->arena, (int)m->symbols.count - 1, slice_of(""));
    } else {
        TRY(read_tokens(&t, first, end, true, &e));
    }
    *o = t.found;
    o->cumulative = t.counters > 0 && !o->incidence;
    o->rate = t.counters == 1 ? o->rate : NULL;
    o->symbol = e->kind == EXPR_NAME
                    ? e->symbol
                    : model_add_symbol(m, slice_copy(m->arena, e->source), NULL, false);
    if (e->kind != EXPR_NAME)
        m->symbols.items[o->symbol].value = e;
    TRY(check_roles(&t));
    o->cumulative |= t.counters == 0 && is_running_total(m->arena, m, e);
    return EPI_OK;
}

epi_status model_read_counted(epi_model *m, const char *written, const expr **rate,
                              epi_error *error)
{
    tally t = tally_start(m, error);
    const token *first = NULL;
    const token *end = NULL;
    TRY(lex_line(&t, written, &first, &end));
    TRY(read_rate(&t, first, end, rate));
    return check_roles(&t);
}
