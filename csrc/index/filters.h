// Which of many tests of one text can pass, found in one pass over the text.
//
// Each test has needs (patterns/pattern.h), and tests that have the same needs share a *filter*. The pass notes which
// literals the text has. Each of those then triggers a few filters, whose other needs are looked up among the notes:
//
//     matches(s, "Chrome/\d+ Mobile")    is triggered by "Chrome/", and also needs " Mobile"
#ifndef EXPR_INDEX_FILTERS_H
#define EXPR_INDEX_FILTERS_H

#include "index/requirement.h"

// One block, which may be copied.
typedef struct Filters {
    Prepared prepared;
    uint32_t count;
    uint32_t literal_count;
    uint32_t searcher; // its offset in bytes
    // For each literal, and once more, the place here of the first filter that it triggers. Each of those is its
    // number, its length, and its other needs: each a count and that many literals.
    uint32_t words[];
} Filters;

// For requirements that demand text. Gives each the number of its filter, in `numbers`.
const Filters *filters_build(const Requirement *const *tests, uint32_t count, uint32_t *numbers, Arena *arena);

// Calls `pass` for each filter whose needs the text meets, perhaps more than once. The steps come out of the run's, and
// the memory out of `arena`. False, with no call and no fault, if the steps are not enough.
bool filters_try(const Filters *filters, Text text, Run *run, Arena *arena,
                 void (*pass)(void *context, uint32_t filter), void *context);

#endif
