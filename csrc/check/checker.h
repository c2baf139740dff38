// Static types over the tree, worked out from the same operator tables that evaluation uses.
#ifndef EXPR_CHECK_CHECKER_H
#define EXPR_CHECK_CHECKER_H

#include "check/folding.h"
#include "syntax/dialect.h"
#include "value/operator.h"

typedef struct Checker {
    const Options *options;
    const Semantics *semantics;
    Diagnostics *diagnostics;
    Text source;
    Type *types;   // by node id
    Type returned; // what every FORM_RETURN so far gives
} Checker;

// Types and folds every node, skipped operands included, and gives each input its declaration. A node that is at fault
// gets the type any, so that one cause gives one error. Returns the types by node id; the root's is the whole source's.
const Type *check_tree(const Tree *tree, const Options *options, const Bindings *bindings, Diagnostics *diagnostics);

// For `refine` hooks: the type of a node that has been checked.
static inline const Type *type_of(const Checker *checker, const Node *node) { return &checker->types[node->id]; }

// A `refine` hook for an operator whose type only evaluation can tell.
void refine_to_any(Checker *checker, Node *node, Type *result);

// For `refine` hooks: reports the operator's complaint about the node's operands, and makes `result` any.
COLD void checker_refuse(Checker *checker, const Node *node, Type *result);

// For a FORM_APPLY that folding has left unknown. `trials` has budgets of its own, so that asking for warnings does not
// change what is folded.
void warn_of_constants(Folding *trials, const Node *node);

#endif
