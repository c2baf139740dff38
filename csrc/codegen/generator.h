// Turns a checked tree into instructions. Conditions become jumps, so a Boolean is stored only where one is needed.
#ifndef EXPR_CODEGEN_GENERATOR_H
#define EXPR_CODEGEN_GENERATOR_H

#include "codegen/plan.h"
#include "syntax/diagnostics.h"

typedef enum Purpose {
    PURPOSE_VALUE, // the code returns the source's value
    PURPOSE_TRACE, // the same, reporting each node as it goes; nothing is folded
    PURPOSE_RULE,  // the code gives a verdict on the source as a condition, and ends with the one for "no match"
} Purpose;

// Adds the tree to the program as a new entry. Returns the plans by node id, in `arena`.
const Plan *generate(Emitter *emitter, const Tree *tree, const Type *types, Purpose purpose, Arena *arena);

#endif
