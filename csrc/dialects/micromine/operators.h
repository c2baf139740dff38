// Micromine's operators. The right operand takes the left one's type, and NIL passes through.
#ifndef EXPR_DIALECTS_MICROMINE_OPERATORS_H
#define EXPR_DIALECTS_MICROMINE_OPERATORS_H

#include "value/operator.h"

// The exception: the left operand is a bare variable and the right one a literal, whose type it takes.
enum { ADOPTS_LITERAL = 1 };

typedef struct MicromineOperators {
    Operator add, subtract, multiply, divide, remainder, power, plus, negate, to_text;
    Operator equal, unequal, equivalent, less, at_most, greater, at_least;
    Operator logical_not, logical_and, logical_or, predicate, print;
} MicromineOperators;

extern const MicromineOperators micromine;

#endif
