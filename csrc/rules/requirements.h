// What the index may assume of a rule: one that meets none of its clauses is false, with no fault and no call of the
// host.
//
// A clause is one way through a condition: `(a OR b) AND c` has the ways a, c and b, c. Each stops short of anything
// unknown. Evaluation reaches a test only when all that comes before it on some way is true. So if every way has a
// false test, with only fit subjects up to there, then evaluation meets only fit subjects, and gives false.
#ifndef EXPR_RULES_REQUIREMENTS_H
#define EXPR_RULES_REQUIREMENTS_H

#include "codegen/terms.h"
#include "index/requirement.h"

// They are in `arena`, and borrow nothing from the tree.
Requirements requirements_of(const Tree *tree, const Options *options, Terms *terms, Arena *arena, Arena scratch);

#endif
