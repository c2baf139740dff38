// Tables for a dialect that converts nothing: only a Boolean is true or false, and only like kinds compare.
#ifndef EXPR_OPERATIONS_STRICT_H
#define EXPR_OPERATIONS_STRICT_H

#include "value/operator.h"

extern const Operator strict_not;
extern const Operator strict_truth;     // tests an operand of AND, OR or a choice
extern const Operator strict_condition; // reads a whole expression as a condition

extern const Row strict_order[];    // integers, and strings by their bytes
extern const Row strict_equality[]; // those, and Booleans

// clang-format off
#define ON_INTEGERS(operation) {{KIND_INTEGER}, KIND_INTEGER, .run = (operation)}
// clang-format on

#endif
