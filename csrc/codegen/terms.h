// A term is what rules ask questions about: an input, a book's name, a path such as `order.total`, or a pure call such
// as `fold(x)`. Subexpressions that are written alike are one term, in whichever source of a program they stand. One
// that is needed more than once gets a place in the frame, and is worked out only the first time; see vm/memo.h.
//
// A term is "local" if it holds for only part of an evaluation. In
//
//     any(docs, d, any(words, w, contains(fold(d.text), w)))
//
// fold(d.text) does not change within the inner loop, but is forgotten at each turn of the outer one.
#ifndef EXPR_CODEGEN_TERMS_H
#define EXPR_CODEGEN_TERMS_H

#include "codegen/emitter.h"
#include "syntax/tree.h"

typedef struct Term {
    uint32_t number;    // from 1
    uint32_t uses;      // in the code. One that a loop repeats counts as two.
    uint32_t questions; // how often term_of has given it
    const Input *input; // if it is one
    const Name *name;   // the same
    bool is_fixed;      // it must have one value throughout, as a path must, and so is shared however rare it is
    bool is_local;
    struct Term *next_local; // that is forgotten at the same time
    Operand place;           // in the frame; 0 if it is not worth one
} Term;

// A zeroed one is empty.
typedef struct Terms {
    NameMap by_spelling; // in the order of their numbers
    uint32_t tree_count;
    uint32_t call_count; // see terms_end_call
    Term *call_locals;   // those that last for one call of the name that is being compiled
} Terms;

// Which terms to share.
typedef enum Thrift {
    SHARE_ALL,   // what the host's tables hold is taken to be fixed
    SHARE_CALLS, // only calls; and of those, none that reads a table that a host function might change meanwhile
} Thrift;

// What the generator is to do about the terms of one tree.
typedef struct Sharing {
    Term **terms;       // by node id; NULL for most
    Term **turn_locals; // by the id of a loop: the first of those that last for one of its turns
} Sharing;

// The term that the node is, which is added if it is new. NULL if the node is a constant, can do more than give a
// value, depends on a name from outside itself, or is large.
Term *term_of(Terms *terms, const Node *node, Arena *arena);

// Counts the uses of the tree's terms that are worth sharing. The result is in `scratch`.
Sharing terms_to_share(Terms *terms, const Tree *tree, Thrift thrift, Arena *arena, Arena *scratch);

// A term of its own, that is sure to get a place.
Term *terms_add(Terms *terms, Arena *arena);

// The terms that depend on a name's parameters or LETs, of all the trees since this was last called. Later trees do not
// share them.
const Term *terms_end_call(Terms *terms);

// Once all the code is there: gives their places to the terms that are to have one, drops the RECALLs and REMEMBERs of
// the rest, and lists the program's subjects.
void terms_link(Terms *terms, Emitter *emitter, Arena scratch);

// Whether the node tests one operand against constants other than null, in a way that its operator's `test`
// describes.
bool node_tests_constants(const Node *node);

#endif
