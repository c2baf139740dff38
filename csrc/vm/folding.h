// Constant folding: an operator is applied at compile time, through the table that evaluation would use.
#ifndef EXPR_VM_FOLDING_H
#define EXPR_VM_FOLDING_H

#include "syntax/diagnostics.h"
#include "syntax/tree.h"

// What folding may still spend on one source. It is in proportion to the source, so compiling takes linear time.
typedef struct Folding {
    const Options *options;
    Diagnostics *diagnostics;
    Text source;
    size_t memory_left;
    size_t steps_left;
} Folding;

Folding folding_for(Text source, const Options *options, Diagnostics *diagnostics);

// The value of a FORM_APPLY whose operands are `operands`. NULL leaves it to evaluation: it fails, and the fault counts
// only if it is reached; or it costs too much; or its value is too large to keep.
const Value *fold(Folding *folding, const Node *node, Value *operands);

#endif
