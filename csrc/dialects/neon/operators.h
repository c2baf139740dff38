// Neon's operators, and the operations that its special forms are made of.
#ifndef EXPR_DIALECTS_NEON_OPERATORS_H
#define EXPR_DIALECTS_NEON_OPERATORS_H

#include "value/operator.h"

typedef struct NeonOperators {
    Operator add, subtract, multiply, divide, divide_whole, modulo, power, plus, negate, concatenate;
    Operator equal, unequal, less, at_most, greater, at_least, in, not_in;
    Operator array, dictionary, range, subscript, slice, last, field, dereference;
    Operator is_a, declare; // each takes a value and a type's code, which a LET may leave out
    Operator branches, raise, next_for, exit_for, print, format;
} NeonOperators;

extern const NeonOperators neon;

#endif
