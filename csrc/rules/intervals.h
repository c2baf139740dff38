// Intervals of values that are all of one class: numbers, strings or Booleans.
#ifndef EXPR_RULES_INTERVALS_H
#define EXPR_RULES_INTERVALS_H

#include "base/arena.h"
#include "notation/address.h"
#include "value/value.h"

typedef struct Bound {
    Value value; // KIND_UNREAD where there is no bound
    bool is_open;
} Bound;

typedef struct Interval {
    Bound low;
    Bound high;
} Interval;

// Orders two values of one class: numbers by their value, strings by their bytes, and false before true.
int plain_order(const Value *a, const Value *b);

static inline Interval interval_of_value(Value value) { return (Interval){{value, false}, {value, false}}; }

// The strings that start with "ab" are those from "ab" up to, but without, "ac".
Interval interval_of_prefix(Arena *arena, Text prefix);

// Its bounds are strings that have the bytes of an Address.
Interval interval_of_network(Arena *arena, const Network *network);

// Keeps the part that is in both: [1, 5] and (3, 9] give (3, 5]. False if there is none.
bool interval_intersect(Interval *interval, const Interval *other);

#endif
