// Building, comparing and searching arrays and dictionaries.
#ifndef EXPR_DIALECTS_NEON_COLLECTIONS_H
#define EXPR_DIALECTS_NEON_COLLECTIONS_H

#include "value/operator.h"

bool neon_make_array(Call *call);
bool neon_make_dictionary(Call *call); // keys and values in turn
bool neon_make_range(Call *call);      // first, last and step
bool neon_concatenate(Call *call);
bool neon_reversed(Call *call);
bool neon_size(Call *call);
bool neon_keys(Call *call);
bool neon_find(Call *call);

// These answer as comparisons do: alike, or found, counts as EQUAL.
bool neon_compare_contents(Call *call);
bool neon_in_container(Call *call);
bool neon_in_string(Call *call);

// Appends `count` items of a list, from `start` on, to an array.
bool array_append_items(Run *run, Value *array, const Value *list, size_t start, size_t count);

#endif
