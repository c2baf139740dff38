// Tests of one value against many constants, prepared once: x IN [...], one_of, in_network and in_domain.
//
// The tree keeps its constants, for the index and the tools. Only the code changes:
//
//     one_of(x, "a", "b", "c", "d")    is run as    lookup(x, a hash table)
#ifndef EXPR_CHECK_LOOKUP_H
#define EXPR_CHECK_LOOKUP_H

#include "syntax/tree.h"

// For a FORM_APPLY that has been checked. Gives an operator that takes the node's first operand and `table`, and has
// the node's own results and errors; or NULL if there is nothing to gain. Then no other operand needs code.
const Operator *lookup_prepare(const Node *node, Arena *arena, Value *table);

#endif
