// Gives a long OR the index that a rule set has. A run of its operands that test a few subjects against constants
// becomes one operator, which makes only the tests that can be true:
//
//     contains(s, "a") OR contains(s, "b") OR ... OR contains(s, "y") OR contains(s, "z")
//     contains(s, "a") OR any_test(s, <the tests>, <their index>, ["b", ..., "y"]) OR contains(s, "z")
//
// The operator takes all its subjects at once. So each must have been worked out already, by an earlier operand that is
// left as it is: doing that again can then neither fail nor ask the host anything.
#ifndef EXPR_CODEGEN_ALTERNATIVES_H
#define EXPR_CODEGEN_ALTERNATIVES_H

#include "syntax/tree.h"

// Whether the node is as `"part" IN s`, which tests its last operand if that is a string.
bool node_seeks_constant(const Node *node);

// The checked tree itself, or a copy in `arena` that has such operators. The types by node id serve for both.
Tree gather_alternatives(const Tree *tree, const Type *types, const Options *options, Arena *arena);

#endif
