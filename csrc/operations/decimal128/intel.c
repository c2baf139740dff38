// The seam's operations, by Intel's Decimal Floating-Point Math Library. Neon itself uses it, so every digit agrees.
#include <stdlib.h>

#include <bid_conf.h>
#include <bid_functions.h>

#include "operations/decimal128/decimal128.h"

const char decimal128_library[] = "intel";

static BID_UINT128 to_library(Decimal bits) {
    BID_UINT128 number;
    number.w[BID_LOW_128W] = bits.low;
    number.w[BID_HIGH_128W] = bits.high;
    return number;
}

static Decimal from_library(BID_UINT128 number) { return (Decimal){number.w[BID_LOW_128W], number.w[BID_HIGH_128W]}; }

// ---- Operations

static int exponent_of(Decimal number) { return decimal128_split(number).exponent; }

// The library drops the side whose exponent is far the lower, even if that is because it has more digits: it gives 3
// for 3 and 1/30. Adding the finest zero pads both sides to 34 digits.
static BID_UINT128 hypotenuse(BID_UINT128 x, BID_UINT128 y, _IDEC_round rounding, _IDEC_flags *flags) {
    if (abs(exponent_of(from_library(x)) - exponent_of(from_library(y))) >= DECIMAL_DIGITS) {
        BID_UINT128 finest_zero = to_library(decimal128_join((Parts){.exponent = -EXPONENT_BIAS}));
        x = bid128_add(x, finest_zero, rounding, flags);
        y = bid128_add(y, finest_zero, rounding, flags);
    }
    return bid128_hypot(x, y, rounding, flags);
}

// Each has one of the three forms. Its cost is a step for each 40 ns of its slowest call on numbers of a modest size.
static const struct {
    unsigned cost;
    BID_UINT128 (*of_one)(BID_UINT128, _IDEC_round, _IDEC_flags *);
    BID_UINT128 (*of_two)(BID_UINT128, BID_UINT128, _IDEC_round, _IDEC_flags *);
    BID_UINT128 (*to_whole)(BID_UINT128, _IDEC_flags *);
} operations[] = {
    // clang-format off
    [DECIMAL_ADD]       = {2,   .of_two = bid128_add},
    [DECIMAL_MULTIPLY]  = {2,   .of_two = bid128_mul},
    [DECIMAL_DIVIDE]    = {2,   .of_two = bid128_div},
    [DECIMAL_POW]       = {402, .of_two = bid128_pow},
    [DECIMAL_HYPOT]     = {12,  .of_two = hypotenuse},
    [DECIMAL_ATAN2]     = {18,  .of_two = bid128_atan2},
    [DECIMAL_FLOOR]     = {2,   .to_whole = bid128_round_integral_negative},
    [DECIMAL_CEIL]      = {2,   .to_whole = bid128_round_integral_positive},
    [DECIMAL_TRUNC]     = {2,   .to_whole = bid128_round_integral_zero},
    [DECIMAL_NEARBYINT] = {2,   .to_whole = bid128_round_integral_nearest_even},
    [DECIMAL_SQRT]      = {10,  .of_one = bid128_sqrt},
    [DECIMAL_CBRT]      = {11,  .of_one = bid128_cbrt},
    [DECIMAL_EXP]       = {19,  .of_one = bid128_exp},
    [DECIMAL_EXP2]      = {18,  .of_one = bid128_exp2},
    [DECIMAL_EXPM1]     = {20,  .of_one = bid128_expm1},
    [DECIMAL_LOG]       = {17,  .of_one = bid128_log},
    [DECIMAL_LOG2]      = {16,  .of_one = bid128_log2},
    [DECIMAL_LOG10]     = {16,  .of_one = bid128_log10},
    [DECIMAL_LOG1P]     = {14,  .of_one = bid128_log1p},
    [DECIMAL_ERF]       = {23,  .of_one = bid128_erf},
    [DECIMAL_ERFC]      = {40,  .of_one = bid128_erfc},
    [DECIMAL_SIN]       = {11,  .of_one = bid128_sin},
    [DECIMAL_COS]       = {11,  .of_one = bid128_cos},
    [DECIMAL_TAN]       = {13,  .of_one = bid128_tan},
    [DECIMAL_ASIN]      = {22,  .of_one = bid128_asin},
    [DECIMAL_ACOS]      = {20,  .of_one = bid128_acos},
    [DECIMAL_ATAN]      = {13,  .of_one = bid128_atan},
    [DECIMAL_SINH]      = {29,  .of_one = bid128_sinh},
    [DECIMAL_COSH]      = {25,  .of_one = bid128_cosh},
    [DECIMAL_TANH]      = {13,  .of_one = bid128_tanh},
    [DECIMAL_ASINH]     = {15,  .of_one = bid128_asinh},
    [DECIMAL_ACOSH]     = {14,  .of_one = bid128_acosh},
    [DECIMAL_ATANH]     = {17,  .of_one = bid128_atanh},
    [DECIMAL_LGAMMA]    = {53,  .of_one = bid128_lgamma},
    [DECIMAL_TGAMMA]    = {79,  .of_one = bid128_tgamma},
    // clang-format on
};

// A remainder works through the gap between the exponents, and a crossing to binary through the exponent itself.
static unsigned cost_of(DecimalOperation operation, Decimal a, Decimal b, const DecimalResult *result) {
    enum { POWERS_PER_STEP = 4 };
    if (operation == DECIMAL_REMAINDER) return 2 + (unsigned)abs(exponent_of(a) - exponent_of(b)) / POWERS_PER_STEP;
    if (operation < DECIMAL_POW) return operations[operation].cost;
    int powers = abs(exponent_of(a)) + abs(exponent_of(b)) + (result->flaw ? 0 : abs(exponent_of(result->value)));
    return operations[operation].cost + (unsigned)powers / POWERS_PER_STEP;
}

