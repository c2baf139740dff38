// Numbers the values of each subject, so that tests become the boxes of index/boxes.h; and finds a value for a number.
//
// Each way of looking at a subject is an axis. All the constants that any rule has on an axis cut it into stretches.
// Two more numbers come before those. With the constants 10 and 20, `x > 10` allows the numbers 4 to 6:
//
//     0: it fails    1: null    2: below 10    3: 10    4: between    5: 20    6: above 20
#ifndef EXPR_RULES_AXES_H
#define EXPR_RULES_AXES_H

#include "rules/claims.h"

enum { CODE_FAILS, CODE_NULL, CODE_FIRST_VALUE };

typedef struct Axis {
    const Domain *domain;
    Kinds kinds;
    View view;
    const struct Cut *cuts; // in order
    uint32_t cut_count;
} Axis;

typedef struct Axes {
    const Semantics *semantics;
    Axis *items;
    Side *space; // by axis: the numbers that can occur
    uint32_t count;
} Axes;

// Gives each test of the claims its box. If a failure stops the rules, none is counted among what can occur.
Axes axes_of(Claims *claims, bool failure_stops);

// By axis, where to look for gaps: between a number's least and greatest bounds, and among the strings that are listed.
Side *axes_bounded(const Axes *axes, const Claims *claims);

// Writes out a value that has this number, such as 9.5 or "FI". False if there may be none.
bool axis_example(const Axes *axes, uint32_t axis, uint32_t code, Phrase *example);

#endif
