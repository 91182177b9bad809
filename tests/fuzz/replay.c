/* Runs a fuzz target on the files that are named. */
#include "target.h"

#include "base/source.h"

#include <stdio.h>

int main(int count, char **paths)
{
    arena *a = arena_new();
    for (int i = 1; i < count; i++) {
        slice bytes;
        puts(paths[i]);
        fflush(stdout);
        REQUIRE(source_read(a, paths[i], 1, &bytes, NULL) == EPI_OK);
        LLVMFuzzerTestOneInput((const uint8_t *)bytes.start, bytes.length);
    }
    arena_free(a);
    return count < 2;
}
