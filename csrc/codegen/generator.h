// Turns a checked tree into instructions. Conditions become jumps, so a Boolean is stored only where one is needed.
#ifndef EXPR_CODEGEN_GENERATOR_H
#define EXPR_CODEGEN_GENERATOR_H

#include "codegen/emitter.h"
#include "syntax/diagnostics.h"
#include "syntax/tree.h"

typedef enum Purpose {
    PURPOSE_VALUE, // the code returns the source's value
    PURPOSE_TRACE, // the same, reporting each node as it goes; nothing is folded
    PURPOSE_RULE,  // the code gives a verdict on the source as a condition, and ends with the one for "no match"
} Purpose;

// Adds the tree to the program as a new entry. `terms` may be NULL; otherwise it has, by node id, the number from 1 of
// each term that other entries may share. That number is the `b` of its RECALL and its REMEMBER, until it has a place.
void generate(Emitter *emitter, const Tree *tree, const Type *types, Purpose purpose, const uint32_t *terms,
              Arena *arena);

#endif
