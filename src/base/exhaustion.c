/* The one piece of global state, and only for a program that asks for it. */
#include "base/error.h"
#include "base/flint.h"

#include <stdlib.h>

static void (*on_exhaustion)(void);

static void *checked(void *memory, size_t size)
{
    if (!memory && size > 0)
        on_exhaustion();
    return memory;
}

static void *allocate(size_t size)
{
    return checked(malloc(size), size);
}

static void *allocate_zeroed(size_t count, size_t size)
{
    return checked(calloc(count, size), count * size);
}

static void *resize(void *memory, size_t size)
{
    return checked(realloc(memory, size), size);
}

static void *resize_from(void *memory, UNUSED size_t old_size, size_t size)
{
    return resize(memory, size);
}

void epi_on_exhaustion(void (*handler)(void))
{
    on_exhaustion = handler;
    mp_set_memory_functions(allocate, resize_from, NULL);
    __flint_set_memory_functions(allocate, allocate_zeroed, resize, free);
}
