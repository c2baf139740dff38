// A map by name and a sort, which both work in an arena.
#ifndef EXPR_BASE_COLLECTIONS_H
#define EXPR_BASE_COLLECTIONS_H

#include "base/arena.h"
#include "base/error.h"

// ---- A map from names to pointers, in an arena. It keeps the order of insertion and borrows its names

typedef struct NameEntry {
    Text name;
    void *value;
} NameEntry;

// A zeroed map is empty.
typedef struct NameMap {
    NameEntry *entries;
    uint32_t *slots; // by hash, with entry numbers from 1; NULL while a plain search is faster
    uint32_t count;
    uint32_t slot_count;
} NameMap;

// The value for `name`, or NULL.
void *name_map_get(const NameMap *map, Text name);

// The place of the value for `name`; a new name starts with NULL. Valid until the map next changes.
void **name_map_place(NameMap *map, Arena *arena, Text name);

// A copy of `name` with its ASCII letters in lower case, for a map that ignores case.
Text name_in_lower_case(Arena *arena, Text name);

void name_map_offer_names(const NameMap *map, Speller *speller);

// ---- A stable sort. The C library's qsort is not stable, and may call malloc

// Negative, zero or positive, as for qsort.
typedef int (*Ordering)(const void *a, const void *b);

// Sorts in place, with as much working space again taken from `arena`.
void sort_stably(Arena *arena, void *items, size_t count, size_t item_size, Ordering order);

#endif
