// Builds the index that index/index.h describes.
#ifndef EXPR_RULES_INDEXING_H
#define EXPR_RULES_INDEXING_H

#include "rules/requirements.h"

// The requirements that a rule can be skipped on, in the order that forks must take them.
typedef struct Path {
    const Requirement *steps;
    uint32_t length;
} Path;

// The index is in `arena`. Sets `always_runs` for each rule that no fork can leave out.
const Prepared *index_build(const Path *paths, uint32_t rule_count, const Semantics *semantics, bool *always_runs,
                            Arena *arena, Arena scratch);

#endif
