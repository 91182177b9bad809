/* The names and file extensions of the formats. */
#include "base/suggest.h"

#include <episeries/write.h>

#include <string.h>
#include <strings.h>

static const struct {
    epi_format format;
    const char *name, *extension;
} formats[] = {{EPI_TABLE, "table", "txt"},
               {EPI_CSV, "csv", "csv"},
               {EPI_JSON, "json", "json"},
               {EPI_MARKDOWN, "markdown", "md"},
               {EPI_LATEX, "latex", "tex"}};

/* Text under one of these would be a file that its program cannot open. */
static const char *const foreign[] = {"xlsx", "xls", "ods", "docx", "doc", "pdf", "html", "htm",
                                      "png",  "svg", "jpg", "npy",  "mat", "tsv", "xml",  "epi"};

static bool find(const char *word, epi_format *format)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (strcasecmp(word, formats[i].name) == 0 || strcasecmp(word, formats[i].extension) == 0) {
            *format = formats[i].format;
            return true;
        }
    }
    return false;
}

epi_status epi_format_find(const char *name, epi_format *format, epi_error *error)
{
    if (find(strcmp(name, "text") == 0 ? "table" : name, format))
        return EPI_OK;
    ARENA_OPEN(a, error);
    suggestion near = {.typed = name};
    text all = {.arena = a};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        suggest(&near, formats[i].name, formats[i].name);
        text_printf(&all, "%s%s", list_separator(i, COUNT_OF(formats)), formats[i].name);
    }
    return arena_close(a, FAIL(error, EPI_BAD_INPUT, "there is no format '%s' (there are %s)%s",
                               excerpt(a, slice_of(name)), text_string(&all),
                               suggestion_clause(a, &near)));
}

epi_status epi_format_of_path(const char *path, epi_format *format, epi_error *error)
{
    const char *dot = strrchr(path, '.');
    if (!dot || find(dot + 1, format))
        return EPI_OK;
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (strcasecmp(dot + 1, foreign[i]) == 0)
            return FAIL(error, EPI_BAD_INPUT,
                        "results cannot be written as .%s; use .txt, .csv, .json, .md or .tex",
                        foreign[i]);
    return EPI_OK;
}
