#include "base/map.h"

#include <string.h>

typedef struct map_entry {
    slice key; /* start is NULL in a free entry */
    int value;
} entry;

uint64_t hash_of(slice key)
{
    uint64_t h = 0xCBF29CE484222325U; /* FNV-1a */
    for (size_t i = 0; i < key.length; i++)
        h = (h ^ (unsigned char)key.start[i]) * 0x100000001B3U;
    return h ^ (h >> 32);
}

/* The entry of `key`, or the free one where it belongs. The capacity is a power of two. */
static entry *probe(const map *m, slice key)
{
    for (size_t i = (size_t)hash_of(key);; i++) {
        entry *e = &m->entries[i & (m->capacity - 1)];
        if (!e->key.start ||
            (e->key.length == key.length && memcmp(e->key.start, key.start, key.length) == 0))
            return e;
    }
}

int map_get(const map *m, slice key)
{
    const entry *e = m->count > 0 ? probe(m, key) : NULL;
    return e && e->key.start ? e->value : NONE;
}

static void grow(map *m)
{
    map larger = *m;
    larger.capacity = m->capacity > 0 ? 2 * m->capacity : 32;
    larger.entries = NEW(m->arena, entry, larger.capacity);
    for (size_t i = 0; i < m->capacity; i++)
        if (m->entries[i].key.start)
            *probe(&larger, m->entries[i].key) = m->entries[i];
    *m = larger;
}

void map_put(map *m, slice key, int value)
{
    if (2 * m->count >= m->capacity)
        grow(m);
    entry *e = probe(m, key);
    if (!e->key.start) {
        e->key = (slice){slice_copy(m->arena, key), key.length};
        m->count++;
    }
    e->value = value;
}
