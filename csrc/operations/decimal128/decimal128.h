// IEEE decimal128 numbers: their bits, and the seam to the library that calculates with them.
//
// A build has one of intel.c and mpdecimal.c behind the seam. Whatever needs no arithmetic, such as the crossing to
// digits and to binary floats, is in encoding.c, and so is the same in both.
#ifndef EXPR_OPERATIONS_DECIMAL128_DECIMAL128_H
#define EXPR_OPERATIONS_DECIMAL128_DECIMAL128_H

#include "base/number_text.h"
#include "value/value.h"

// ---- The bits

enum { DECIMAL_DIGITS = 34, EXPONENT_BIAS = 6176, GREATEST_EXPONENT = 6111, EXPONENT_SHIFT = 49 };

#define SIGN_BIT ((uint64_t)1 << 63)
#define HIGH_COEFFICIENT_MASK (((uint64_t)1 << EXPONENT_SHIFT) - 1)

// A finite number: a coefficient of 128 bits, times ten or two to the power of the exponent.
typedef struct Parts {
    uint64_t low;
    uint64_t high;
    int exponent;
    bool negative;
} Parts;

// These two are inline, since each sum of two prices passes through them.
static inline Parts decimal128_split(Decimal decimal) {
    int biased = (int)((decimal.high & ~SIGN_BIT) >> EXPONENT_SHIFT);
    return (Parts){decimal.low, decimal.high & HIGH_COEFFICIENT_MASK, biased - EXPONENT_BIAS, decimal.high >= SIGN_BIT};
}

static inline Decimal decimal128_join(Parts parts) {
    uint64_t biased = (uint64_t)(parts.exponent + EXPONENT_BIAS) << EXPONENT_SHIFT;
    return (Decimal){parts.low, parts.high | biased | (parts.negative ? SIGN_BIT : 0)};
}

Digits decimal128_digits(Decimal decimal);

// Rounds half to even. False if the number is too large.
bool decimal128_from_digits(Digits digits, Decimal *decimal);

// Which bits of a number to take: the first ones, rounded half to even; the same, cut off; or as many again after
// those.
typedef enum Portion { ROUNDED_HEAD, HEAD, TAIL } Portion;

// A decimal number as a binary one of at most 113 `bits`, or of fewer where its exponent would be under
// `least_exponent`.
Parts parts_to_binary(Parts decimal, int bits, int least_exponent, Portion portion);

// A binary number as the nearest decimal one of so many digits, which are at most 34.
Parts parts_to_decimal(Parts binary, int digits);

// ---- The seam

// clang-format off
typedef enum DecimalOperation {
    // Both libraries give these the one right result, rounded half to even. The remainder has the dividend's sign.
    DECIMAL_ADD, DECIMAL_MULTIPLY, DECIMAL_DIVIDE, DECIMAL_REMAINDER, DECIMAL_SQRT,
    DECIMAL_FLOOR, DECIMAL_CEIL, DECIMAL_TRUNC, DECIMAL_NEARBYINT,
    // These mean what they do in C, and their last digits depend on the library.
    DECIMAL_POW, DECIMAL_CBRT, DECIMAL_HYPOT, DECIMAL_EXP, DECIMAL_EXP2, DECIMAL_EXPM1,
    DECIMAL_LOG, DECIMAL_LOG2, DECIMAL_LOG10, DECIMAL_LOG1P,
    DECIMAL_SIN, DECIMAL_COS, DECIMAL_TAN, DECIMAL_ASIN, DECIMAL_ACOS, DECIMAL_ATAN, DECIMAL_ATAN2,
    DECIMAL_SINH, DECIMAL_COSH, DECIMAL_TANH, DECIMAL_ASINH, DECIMAL_ACOSH, DECIMAL_ATANH,
    DECIMAL_ERF, DECIMAL_ERFC, DECIMAL_LGAMMA, DECIMAL_TGAMMA,
} DecimalOperation;
// clang-format on

typedef struct DecimalResult {
    Decimal value;
    const char *flaw; // NULL if there is a value; otherwise what the result is, such as "too large"
    unsigned cost;    // in steps. No operation takes more than a millisecond or so, so it may be paid afterwards.
} DecimalResult;

#define FLAW_TOO_LARGE "too large"
#define FLAW_INFINITE "infinite" // at a pole, such as that of log at 0
#define FLAW_NOT_REAL "not a real number"

// The operands are finite. An operation that takes one ignores `b`. Nothing is allocated.
DecimalResult decimal128_apply(DecimalOperation operation, Decimal a, Decimal b);

// Negative, zero or positive.
int decimal128_order(Decimal a, Decimal b);

// "intel" or "mpdecimal".
extern const char decimal128_library[];

#endif
