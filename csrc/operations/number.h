// What can be asked of a number, whichever kind holds it.
#ifndef EXPR_OPERATIONS_NUMBER_H
#define EXPR_OPERATIONS_NUMBER_H

#include "base/number_text.h"
#include "value/value.h"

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
