// Arithmetic on floats. No infinity or NaN ever becomes a value.
#ifndef EXPR_OPERATIONS_REAL_H
#define EXPR_OPERATIONS_REAL_H

#include <math.h>

#include "value/operator.h"

#define PI 3.14159265358979323846
#define EULER 2.71828182845904523536

// Whether it is finite, and small enough that floats of its size skip no whole number.
static inline bool float_is_modest(double real) { return fabs(real) < 0x1p53; }

// MinGW's pow multiplies a whole exponent out, and the errors add up: its 10^-2 is not 0.01. A long double has room for
// them.
static inline double real_power(double base, double exponent) {
#ifdef __MINGW32__
    return (double)powl(base, exponent);
#else
    return pow(base, exponent);
#endif
}

static inline double ten_to_the(double exponent) { return real_power(10, exponent); }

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

#endif
