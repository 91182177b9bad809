#include "base/source.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

const char *source_name(arena *a, const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : printable(a, slice_of(path));
}

static void close_file(void *file)
{
    (void)fclose(file); /* it was only read */
}

epi_status source_read(arena *a, const char *path, size_t most_mib, slice *bytes, epi_error *error)
{
    const char *name = source_name(a, path);
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file)
        return FAIL(error, EPI_BAD_INPUT, "cannot open %s: %s", name, strerror(errno));
    arena *while_open = arena_child(a);
    if (file != stdin)
        arena_defer(while_open, close_file, file);

    text content = {.arena = a};
    char chunk[16384];
    for (size_t count = 1; count > 0 && content.length <= most_mib << 20;) {
        count = fread(chunk, 1, sizeof chunk, file);
        text_add_slice(&content, (slice){chunk, count});
    }
    const int cause = ferror(file) ? errno : 0;
    arena_clear(while_open);
    if (cause != 0)
        return FAIL(error, EPI_BAD_INPUT, "cannot read %s: %s", name, strerror(cause));
    if (content.length > most_mib << 20)
        return FAIL(error, EPI_BAD_INPUT, "%s is larger than the limit of %zu MiB", name, most_mib);
    *bytes = (slice){text_string(&content), content.length};
    return EPI_OK;
}

/* Takes a byte-order mark off `bytes` and returns the encoding that it declares, or NULL. */
static const char *take_mark(slice *bytes)
{
    static const struct {
        slice mark;
        const char *encoding;
    } marks[] = {{{"\xEF\xBB\xBF", 3}, "UTF-8"},
                 {{"\xFF\xFE\0\0", 4}, "UTF-32LE"},
                 {{"\0\0\xFE\xFF", 4}, "UTF-32BE"},
                 {{"\xFF\xFE", 2}, "UTF-16LE"},
                 {{"\xFE\xFF", 2}, "UTF-16BE"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        const slice mark = marks[i].mark;
        if (bytes->length >= mark.length && memcmp(bytes->start, mark.start, mark.length) == 0) {
            *bytes = (slice){bytes->start + mark.length, bytes->length - mark.length};
            return marks[i].encoding;
        }
    }
    return NULL;
}

static const char *guess_encoding(slice bytes)
{
    /* Mostly-ASCII text in UTF-16 has a zero in every other byte. */
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < bytes.length; i++)
        zeros[i % 2] += bytes.start[i] == '\0';
    if (zeros[1] > bytes.length / 4 && zeros[0] < zeros[1] / 4)
        return "UTF-16LE";
    if (zeros[0] > bytes.length / 4 && zeros[1] < zeros[0] / 4)
        return "UTF-16BE";

    /* UTF-8 with a few stray bytes is damaged UTF-8; reading it as a code page would garble it. */
    size_t sequences = 0;
    size_t strays = 0;
    while (bytes.length > 0) {
        const char *start = bytes.start;
        if (utf8_take(&bytes) >= 0x80)
            ++*(bytes.start - start > 1 ? &sequences : &strays);
    }
    return strays == 0 || sequences > strays ? "UTF-8" : "WINDOWS-1252";
}

/* Works in place, and drops the end-of-file mark of DOS too. */
static slice unify_line_ends(char *start, const char *end)
{
    char *out = start;
    slice raw = slice_between(start, end);
    for (int32_t previous = 0; raw.length > 0;) {
        const char *from = raw.start;
        const int32_t code = utf8_take(&raw);
        if (code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029)
            *out++ = '\n';
        else if (!(code == '\n' && previous == '\r') && !(code == 0x1A && raw.length == 0))
            while (from < raw.start)
                *out++ = *from++;
        previous = code;
    }
    *out = '\0';
    return slice_between(start, out);
}

epi_status source_decode(arena *a, slice bytes, const char *name, slice *decoded, epi_error *error)
{
    const char *encoding = take_mark(&bytes);
    if (!encoding)
        encoding = guess_encoding(bytes);

    size_t room = 3 * bytes.length; /* the worst case: one byte of a code page */
    char *const start = NEW(a, char, room + 1);
    char *end = start;
    char *input = slice_copy(a, bytes);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(error, EPI_BAD_INPUT,
                    "%s is in %s, which this system cannot read; save it as UTF-8", name, encoding);
    const bool whole = iconv(converter, &input, &bytes.length, &end, &room) != (size_t)-1;
    iconv_close(converter);

    if (memchr(start, '\0', (size_t)(end - start)))
        return FAIL(error, EPI_BAD_INPUT, "%s is not a text file; save it as plain text", name);
    *decoded = unify_line_ends(start, end);
    if (whole)
        return EPI_OK;
    size_t line = 1;
    for (size_t i = 0; i < decoded->length; i++)
        line += decoded->start[i] == '\n';
    return FAIL(error, EPI_BAD_INPUT,
                "%s:%zu: these bytes are not text in %s; save the file as UTF-8", name, line,
                encoding);
}
