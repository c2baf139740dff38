// Arithmetic on integers and floats, and what holds for a number of any kind.
#ifndef EXPR_OPERATIONS_NUMBERS_H
#define EXPR_OPERATIONS_NUMBERS_H

#include <math.h>

#include "base/number_text.h"
#include "value/operator.h"

// ---- Checked integer arithmetic. A result is a KIND_LONG if an operand is, and must fit its kind

// The width of an integer whose largest value is `largest`, for messages.
static inline int integer_bits(int64_t largest) { return largest == INT32_MAX ? 32 : 64; }

// What to add to a message about an integer that does not fit. It is empty unless the option `bits` would help.
const char *advise_on_width(const Options *options);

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

// ---- Arithmetic on floats. No infinity or NaN ever becomes a value

#define PI 3.14159265358979323846
#define EULER 2.71828182845904523536

// Whether it is finite, and small enough that floats of its size skip no whole number.
static inline bool float_is_modest(double real) { return fabs(real) < 0x1p53; }

double ten_to_the(double exponent);

// The float as an integer if one holds it exactly, and otherwise as it is.
static inline Value value_float_or_integer(double real) {
    bool is_whole = real >= -0x1p63 && real < 0x1p63 && (double)(int64_t)real == real;
    return is_whole ? value_integer((int64_t)real) : value_float(real);
}

// Answers with `real`; if that is not finite, with null or a value error, as the dialect has it.
bool answer_float(Call *call, double real);

bool float_add(Call *call);
bool float_subtract(Call *call);
bool float_multiply(Call *call);
bool float_divide(Call *call);
bool float_remainder(Call *call); // takes the dividend's sign
bool float_power(Call *call);
bool float_negate(Call *call);
bool float_compare(Call *call);

// Applies the operator's `math` function.
bool float_math(Call *call);

// Of any number of operands. Nulls are skipped, and nothing but nulls gives null.
bool float_least(Call *call);
bool float_greatest(Call *call);

// ---- Numbers of any kind

// Keeps its arguments only in a build that has decimals.
#ifdef EXPR_WITH_NEON
#define WITH_DECIMALS(...) __VA_ARGS__
#else
#define WITH_DECIMALS(...)
#endif

// Negative, zero or positive. It is exact, whatever the kinds.
int number_order(const Value *a, const Value *b);

// For a float, the fewest digits that read back as it.
Digits number_digits(const Value *number);

// The nearest 64-bit integer to a whole number; false for a fraction.
bool number_clamp(const Value *number, int64_t *whole);

#endif
