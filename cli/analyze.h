/* The options that say how to read a model as an epidemic, which analyze and report share. */
#ifndef CLI_ANALYZE_H
#define CLI_ANALYZE_H

#include "cli.h"

/* They are the first of a command's own. */
enum { OWN_INFECTED, OWN_NEW_INFECTIONS, OWN_FROZEN_AT, READING_COUNT };

#define READING_OPTIONS                                                                            \
    [OWN_INFECTED] = {"infected", "A,B",                                                           \
                      "the infected compartments (default: the model's, else found)"},             \
    [OWN_NEW_INFECTIONS] = {"new-infections", "LIST",                                              \
                            "the inflows that count as such, as 'S->E,->W' or by number"},         \
    [OWN_FROZEN_AT] = {"frozen-at", "T",                                                           \
                       "for R0, take rates that change at this time (default 0)"}

#define SAMPLE_OPTIONS (ACCEPTS(SAMPLE) | ACCEPTS(RUNS) | ACCEPTS(SEED) | ACCEPTS(LATIN_HYPERCUBE))

epi_status read_reading(const request *r, epi_analysis_options *reading, epi_error *error);

#endif
