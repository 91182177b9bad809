/* A progress bar on standard error, for work that takes more than a moment. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "cli.h"

typedef struct {
    double start, last_drawn; /* in seconds */
    size_t done;
    bool visible;
} progress_bar;

/* Makes `options` report to the bar, if standard error is a terminal and --quiet is not given. */
void progress_attach(progress_bar *bar, const request *r, epi_options *options);

/* Takes the bar off the screen, before something else is printed. */
void progress_clear(progress_bar *bar);

#endif
