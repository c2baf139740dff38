// The tree as it was written: the parser's tree, without the hidden nodes that only evaluation needs. To the parser,
// `1 < x < 5` is an AND of two comparisons; here it is one chain with three operands.
#ifndef EXPR_EDITING_OUTLINE_H
#define EXPR_EDITING_OUTLINE_H

#include "syntax/diagnostics.h"
#include "syntax/tree.h"

typedef struct Item {
    Role role;
    uint32_t parent;   // an earlier item's index; 0 for the root too
    uint32_t position; // among its parent's operands, from 0
    uint32_t count;    // of operands
    Span span;
    Text name;          // empty if it has none
    const Value *value; // of a constant
} Item;

// Each item comes before its operands, and those are in source order.
typedef struct Outline {
    Item *items;
    uint32_t count;
} Outline;

Outline outline_of(const Tree *tree, const Notes *notes, const Options *options, Arena *arena);

// The name that the API gives to an item's role.
const char *role_name(Role role);

#endif
