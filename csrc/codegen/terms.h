// A term is what rules ask questions about: an input, a path such as `order.total`, or a pure call such as `fold(x)`.
// Subexpressions that are written alike are one term, in whichever rule they stand.
#ifndef EXPR_CODEGEN_TERMS_H
#define EXPR_CODEGEN_TERMS_H

#include "codegen/emitter.h"
#include "syntax/tree.h"

typedef struct Term {
    uint32_t number; // from 1
    uint32_t uses;
    const Input *input; // if it is one
    bool is_path;
    Operand place; // in the frame; 0 if too few rules share it
} Term;

// A zeroed one is empty.
typedef struct Terms {
    NameMap by_spelling; // in the order of their numbers
} Terms;

// The term that the node is, which is added if it is new. NULL if the node is a constant, can do more than give a
// value, depends on a name from outside itself, or is large.
Term *term_of(Terms *terms, const Node *node, Arena *arena);

// Counts the uses of the terms that are worth sharing, and returns their numbers by node id, in `scratch`.
const uint32_t *terms_to_share(Terms *terms, const Tree *tree, Arena *arena, Arena *scratch);

// Once all the code is there: gives their places to the terms that are to have one, drops the RECALLs and REMEMBERs of
// the rest, and lists the program's subjects.
void terms_link(Terms *terms, Emitter *emitter, Arena scratch);

// Whether the node tests one operand against constants other than null, in a way that its operator's `test`
// describes.
bool node_tests_constants(const Node *node);

#endif
