/* Options whose value is one of a few words. */
#ifndef CLI_CHOICE_H
#define CLI_CHOICE_H

#include "cli.h"

/* Sets *index to the place of `value` among the words, unless `value` is NULL. */
epi_status read_choice(const char *name, const char *value, const char *const *words, size_t count,
                       int *index, epi_error *error);

#endif
