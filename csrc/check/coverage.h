// Which rows of an operator table can apply, when each operand may be one of several kinds.
#ifndef EXPR_CHECK_COVERAGE_H
#define EXPR_CHECK_COVERAGE_H

#include "value/operator.h"

// Every combination of one kind from each mask. The last mask stands for any further operands too.
typedef struct Combinations {
    Kinds kinds[MOST_OPERAND_MASKS];
    uint32_t count;
    bool allows_gap; // evaluation will tell which combination it is, so `has_gap` is not wanted
} Combinations;

typedef struct Coverage {
    Kinds results; // of the rows that take some combination
    bool has_gap;  // some combination is refused
} Coverage;

Coverage coverage_of(const Row *rows, Traits traits, const Combinations *combinations);

#endif
