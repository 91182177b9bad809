/* Making, changing and freeing a model: the passes in their order. */
#include "model/reader.h"

#include "base/source.h"

#include <string.h>

enum { LARGEST_FILE_MIB = 16, MOST_COMPARTMENTS = 100000 };

static reader reader_start(arena *a, epi_model *model)
{
    arena *scratch = arena_child(a);
    return (reader){.arena = a,
                    .scratch = scratch,
                    .model = model,
                    .findings = {.arena = scratch},
                    .excused = {.arena = scratch}};
}

static epi_status refuse_other_formats(const epi_model *m, epi_error *error)
{
    const char *start = m->source.start + strspn(m->source.start, " \t\n");
    if (strncmp(start, "<?xml", 5) == 0 || strncmp(start, "<sbml", 5) == 0)
        return FAIL(error, EPI_BAD_INPUT, "%s is XML; SBML files are not supported", m->file);
    if (strncmp(start, "{\\rtf", 5) == 0)
        return FAIL(error, EPI_BAD_INPUT, "%s is rich text; save it as plain text", m->file);
    return EPI_OK;
}

static epi_status build(arena *a, const char *file, const slice *bytes, epi_model **model,
                        epi_diagnostics **diagnostics, epi_error *error)
{
    epi_model *m = NEW(a, epi_model, 1);
    *m = (epi_model){.arena = a, .file = source_name(a, file), .by_key = {.arena = a}};
    reader r = reader_start(a, m);

    slice raw = {0};
    if (!bytes)
        TRY(source_read(r.scratch, file, LARGEST_FILE_MIB, &raw, error));
    else if (bytes->length > (size_t)LARGEST_FILE_MIB << 20)
        return FAIL(error, EPI_BAD_INPUT, "%s is larger than the limit of %d MiB", m->file,
                    LARGEST_FILE_MIB);
    TRY(source_decode(r.scratch, bytes ? *bytes : raw, m->file, &raw, error));
    m->source = (slice){slice_copy(a, raw), raw.length};
    TRY(refuse_other_formats(m, error));

    declare_statements(&r, split_statements(r.scratch, lex(r.scratch, m->source, &r.findings)));
    if (m->compartments.count > MOST_COMPARTMENTS)
        return FAIL(error, EPI_BAD_INPUT, "%s has %zu compartments, but the limit is %d", m->file,
                    m->compartments.count, MOST_COMPARTMENTS);
    resolve_model(&r);
    if (r.findings.errors == 0)
        find_unused(&r);
    TRY(findings_publish(&r.findings, m->file, m->source, diagnostics, error));
    arena_clear(r.scratch);
    *model = m;
    return EPI_OK;
}

static epi_status open_model(const char *file, const slice *bytes, epi_model **model,
                             epi_diagnostics **diagnostics, epi_error *error)
{
    *model = NULL;
    if (diagnostics)
        *diagnostics = NULL;
    ARENA_OPEN(a, error);
    return arena_keep(a, build(a, file, bytes, model, diagnostics, error));
}

epi_status epi_model_read(const char *path, epi_model **model, epi_diagnostics **diagnostics,
                          epi_error *error)
{
    return open_model(path, NULL, model, diagnostics, error);
}

epi_status epi_model_parse(const char *bytes, size_t size, const char *name, epi_model **model,
                           epi_diagnostics **diagnostics, epi_error *error)
{
    return open_model(name ? name : "model", &(slice){bytes, size}, model, diagnostics, error);
}

void epi_model_free(epi_model *model)
{
    if (model)
        arena_free(model->arena);
}

/* The reader holds a copy of the model, which may be left in any state. */
static epi_status change(reader *r, const char *name, const char *value, epi_error *error)
{
    quantity q = 0;
    TRY(model_find_constant(r->scratch, r->model, slice_of(name), &q, error));
    const char *what = model_quantity_name(r->scratch, r->model, q);
    symbol *s = &r->model->symbols.items[q / 2];
    const char *line = format(r->arena, "= %s", printable(r->scratch, slice_of(value)));
    const token *equals = lex(r->scratch, slice_of(line), &r->findings);
    *(is_initial(q) ? &s->initial : &s->value) = parse_expression(r, equals + 1);
    if (r->findings.errors == 0)
        resolve_model(r);
    if (r->findings.errors > 0)
        return FAIL(error, EPI_BAD_INPUT, "in the value of %s: %s; %s", what,
                    r->findings.list.items[0].message, r->findings.list.items[0].help);
    if (s->role == ROLE_DEFINITION)
        return FAIL(error, EPI_BAD_INPUT, "the value of %s must not change with time", what);
    return EPI_OK;
}

epi_status epi_model_set(epi_model *model, const char *name, const char *value, epi_error *error)
{
    ARENA_RESUME(model->arena, error);
    epi_model changed = *model;
    reader r = reader_start(model->arena, &changed);
    const size_t size = model->symbols.count * sizeof(symbol);
    changed.symbols.items = memcpy(arena_alloc(r.scratch, size, 1), model->symbols.items, size);

    const epi_status status = change(&r, name, value, error);
    if (status == EPI_OK) {
        memcpy(model->symbols.items, changed.symbols.items, size);
        model->order = changed.order;
        model->has_switches = changed.has_switches;
    }
    arena_clear(r.scratch);
    return status;
}
