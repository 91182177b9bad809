#include "choice.h"

#include <string.h>
#include <strings.h>

epi_status read_choice(const char *name, const char *value, const char *const *words, size_t count,
                       int *index, epi_error *error)
{
    char all[256] = "";
    for (size_t i = 0; i < count && value; i++) {
        if (strcasecmp(value, words[i]) == 0) {
            *index = (int)i;
            return EPI_OK;
        }
        const size_t length = strlen(all);
        snprintf(all + length, sizeof all - length, "%s%s",
                 i == 0          ? ""
                 : i + 1 < count ? ", "
                                 : " or ",
                 words[i]);
    }
    return value ? usage_error(error, "--%s is %s, not '%s'", name, all, value) : EPI_OK;
}
