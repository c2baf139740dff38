// Reading arrays and dictionaries, whether they are the evaluation's own or the host's tables. A host table is read in
// place, and each element is admitted as it is read. Every function here pays for what it reads, and may pause.
#ifndef EXPR_DATA_CONTAINER_H
#define EXPR_DATA_CONTAINER_H

#include "value/run.h"

// What a container can serve as: KIND_ARRAY, KIND_DICTIONARY or both.
bool container_shape(Run *run, const Value *container, Shape *shape);

// Fails if `list` is a table that is no array.
bool list_length(Run *run, const Value *list, size_t *length);

// `index` counts from 0, and is less than the length.
bool list_item(Run *run, const Value *list, size_t index, Value *item);

// `found` is KIND_MISSING if there is no such key.
bool map_find(Run *run, const Value *map, Text key, Value *found);

bool map_size(Run *run, const Value *map, size_t *size);

// An array of the keys, in order.
bool map_keys(Run *run, const Value *map, Value *keys);

// Sorts entries that each start with a string.
bool keys_sort(Run *run, Value *entries, size_t count, size_t values_per_entry);

// The elements of either kind of container, a dictionary's in the order of its keys.
typedef struct Elements {
    const Value *container;
    const Value *keys; // NULL for an array
    size_t count;
} Elements;

// Opens a container that is `depth` levels down, as whichever of `kinds` it can be. `elements->container` is NULL if it
// can be neither.
bool elements_open(Run *run, const Value *container, Kinds kinds, uint32_t depth, Elements *elements);
bool elements_get(Run *run, const Elements *elements, size_t index, Value *element);

// Whether a value has a type, looking at every element.
bool value_conforms(Run *run, const Value *value, const Type *type, uint32_t depth, bool *conforms);

// On a key that the host is asked for: no log of what was read may have it. It is only a sample, or may be a secret.
enum { MARK_UNLOGGED = 1 << MARK_COUNT };

// Holds a part of a declared host table to its type, at a cost that does not grow with the table; unless the options
// say to check only what is read. Nothing is charged, and no callback is made.
bool table_check_sample(Run *run, const Value *table);

// A loop over elements lets go of each when it has done with it.
static inline size_t elements_mark(Run *run) { return run->host ? run->host->mark(run) : 0; }
static inline void elements_release(Run *run, size_t mark) {
    if (run->host) run->host->release(run, mark);
}

#endif
