/* Stopping long work. */
#ifndef BASE_WATCHDOG_H
#define BASE_WATCHDOG_H

#include <stdbool.h>

/* Asked now and then during long work; false stops it. All zero never does. */
typedef struct {
    bool (*goes_on)(void *context);
    void *context;
} watchdog;

static inline bool watchdog_allows(const watchdog *w)
{
    return !w->goes_on || w->goes_on(w->context);
}

#endif
