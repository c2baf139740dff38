// IEEE decimal128 arithmetic, rounding half to even. A number is a KIND_DECIMAL or a 64-bit KIND_INTEGER.
//
// Where both operands and the exact result have coefficients that fit in 64 bits, nothing is rounded, so the result is
// worked out here. Everything else goes to the library behind decimal128/decimal128.h.
#ifndef EXPR_OPERATIONS_DECIMAL_H
#define EXPR_OPERATIONS_DECIMAL_H

#include "operations/decimal128/decimal128.h"
#include "value/operator.h"

// Reads digits with an optional point and exponent. False for any other text, and if the number is too large.
bool decimal_read(Text text, Value *number);

// Reads a run of digits in another base.
bool decimal_read_in_base(Text digits, unsigned base, Value *number);

// Rounds to 34 digits. False if the number is too large.
bool decimal_from_digits(Digits digits, Value *number);

Digits decimal_digits(const Value *number);

// Through the float's shortest digits.
Value decimal_from_float(double real);

// An integer where one holds the number exactly; otherwise the nearest float, which may be infinite.
Value decimal_to_host(const Value *number);

// Negative, zero or positive.
int decimal_order(const Value *a, const Value *b);

bool decimal_is_whole(const Value *number);

// The nearest 64-bit integer to a whole number.
int64_t decimal_clamp(const Value *number);

// These work only where nothing can be rounded, and otherwise return false. They are free.
bool decimal_add_exactly(const Value *a, const Value *b, Value *sum);
bool decimal_multiply_exactly(const Value *a, const Value *b, Value *product);

// Fails the run if the sum is too large.
bool decimal_sum(Run *run, const Value *a, const Value *b, Value *sum);

bool decimal_add(Call *call);
bool decimal_subtract(Call *call);
bool decimal_multiply(Call *call);
bool decimal_divide(Call *call);
bool decimal_divide_whole(Call *call); // rounds the quotient to 34 digits, then cuts toward zero
bool decimal_modulo(Call *call);       // takes the divisor's sign
bool decimal_power(Call *call);
bool decimal_negate(Call *call);
bool decimal_compare(Call *call);
bool decimal_absolute(Call *call);
bool decimal_sign(Call *call);
bool decimal_least(Call *call);
bool decimal_greatest(Call *call);
bool decimal_odd(Call *call);
bool decimal_round(Call *call); // the places, then the number
bool decimal_scale(Call *call); // the number, then the power of ten to multiply it by

// Applies the DecimalOperation that is the operator's `variant`.
bool decimal_function(Call *call);

#endif
