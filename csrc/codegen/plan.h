// What the generator knows about each node: what is wanted of it, and afterwards where its value is.
//
// A parent wants either a value or a branch. In `a < 1 | b < 2` as a rule, the whole is wanted to jump to "no match" if
// it is false. The OR hands that same branch to `b < 2`; but of `a < 1` it wants a jump past `b < 2` if it is true.
// docs/architecture.md follows such a rule to its instructions.
#ifndef EXPR_CODEGEN_PLAN_H
#define EXPR_CODEGEN_PLAN_H

#include "codegen/emitter.h"
#include "syntax/tree.h"

// "Go to `label` if the truth is `sense`, and otherwise carry on."
typedef struct Branch {
    Label label;
    bool sense;
} Branch;

typedef struct Plan {
    // Set before the node's operands.
    const Node *tester; // whose operator tests its value for `wanted`; NULL for the dialect's condition
    Branch wanted;      // with no label, its value is wanted instead
    Branch own;         // how a node that is a decision tells its outcome
    uint32_t free;      // the first register that it may use, which is also the place for its value
    Label next;
    Label end;
    Label recalled; // for a shared term: the end of its code
    Label outer_handler;
    uint32_t work_before; // for a loop: the generator's `work` when its body began
    Operand cost;         // and the constant that is to hold what a turn costs
    bool is_conditional;  // some path through the source does not evaluate it

    // Set after them.
    Operand operand;       // for a constant, 0 until an instruction needs it
    const Value *constant; // or NULL
} Plan;

#endif
