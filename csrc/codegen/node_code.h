// The instructions that do a node's own work, once its operands have theirs. The jumps that lead from one node to
// another are the business of codegen/generator.c.
#ifndef EXPR_CODEGEN_NODE_CODE_H
#define EXPR_CODEGEN_NODE_CODE_H

#include "codegen/plan.h"

// Emits them, and notes in the plan where the node's value is.
void leave_form(Generator *generator, const Node *node, Plan *plan);

// The same for an input, which is common enough to be worth inlining.
static inline void leave_input(Generator *generator, const Node *node, Plan *plan) {
    Emitter *emitter = generator->emitter;
    if (emitter->is_unreachable) {
        plan->operand = input_operand(0);
        return;
    }
    Slot *slot = emitter_slot(emitter, node->input);
    plan->operand = input_operand(slot->number);
    // A probe runs a term's code alone, so that must read all that it needs.
    if (slot->sure_in == emitter->program.entry_count && generator->term_depth == 0) return;
    if (!plan->is_conditional) slot->sure_in = emitter->program.entry_count;
    emit(emitter, (Instruction){OP_LOAD, .a = plan->operand, .b = (Operand)slot->number},
         site_at(NULL, node->at, node->is_secret));
}

#endif
