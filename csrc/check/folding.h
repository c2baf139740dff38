// Constant folding: what can be worked out at compile time is, through the tables that evaluation would use.
#ifndef EXPR_CHECK_FOLDING_H
#define EXPR_CHECK_FOLDING_H

#include "syntax/diagnostics.h"
#include "syntax/tree.h"

// The inputs that p:bind has fixed.
typedef struct Bindings {
    NameMap values; // raw, by an input's name. "ID::" stands for a component that has been there.
    size_t size;    // of their text
} Bindings;

// Notes in an input whether it is bound, and returns its raw value or NULL.
const Value *bindings_mark(const Bindings *bindings, Input *input);

// What folding may still spend on one source. It is in proportion to the source, so compiling takes linear time.
typedef struct Folding {
    Diagnostics *diagnostics;
    const Bindings *bindings; // or NULL
    const Type *types;        // for warnings: by node id
    Text source;
    Run run;
} Folding;

void folding_start(Folding *folding, Text source, const Options *options, const Bindings *bindings,
                   Diagnostics *diagnostics);

// Lends the run the arena that the tree is in, for one operation. Ending takes it back, and keeps `value` if there is
// one.
Run *folding_begin(Folding *folding, const Node *node);
const Value *folding_end(Folding *folding, const Value *value);

// Reports the fault of the node's operation, if the source is to blame for it.
COLD void folding_report(Folding *folding, const Node *node);

// Sets the node's `known` and `is_folded`, once its operands have theirs. A node stays unknown if it fails, since a
// fault counts only when it is reached; or if it costs too much.
void fold(Folding *folding, Node *node);

#endif
