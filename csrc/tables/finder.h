// Finds which of a column's phrases, patterns and items with a star match a subject, in one pass over it.
//
// Each such item has some text that the subject must hold, and one pass looks for all of those. What it finds is
// then tested: that a prefix is at the start, that a phrase is whole words, that a pattern matches.
#ifndef EXPR_TABLES_FINDER_H
#define EXPR_TABLES_FINDER_H

#include "patterns/pattern.h"
#include "tables/items.h"

typedef struct Sought {
    ItemForm form;
    Text key;               // only while the finder is built
    const Pattern *pattern; // of an ITEM_PATTERN
} Sought;

// Some numbers. A zeroed one is empty.
typedef struct Numbers {
    uint32_t *items;
    uint32_t count;
} Numbers;

bool numbers_add(Run *run, Numbers *numbers, uint32_t number);

// Sorts them, and drops those that are there twice.
void numbers_keep_distinct(Run *run, Numbers *numbers);

// Compiles a pattern in the run's scratch; or fails the run, as it always does in a build that has none.
const Pattern *finder_compile(Run *run, Text source);

typedef struct Finder Finder;

// It borrows the patterns, and nothing else.
const Finder *finder_build(const Sought *items, uint32_t count, Arena *home, Arena *work);

// Gives the places of the items that match a subject's key, in order. It may stop once it has `most`.
bool finder_search(Run *run, const Finder *finder, Text key, uint32_t most, Numbers *found);

#endif
