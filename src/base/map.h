/* A hash table from strings of bytes to indices. */
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include "base/text.h"

/* No index: a key that is not in a map, or a reference to nothing. */
enum { NONE = -1 };

/* Start with `map m = {.arena = a};`. */
typedef struct {
    arena *arena;
    struct map_entry *entries;
    size_t count, capacity;
} map;

/* The bytes of an object without padding, as a key. */
#define KEY_OF(object) ((slice){(const char *)&(object), sizeof(object)})

int map_get(const map *m, slice key);

/* Adds a copy of the key, or replaces its value. */
void map_put(map *m, slice key, int value);

uint64_t hash_of(slice key);

#endif
