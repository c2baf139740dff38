// The instructions that do a node's own work, once its operands have theirs. The jumps that lead from one node to
// another are the business of codegen/generator.c.
#ifndef EXPR_CODEGEN_NODE_CODE_H
#define EXPR_CODEGEN_NODE_CODE_H

#include "codegen/plan.h"

// Emits them, and notes in the plan where the node's value is.
void leave_form(Generator *generator, const Node *node, Plan *plan);

// The same, for a node that is known to be an input.
void leave_input(Generator *generator, const Node *node, Plan *plan);

#endif
