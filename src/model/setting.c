/* The lines "title:", "times:" and "infected:". */
#include "model/reader.h"

#include "base/suggest.h"
#include "model/name.h"

#include <string.h>

static bool read_title(reader *r, const token *setting)
{
    const bool first = !r->model->title;
    r->model->title = printable(r->arena, setting->value);
    return first;
}

static bool read_times(reader *r, const token *setting)
{
    const bool first = r->model->times.count == 0;
    epi_error error;
    if (range_parse_times(r->arena, setting->value, &r->model->times, &error) != EPI_OK)
        report(&r->findings, BAD_SETTING, setting->value,
               "write START:STEP:END or a list, as in 'times: 0:1:160'", "%s", error.message);
    return first;
}

static void add_infected(reader *r, slice name)
{
    epi_model *m = r->model;
    const char *key = name_key(r->scratch, name);
    const int index = map_get(&m->by_key, slice_of(key));
    if (index != NONE && m->symbols.items[index].role == ROLE_COMPARTMENT) {
        for (size_t i = 0; i < m->infected.count; i++)
            if (m->infected.items[i] == index)
                return;
        PUSH(r->arena, m->infected, index);
    } else if (map_get(&r->excused, slice_of(key)) == NONE) {
        const bool wanted = index == NONE && !findings_full(&r->findings);
        const char *hint = wanted ? model_suggest(r->scratch, m, key) : NULL;
        report(&r->findings, NOT_A_COMPARTMENT, name,
               hint ? hint : "list compartments, with commas between them",
               "'%s' is not a compartment", excerpt(r->scratch, name));
    }
}

static bool read_infected(reader *r, const token *setting)
{
    const bool first = r->model->infected.count == 0;
    for (slice list = setting->value; list.start;) {
        for (slice words = slice_split(&list, ','); words.start;) {
            const slice name = slice_trim(slice_split(&words, ' '));
            if (name.length > 0)
                add_infected(r, name);
        }
    }
    return first;
}

void read_setting(reader *r, const token *setting)
{
    static const struct {
        const char *key;
        bool (*read)(reader *, const token *); /* false if the model had that setting already */
    } settings[] = {{"title", read_title}, {"times", read_times}, {"infected", read_infected}};

    suggestion near = {.typed = setting->key};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        suggest(&near, settings[i].key, settings[i].key);
        if (strcmp(setting->key, settings[i].key) != 0)
            continue;
        if (setting->value.length == 0)
            report(&r->findings, BAD_SETTING, setting->source, "fill it in, or remove the line",
                   "nothing follows '%s:'", setting->key);
        else if (!settings[i].read(r, setting))
            report(&r->findings, DEFINED_TWICE, setting->source, "remove one of the two",
                   "the model already has a line '%s:'", setting->key);
        return;
    }
    report(&r->findings, BAD_SETTING, setting->source,
           near.best ? format(r->scratch, "did you mean '%s:'?", near.best)
                     : "the settings are title, times and infected; a value is given with =",
           "there is no setting '%s'", excerpt(r->scratch, setting->source));
}
