#include "fingerprint.h"

#include <string.h>
#include <sys/stat.h>

/* FNV-1a */
static void add_bytes(uint64_t *hash, const void *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        *hash = (*hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3U;
}

/* A pipe cannot be read again. */
static void add_file(uint64_t *hash, const char *path)
{
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return;
    char bytes[BUFSIZ];
    for (size_t count = 0; (count = fread(bytes, 1, sizeof bytes, file)) > 0;)
        add_bytes(hash, bytes, count);
    fclose(file);
}

uint64_t fingerprint_of(const request *r)
{
    uint64_t hash = 0xCBF29CE484222325U;
    add_bytes(&hash, epi_version(), strlen(epi_version()));
    add_file(&hash, r->model_path);
    for (int id = 0; id < OPTION_COUNT; id++)
        if (r->values[id] && id != OPTION_THREADS)
            add_bytes(&hash, r->values[id], strlen(r->values[id]) + 1);
    for (size_t i = 0; i < r->repeated_count; i++)
        if (r->repeated[i].id == OPTION_FROM)
            add_file(&hash, r->repeated[i].value);
    return hash;
}
