// What a rule requires of its subjects, in a form that owes nothing to sources or trees. A subject is just a number:
// that of a term of a rule, or of a column of a table.
//
//     (country IN ["FI", "SE"] OR vip) AND 10 <= total < 20
//
// has two clauses:    country in {"FI", "SE"}, total in [10, 20)    and    vip in {true}, total in [10, 20).
#ifndef EXPR_INDEX_REQUIREMENT_H
#define EXPR_INDEX_REQUIREMENT_H

#include "notation/address.h"
#include "patterns/pattern.h"
#include "value/operator.h"

typedef struct Bound {
    Value value; // KIND_UNREAD where there is no bound
    bool is_open;
} Bound;

// Of values that are all of one class: numbers, strings or Booleans.
typedef struct Interval {
    Bound low;
    Bound high;
} Interval;

// How a subject's value is looked at.
typedef enum View {
    VIEW_PLAIN,   // as plain_order has it
    VIEW_LOWERED, // strings, without the case of ASCII letters. This view and the next have no ranges.
    VIEW_FOLDED,  // strings, as string_compare_folded sees them
    VIEW_ADDRESS, // strings that are IP addresses. It has only ranges, whose bounds have the bytes of an Address.
    VIEW_HOST,    // strings in which hostname_find finds one
    VIEW_PATH,    // strings that path_read takes
} View;

// Whether some strings cannot be seen in it.
static inline bool view_refuses(View view) { return view >= VIEW_ADDRESS; }

typedef enum Demand {
    DEMAND_KINDS,  // only that the subject is of the right kinds
    DEMAND_VALUES, // that it is one of `values`
    DEMAND_RANGES, // that it is in one of `intervals`, which may overlap
    DEMAND_TEXT,   // that it meets all of `needs`, though that may not be enough
} Demand;

// What a test makes of a subject that is null.
typedef enum OnNull { NULL_IS_UNFIT, NULL_IS_REJECTED, NULL_IS_ACCEPTED } OnNull;

// One test. It has no fault while its subject is of these kinds, and can be seen in this view.
typedef struct Requirement {
    uint32_t subject;
    Kinds kinds;     // KINDS_NUMBER, KIND_STRING or KIND_BOOLEAN; any, with DEMAND_KINDS
    uint8_t view;    // a View
    uint8_t demand;  // a Demand
    uint8_t on_null; // an OnNull, which `is_negated` does not turn round
    bool is_negated; // the subject must be outside the values or the intervals. Of needs, nothing then follows.
    uint32_t count;
    union {
        Value *values;
        Interval *intervals;
        Need *needs;
    };
} Requirement;

// Requirements that must all be met, in the order in which they are tested. With none, it is always met.
typedef struct Clause {
    const Requirement *items;
    uint32_t count;
} Clause;

// Clauses of which one must be met. With none, they never are.
typedef struct Requirements {
    const Clause *clauses;
    uint32_t count;
} Requirements;

// Orders two values of one class: numbers by their value, strings by their bytes, and false before true.
int plain_order(const Value *a, const Value *b);

static inline Interval interval_of_value(Value value) { return (Interval){{value, false}, {value, false}}; }

// The strings that start with "ab" are those from "ab" up to, but without, "ac".
Interval interval_of_prefix(Arena *arena, Text prefix);

Interval interval_of_network(Arena *arena, const Network *network);

// Keeps the part that is in both: [1, 5] and (3, 9] give (3, 5]. False if there is none.
bool interval_intersect(Interval *interval, const Interval *other);

// Whether its test is true just where it is met.
static inline bool requirement_is_exact(const Requirement *requirement) {
    return requirement->demand == DEMAND_VALUES || requirement->demand == DEMAND_RANGES;
}

// Adds what an operator that has a `test` accepts of its subject, given one of its other operands, to a requirement
// that starts as zeros. `is_first` if that operand comes before the subject. False if no requirement can say it.
bool requirement_add(Requirement *requirement, const Operator *op, const Value *constant, bool is_first, Arena *arena);

// Makes `a` say that both are met, or either, if one requirement can: `x = 1 OR x = 2` is x in {1, 2}, and
// `x > 1 AND x < 5` is x in (1, 5). For two that requirement_add has made, in this arena.
bool requirement_merge(Requirement *a, const Requirement *b, bool is_either, Arena *arena);

// A copy that borrows nothing.
Requirement requirement_copy(Requirement requirement, Arena *arena);

#endif
