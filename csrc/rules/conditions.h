// Requirements as sets of whole numbers, which are quick to intersect and to compare.
//
// Each way of looking at a subject is an axis. All the constants that any rule has on an axis cut it into stretches,
// which are numbered in order. With the constants 10 and 20, `x > 10` is the stretches 2 to 4:
//
//     0: below 10    1: 10    2: between    3: 20    4: above 20
#ifndef EXPR_RULES_CONDITIONS_H
#define EXPR_RULES_CONDITIONS_H

#include "rules/requirements.h"
#include "value/options.h"

// The stretches from `low` to just before `high`.
typedef struct Stretches {
    uint32_t low;
    uint32_t high;
} Stretches;

// What one rule allows on one axis.
typedef struct Allowed {
    uint32_t axis;
    uint32_t count;
    Stretches *runs; // in order, and apart
    Span span;       // of the subject
} Allowed;

// A rule holds only if its subjects are allowed on every axis.
typedef struct Condition {
    Allowed *axes; // the narrowest first
    uint32_t count;
    bool is_exact; // and it then always does
} Condition;

typedef struct Conditions {
    Condition *rules;
    uint32_t axis_count;
} Conditions;

// For requirements that have their types. A rule that has none at all is left with no axes.
Conditions conditions_of(const Requirements *rules, uint32_t count, const Options *options, Arena *arena);

// Whether `outer` allows all that `inner` does.
bool allowed_includes(const Allowed *outer, const Allowed *inner);

#endif
