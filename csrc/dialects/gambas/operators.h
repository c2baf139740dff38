// Gambas's operators. Their result types follow their operands': Integer, then Long, then Float.
#ifndef EXPR_DIALECTS_GAMBAS_OPERATORS_H
#define EXPR_DIALECTS_GAMBAS_OPERATORS_H

#include "value/operator.h"

// Precedence. A binary operator's `variant` is its rank.
enum { RANK_LOGIC = 1, RANK_COMPARISON, RANK_SUM, RANK_PRODUCT, RANK_POWER, RANK_PATH, RANK_JOIN, RANK_UNARY };

// Beside a Boolean, `Not 2` negates the truth of 2 and not its bits. Which it is may show only at run time, so Not
// flips the bits, and the operator around it takes -1, the flip of zero, for True.
enum {
    LEFT_IS_NEGATED = 1,
    RIGHT_IS_NEGATED = 2,
    MAY_NEGATE_FLOAT = 4, // on the Not itself
};

typedef struct GambasOperators {
    Operator add, subtract, multiply, divide, divide_whole, remainder, power, plus, negate, join, join_path;
    Operator equal, unequal, alike, less, at_most, greater, at_least;
    Operator like, begins, ends, not_like, not_begins, not_ends;
    Operator bit_not, bit_and, bit_or, bit_xor, condition, print;
} GambasOperators;

extern const GambasOperators gambas;

#endif