DecimalResult decimal128_apply(DecimalOperation operation, Decimal a, Decimal b) {
    _IDEC_flags flags = 0;
    BID_UINT128 x = to_library(a);
    if (operation == DECIMAL_REMAINDER) {
        x = bid128_fmod(x, to_library(b), &flags);
    } else if (operations[operation].of_two) {
        x = operations[operation].of_two(x, to_library(b), BID_ROUNDING_TO_NEAREST, &flags);
    } else if (operations[operation].of_one) {
        x = operations[operation].of_one(x, BID_ROUNDING_TO_NEAREST, &flags);
    } else {
        x = operations[operation].to_whole(x, &flags);
    }
    DecimalResult result = {.value = from_library(x)};
    bool is_pole = flags & BID_ZERO_DIVIDE_EXCEPTION;
    if (!bid128_isFinite(x)) result.flaw = bid128_isNaN(x) ? FLAW_NOT_REAL : is_pole ? FLAW_INFINITE : FLAW_TOO_LARGE;
    result.cost = cost_of(operation, a, b, &result);
    return result;
}

int decimal128_order(Decimal a, Decimal b) {
    _IDEC_flags flags = 0;
    return bid128_quiet_greater(to_library(a), to_library(b), &flags) -
           bid128_quiet_less(to_library(a), to_library(b), &flags);
}

// ---- The library's crossings to IEEE binary128
//
// It works out logarithms and the like in binary. The three functions that take it there and back share one member of
// its archive with 2 MB of tables. As they are defined here, the linker never takes that member. They always round to
// the nearest, and raise no flag, since no more is asked of the library.

enum { QUAD_BITS = 113, QUAD_SHIFT = QUAD_BITS - 1 - 64, QUAD_LEAST_EXPONENT = -16494, QUAD_NOT_FINITE = 0x7FFF };

#define QUAD_LEADING_BIT ((uint64_t)1 << QUAD_SHIFT)
#define QUAD_INFINITY ((uint64_t)QUAD_NOT_FINITE << QUAD_SHIFT)
#define DECIMAL_INFINITY ((uint64_t)0x78 << 56)
#define DECIMAL_NAN ((uint64_t)0x7C << 56)

static BINARY128 to_quad(BID_UINT128 x, Portion portion) {
    uint64_t sign = from_library(x).high & SIGN_BIT;
    if (!bid128_isFinite(x))
        return to_library((Decimal){0, sign | QUAD_INFINITY | (bid128_isNaN(x) ? QUAD_LEADING_BIT / 2 : 0)});
    Parts binary = parts_to_binary(decimal128_split(from_library(x)), QUAD_BITS, QUAD_LEAST_EXPONENT, portion);
    if (binary.exponent < QUAD_LEAST_EXPONENT || (binary.high == 0 && binary.low == 0))
        return to_library((Decimal){0, sign});
    for (; binary.high < QUAD_LEADING_BIT && binary.exponent > QUAD_LEAST_EXPONENT; binary.exponent--) {
        binary.high = binary.high << 1 | binary.low >> 63;
        binary.low <<= 1;
    }
    // The leading bit, which is not stored, adds one to the exponent's field; or two, if rounding has carried.
    uint64_t high = ((uint64_t)(binary.exponent - QUAD_LEAST_EXPONENT) << QUAD_SHIFT) + binary.high;
    return to_library(high < QUAD_INFINITY ? (Decimal){binary.low, sign | high} : (Decimal){0, sign | QUAD_INFINITY});
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-*): the library has named them
BINARY128 bid128_to_binary128(BID_UINT128 x, _IDEC_round rounding, _IDEC_flags *flags) {
    (void)rounding, (void)flags;
    return to_quad(x, ROUNDED_HEAD);
}

// Two numbers whose sum has twice the precision.
void bid128_to_binary128_2part(BINARY128 *head, BINARY128 *tail, BID_UINT128 x);
void bid128_to_binary128_2part(BINARY128 *head, BINARY128 *tail, BID_UINT128 x) {
    *head = to_quad(x, HEAD);
    bool is_finite = (from_library(*head).high & QUAD_INFINITY) != QUAD_INFINITY;
    *tail = is_finite ? to_quad(x, TAIL) : to_library((Decimal){0, 0});
}

BID_UINT128 binary128_to_bid128(BINARY128 x, _IDEC_round rounding, _IDEC_flags *flags) {
    (void)rounding, (void)flags;
    Decimal bits = from_library(x);
    int field = (int)((bits.high & ~SIGN_BIT) >> QUAD_SHIFT);
    Parts binary = {bits.low, bits.high & (QUAD_LEADING_BIT - 1), QUAD_LEAST_EXPONENT, bits.high >= SIGN_BIT};
    if (field == QUAD_NOT_FINITE)
        return to_library(
            (Decimal){0, (bits.high & SIGN_BIT) | (binary.high || binary.low ? DECIMAL_NAN : DECIMAL_INFINITY)});
    if (field > 0) {
        binary.high |= QUAD_LEADING_BIT;
        binary.exponent += field - 1;
    }
    return to_library(decimal128_join(parts_to_decimal(binary, DECIMAL_DIGITS)));
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-*)
