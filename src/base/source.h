/* The one place where files are read and their encoding is worked out. */
#ifndef BASE_SOURCE_H
#define BASE_SOURCE_H

#include "base/text.h"

/* The bytes of a file, or of standard input for "-". More than `most_mib` MiB is refused. */
epi_status source_read(arena *a, const char *path, size_t most_mib, slice *bytes, epi_error *error);

/* What messages call the file at `path`. */
const char *source_name(arena *a, const char *path);

/* Turns UTF-8, UTF-16, UTF-32 or Windows-1252 into terminated UTF-8 with "\n" line ends and no
 * byte-order mark. Fails on binary data and on damaged Unicode; `name` is for that message. */
epi_status source_decode(arena *a, slice bytes, const char *name, slice *decoded, epi_error *error);

#endif
