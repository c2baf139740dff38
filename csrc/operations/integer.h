// Checked integer arithmetic. A result is a KIND_LONG if an operand is, and must fit its kind.
#ifndef EXPR_OPERATIONS_INTEGER_H
#define EXPR_OPERATIONS_INTEGER_H

#include "value/operator.h"

// The width of an integer whose largest value is `largest`, for messages.
static inline int integer_bits(int64_t largest) { return largest == INT32_MAX ? 32 : 64; }

// The narrower kind that holds `integer`, in a dialect that has both.
static inline Value value_integer_or_long(int64_t integer) {
    return integer_fits(integer, INT32_MAX) ? value_integer(integer) : value_long(integer);
}

COLD bool fail_overflow(Run *run, int64_t largest);
COLD bool fail_division_by_zero(Run *run);

bool integer_add(Call *call);
bool integer_subtract(Call *call);
bool integer_multiply(Call *call);
bool integer_divide(Call *call);    // cuts toward zero
bool integer_remainder(Call *call); // takes the dividend's sign
bool integer_negate(Call *call);
bool integer_absolute(Call *call);
bool integer_least(Call *call);
bool integer_greatest(Call *call);
bool integer_compare(Call *call);

// Bitwise.
bool integer_and(Call *call);
bool integer_or(Call *call);
bool integer_xor(Call *call);
bool integer_not(Call *call);

#endif
