// What the generator knows about each node: what is wanted of it, and afterwards where its value is.
//
// A parent wants either a value or a branch. In `a < 1 | b < 2` as a rule, the whole is wanted to jump to "no match" if
// it is false. The OR hands that same branch to `b < 2`; but of `a < 1` it wants a jump past `b < 2` if it is true.
// docs/architecture.md follows such a rule to its instructions.
#ifndef EXPR_CODEGEN_PLAN_H
#define EXPR_CODEGEN_PLAN_H

#include "codegen/emitter.h"
#include "syntax/tree.h"
#include "value/type.h"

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
    Label next;         // the ELSE of a choice, the next trap of a TRY, or the next turn of a loop
    Label end;          // just after its own code

    Label recalled;       // for a shared term: the end of its code
    Label outer_handler;  // for a TRY: the generator's `handler` around it
    uint32_t work_before; // for a loop: the generator's `work` when its body began
    Operand cost;         // and the constant that is to hold what a turn costs
    bool is_conditional;  // some path through the source does not evaluate it

    // Set after them.
    Operand operand;       // for a constant, 0 until an instruction needs it
    const Value *constant; // or NULL
} Plan;

// What is known while one tree is being generated.
typedef struct Generator {
    Emitter *emitter;
    const Node *root;
    const Type *types;
    const uint32_t *terms; // or NULL
    Plan *plans;
    uint32_t term_depth; // how many shared terms are being generated
    bool traces;
    bool prunes;   // code that no path reaches is left out, and so are its inputs
    uint32_t work; // of all the code so far, in parts of a step
    Label handler; // of the innermost TRY whose body is being generated
} Generator;

// An instruction outside a loop runs at most once, and so is free. Inside one, each turn pays for them all.
enum { WORK_PER_STEP = 4, TRAP_WORK = 20 * WORK_PER_STEP };

static const Site no_site = {0};

static inline Plan *plan_of(const Generator *generator, const Node *node) { return &generator->plans[node->id]; }

static inline Site site_at(const void *subject, Span span, bool conceals) {
    return (Site){subject, span.start, span.end - span.start, conceals};
}

static inline Operand operand_of(Generator *generator, const Node *node) {
    // A constant that has a name is stored once, however often it is used.
    Plan *plan = plan_of(generator, node_resolve(node));
    if (plan->constant && !plan->operand) plan->operand = emitter_constant(generator->emitter, plan->constant);
    return plan->operand;
}

// Gives the node its own register as its place.
static inline Operand claim(Generator *generator, Plan *plan) {
    return plan->operand = emitter_register(generator->emitter, plan->free);
}

// Makes the operand's value its parent's.
static inline void move_up(Generator *generator, const Node *operand) {
    Operand from = operand_of(generator, operand);
    Operand to = claim(generator, plan_of(generator, operand->parent));
    if (from != to) emit(generator->emitter, (Instruction){OP_MOVE, .to = to, .a = from}, no_site);
}

#endif
