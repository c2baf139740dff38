// What min and max need in order to take a list.
#ifndef EXPR_LIBRARY_LISTS_H
#define EXPR_LIBRARY_LISTS_H

#include "check/checker.h"
#include "operations/numbers.h"

// Whether a number is further than `best` toward the end that the operator's relation names.
static inline bool is_beyond(const Operator *op, const Value *number, const Value *best) {
    return number_order(number, best) * (op->relation == LESS ? -1 : 1) > 0;
}

bool list_extreme(Call *call);

// Refuses a first operand that is sure to be a list of something else, or a list with more operands after it.
void refine_list_of_numbers(Checker *checker, Node *node, Type *result);

#endif
