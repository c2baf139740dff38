// The bits of a decimal, for the files that work on them.
#ifndef EXPR_OPERATIONS_DECIMAL_ENCODING_H
#define EXPR_OPERATIONS_DECIMAL_ENCODING_H

#include <bid_conf.h>
#include <bid_functions.h>

#include "value/run.h"

enum {
    DECIMAL_DIGITS = 34,
    EXPONENT_BIAS = 6176,
    EXPONENT_SHIFT = 49,
    EXPONENT_MASK = 0x3FFF,
    // Within this, no sum or product of two small numbers comes near the ends of the range.
    LARGEST_SMALL_EXPONENT = 1000,
    MOST_SMALL_DIGITS = 18,
};

#define SIGN_BIT ((uint64_t)1 << 63)
#define HIGH_COEFFICIENT_MASK (((uint64_t)1 << EXPONENT_SHIFT) - 1)

// The coefficient times ten to the power of the exponent.
typedef struct Small {
    int64_t coefficient;
    int exponent;
} Small;

static inline int decimal_exponent(Decimal decimal) {
    return (int)(decimal.high >> EXPONENT_SHIFT & EXPONENT_MASK) - EXPONENT_BIAS;
}

static inline bool small_from_value(const Value *number, Small *small) {
    if (number->kind == KIND_INTEGER) {
        *small = (Small){number->integer, 0};
        return true;
    }
    Decimal decimal = number->decimal;
    int64_t magnitude = (int64_t)(decimal.low & INT64_MAX);
    *small = (Small){decimal.high & SIGN_BIT ? -magnitude : magnitude, decimal_exponent(decimal)};
    return !(decimal.high & HIGH_COEFFICIENT_MASK) && decimal.low <= INT64_MAX &&
           small->exponent >= -LARGEST_SMALL_EXPONENT && small->exponent <= LARGEST_SMALL_EXPONENT;
}

static inline Decimal small_encode(Small small) {
    uint64_t sign = small.coefficient < 0 ? SIGN_BIT : 0;
    return (Decimal){sign ? 0 - (uint64_t)small.coefficient : (uint64_t)small.coefficient,
                     sign | (uint64_t)(small.exponent + EXPONENT_BIAS) << EXPONENT_SHIFT};
}

static inline Value small_to_value(Small small) {
    return small.exponent == 0 ? value_integer(small.coefficient)
                               : (Value){.kind = KIND_DECIMAL, .decimal = small_encode(small)};
}

// For an exponent from 0 to MOST_SMALL_DIGITS.
static inline int64_t power_of_ten(int exponent) {
    static const int64_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000};
    return exponent < 10 ? powers[exponent] : powers[exponent - 9] * powers[9];
}

static inline BID_UINT128 wide_from_value(const Value *number) {
    Decimal decimal = number->kind == KIND_INTEGER ? small_encode((Small){number->integer, 0}) : number->decimal;
    BID_UINT128 wide;
    wide.w[BID_LOW_128W] = decimal.low;
    wide.w[BID_HIGH_128W] = decimal.high;
    return wide;
}

// `wide` must be finite.
static inline Value wide_to_value(BID_UINT128 wide) {
    Value number = {.kind = KIND_DECIMAL, .decimal = {wide.w[BID_LOW_128W], wide.w[BID_HIGH_128W]}};
    Small small;
    return small_from_value(&number, &small) ? small_to_value(small) : number;
}

// Pays for a call to the library and takes its result, or fails the run if that is not finite.
bool wide_settle(Run *run, BID_UINT128 wide, Value *result);

// The last arguments of a library function: how to round, and flags that nobody reads.
#define IGNORED_FLAGS (&(_IDEC_flags){0})
#define TO_EVEN BID_ROUNDING_TO_NEAREST, IGNORED_FLAGS

#endif
