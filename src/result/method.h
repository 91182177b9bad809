/* What the methods are called. */
#ifndef RESULT_METHOD_H
#define RESULT_METHOD_H

#include <episeries/options.h>

typedef struct {
    epi_method id;
    const char *name;  /* as typed */
    const char *label; /* at the head of a column */
    const char *title; /* in a sentence */
} method_names;

/* NULL for a value that is no method. */
const method_names *method_called(epi_method id);

#endif
