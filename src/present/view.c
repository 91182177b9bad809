#include "present/view.h"

#include "base/number.h"

#include <errno.h>
#include <string.h>

epi_style epi_default_style(void)
{
    return (epi_style){.format = EPI_TABLE, .decimals = -1};
}

epi_status view_write(const view *v, const void *result, const epi_style *style, FILE *out,
                      epi_error *error)
{
    const epi_style s = style ? *style : epi_default_style();
    TRY(epi_format_check(s.format, v->csv ? EPI_RESULT_FORMATS : EPI_DOCUMENT_FORMATS, error));
    if (s.decimals < -1 || s.decimals > MOST_DECIMALS)
        return FAIL(error, EPI_BAD_INPUT, "the number of decimals must be from 0 to %d",
                    MOST_DECIMALS);
    ARENA_OPEN(a, error);
    if (s.format == EPI_CSV || s.format == EPI_JSON) {
        records r = {.file = out, .pending = {.arena = a}};
        (s.format == EPI_CSV ? v->csv : v->json)(&r, result, &s);
        records_flush(&r);
    } else {
        document d = {.arena = a};
        v->document(&d, result, &s);
        document_write(&d, s.format, out);
    }
    if (fflush(out) != 0 || ferror(out))
        return arena_close(
            a, FAIL(error, EPI_CANNOT_WRITE, "cannot write the output: %s", strerror(errno)));
    return arena_close(a, EPI_OK);
}
