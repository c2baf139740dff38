#include "operations/decimal.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

#include <bid_conf.h>
#include <bid_functions.h>

#include "operations/numbers.h"

// ---- The bits of a decimal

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

// The last arguments of a library function: how to round, and flags that nobody reads.
#define IGNORED_FLAGS (&(_IDEC_flags){0})
#define TO_EVEN BID_ROUNDING_TO_NEAREST, IGNORED_FLAGS

// ---- To and from text, floats and integers

enum { EXACT_FLOAT_DIGITS = 15 };

bool decimal_from_digits(Digits digits, Value *number) {
    digits_round(&digits, DECIMAL_DIGITS - digits.point, HALVES_TO_EVEN);
    if (digits.point >= digits.count && digits.point <= MOST_SMALL_DIGITS) {
        while (digits.count < digits.point) digits.digits[digits.count++] = '0';
    }
    int exponent = digits.point - digits.count;
    if (digits.count <= MOST_SMALL_DIGITS && exponent >= -LARGEST_SMALL_EXPONENT &&
        exponent <= LARGEST_SMALL_EXPONENT) {
        int64_t magnitude = (int64_t)magnitude_read((Text){digits.digits, (size_t)digits.count}, 0, 10).value;
        *number = small_to_value((Small){digits.negative ? -magnitude : magnitude, exponent});
        return true;
    }
    NumberText room;
    (void)snprintf(room.bytes, sizeof room.bytes, "%c%.*sE%d", digits.negative ? '-' : '+', digits.count, digits.digits,
                   exponent);
    BID_UINT128 wide = bid128_from_string(room.bytes, TO_EVEN);
    if (!bid128_isFinite(wide)) return false;
    *number = wide_to_value(wide);
    return true;
}

bool decimal_read(Text text, Value *number) {
    Digits digits;
    return text_spells_digits(text, &digits) && decimal_from_digits(digits, number);
}

bool decimal_read_in_base(Text digits, unsigned base, Value *number) {
    BID_UINT128 wide = bid128_from_int64(0);
    for (size_t i = 0; i < digits.length; i++) {
        wide = bid128_mul(wide, bid128_from_int64(base), TO_EVEN);
        wide = bid128_add(wide, bid128_from_int64(digit_value(digits.bytes[i])), TO_EVEN);
        if (!bid128_isFinite(wide)) return false;
    }
    *number = wide_to_value(wide);
    return true;
}

Digits decimal_digits(const Value *number) {
    NumberText room;
    Small small;
    Text text;
    if (small_from_value(number, &small)) {
        text = integer_text(&room, small.coefficient);
    } else {
        // The library writes a sign, the coefficient, and then an E.
        bid128_to_string(room.bytes, wide_from_value(number), IGNORED_FLAGS);
        text = (Text){room.bytes, strcspn(room.bytes, "E")};
    }
    Digits digits = {.negative = text.bytes[0] == '-'};
    text = text_from(text, !is_digit(text.bytes[0]));
    memcpy(digits.digits, text.bytes, text.length);
    digits.count = (int)text.length;
    digits.point = digits.count + small.exponent;
    digits_trim(&digits);
    return digits;
}

static Value shortest_by_library(double real) {
    BID_UINT128 exact = binary64_to_bid128(real, TO_EVEN);
    int point = bid128_ilogb(exact, IGNORED_FLAGS) + 1;
    // Any 15 digits survive a trip through a normal double, so no shorter form needs a try of its own.
    for (int count = isnormal(real) ? DBL_DIG : 1;; count++) {
        Value unit = {KIND_DECIMAL, .decimal = small_encode((Small){1, point - count})};
        BID_UINT128 rounded = bid128_quantize(exact, wide_from_value(&unit), TO_EVEN);
        if (count == DBL_DECIMAL_DIG || bid128_to_binary64(rounded, TO_EVEN) == real) return wide_to_value(rounded);
    }
}

Value decimal_from_float(double real) {
    // No two numbers of up to 15 digits share a float, so the first that gives this one back is its shortest form.
    double scale = 1;
    for (int places = 0; places < EXACT_FLOAT_DIGITS; places++) {
        double scaled = real * scale;
        if (fabs(scaled) >= (double)power_of_ten(EXACT_FLOAT_DIGITS)) break;
        int64_t coefficient = (int64_t)(scaled + copysign(0.5, scaled));
        // Dividing is slow, and can succeed only for a number that is all but whole.
        bool is_near = fabs(scaled - (double)coefficient) <= fabs(scaled) * 4 * DBL_EPSILON;
        if (is_near && (double)coefficient / scale == real) return small_to_value((Small){coefficient, -places});
        scale *= 10;
    }
    return shortest_by_library(real);
}

bool decimal_is_whole(const Value *number) {
    Small small;
    if (small_from_value(number, &small) && small.exponent >= -MOST_SMALL_DIGITS) {
        return small.exponent >= 0 || small.coefficient % power_of_ten(-small.exponent) == 0;
    }
    BID_UINT128 wide = wide_from_value(number);
    return bid128_quiet_equal(wide, bid128_round_integral_zero(wide, IGNORED_FLAGS), IGNORED_FLAGS);
}

int64_t decimal_clamp(const Value *number) {
    if (number->kind == KIND_INTEGER) return number->integer;
    Value largest = value_integer(INT64_MAX);
    // For a number that is too large either way, the library gives the smallest integer.
    return decimal_order(number, &largest) >= 0 ? INT64_MAX
                                                : bid128_to_int64_int(wide_from_value(number), IGNORED_FLAGS);
}

Value decimal_to_host(const Value *number) {
    if (number->kind == KIND_INTEGER) return *number;
    Small small;
    if (small_from_value(number, &small) && small.exponent < 0 && small.exponent >= -MOST_SMALL_DIGITS) {
        int64_t scale = power_of_ten(-small.exponent);
        if (small.coefficient % scale == 0) return value_integer(small.coefficient / scale);
        // Both are exact as floats, so the one division rounds correctly.
        if (integer_fits(small.coefficient, power_of_ten(EXACT_FLOAT_DIGITS)))
            return value_float((double)small.coefficient / (double)scale);
    }
    Value whole = value_integer(decimal_clamp(number));
    return decimal_order(number, &whole) == 0 ? whole
                                              : value_float(bid128_to_binary64(wide_from_value(number), TO_EVEN));
}

// ---- Arithmetic

// In steps: the library's slower functions, and how many powers of ten its remainder works through in one.
enum { WIDE_COST = 2, POWER_COST = 400, ROOT_COST = 8, REMAINDER_DIGITS_PER_STEP = 4 };

static const Value zero = {.kind = KIND_INTEGER};

static const Value *left(const Call *call) { return &call->operands[0]; }
static const Value *right(const Call *call) { return &call->operands[1]; }
static int sign_of(const Value *number) { return decimal_order(number, &zero); }

// Pays for a call to the library and takes its result, or fails the run if that is not finite.
static bool take_wide(Run *run, BID_UINT128 wide, Value *result) {
    if (!run_charge(run, WIDE_COST)) return false;
    if (!bid128_isFinite(wide))
        return run_fail(run, ERROR_VALUE, "the result is %s", bid128_isNaN(wide) ? "not a real number" : "too large");
    *result = wide_to_value(wide);
    return true;
}

static bool answer_wide(Call *call, BID_UINT128 wide) { return take_wide(call->run, wide, &call->result); }

// Gives two numbers the same exponent, if both are small and stay so.
static ALWAYS_INLINE bool align(const Value *a, const Value *b, Small *x, Small *y) {
    if (!small_from_value(a, x) || !small_from_value(b, y)) return false;
    Small *coarser = x->exponent > y->exponent ? x : y;
    int gap = abs(x->exponent - y->exponent);
    coarser->exponent -= gap;
    return gap <= MOST_SMALL_DIGITS &&
           !__builtin_mul_overflow(coarser->coefficient, power_of_ten(gap), &coarser->coefficient);
}

int decimal_order(const Value *a, const Value *b) {
    Small x;
    Small y;
    if (align(a, b, &x, &y)) return (x.coefficient > y.coefficient) - (x.coefficient < y.coefficient);
    return bid128_quiet_greater(wide_from_value(a), wide_from_value(b), IGNORED_FLAGS) -
           bid128_quiet_less(wide_from_value(a), wide_from_value(b), IGNORED_FLAGS);
}

static Value negated(const Value *number) {
    if (number->kind == KIND_INTEGER && number->integer != INT64_MIN) return value_integer(-number->integer);
    return wide_to_value(bid128_negate(wide_from_value(number)));
}

static ALWAYS_INLINE bool give_small(Small small, Value *number) {
    Value exact = small_to_value(small);
    value_copy(number, &exact);
    return true;
}

bool decimal_add_exactly(const Value *a, const Value *b, Value *sum) {
    Small x;
    Small y;
    return align(a, b, &x, &y) && !__builtin_add_overflow(x.coefficient, y.coefficient, &x.coefficient) &&
           give_small(x, sum);
}

bool decimal_multiply_exactly(const Value *a, const Value *b, Value *product) {
    Small x;
    Small y;
    return small_from_value(a, &x) && small_from_value(b, &y) &&
           !__builtin_mul_overflow(x.coefficient, y.coefficient, &x.coefficient) &&
           give_small((Small){x.coefficient, x.exponent + y.exponent}, product);
}

bool decimal_sum(Run *run, const Value *a, const Value *b, Value *sum) {
    return decimal_add_exactly(a, b, sum) ||
           take_wide(run, bid128_add(wide_from_value(a), wide_from_value(b), TO_EVEN), sum);
}

static bool multiply(Run *run, const Value *a, const Value *b, Value *product) {
    return decimal_multiply_exactly(a, b, product) ||
           take_wide(run, bid128_mul(wide_from_value(a), wide_from_value(b), TO_EVEN), product);
}

bool decimal_add(Call *call) { return decimal_sum(call->run, left(call), right(call), &call->result); }
bool decimal_multiply(Call *call) { return multiply(call->run, left(call), right(call), &call->result); }
bool decimal_negate(Call *call) { return answer(call, negated(left(call))); }
bool decimal_compare(Call *call) { return answer_order(call, decimal_order(left(call), right(call))); }

bool decimal_subtract(Call *call) {
    call->operands[1] = negated(right(call));
    return decimal_add(call);
}

// Aligns a dividend and a divisor that is not zero, if C can divide the one by the other.
static bool align_for_division(const Call *call, Small *x, Small *y) {
    return align(left(call), right(call), x, y) && x->coefficient != INT64_MIN;
}

static BID_UINT128 wide_quotient(const Call *call) {
    return bid128_div(wide_from_value(left(call)), wide_from_value(right(call)), TO_EVEN);
}

bool decimal_divide(Call *call) {
    Small x;
    Small y;
    if (sign_of(right(call)) == 0) return fail_division_by_zero(call->run);
    if (align_for_division(call, &x, &y) && x.coefficient % y.coefficient == 0)
        return answer(call, value_integer(x.coefficient / y.coefficient));
    return answer_wide(call, wide_quotient(call));
}

bool decimal_divide_whole(Call *call) {
    Small x;
    Small y;
    if (sign_of(right(call)) == 0) return fail_division_by_zero(call->run);
    if (align_for_division(call, &x, &y)) return answer(call, value_integer(x.coefficient / y.coefficient));
    return answer_wide(call, bid128_round_integral_zero(wide_quotient(call), IGNORED_FLAGS));
}

// Takes the dividend's sign.
static bool answer_remainder(Call *call) {
    Small x;
    Small y;
    if (align_for_division(call, &x, &y))
        return answer(call, small_to_value((Small){x.coefficient % y.coefficient, x.exponent}));
    int gap = abs(decimal_digits(left(call)).point - decimal_digits(right(call)).point);
    return run_charge(call->run, (size_t)gap / REMAINDER_DIGITS_PER_STEP) &&
           answer_wide(call, bid128_fmod(wide_from_value(left(call)), wide_from_value(right(call)), IGNORED_FLAGS));
}

bool decimal_modulo(Call *call) {
    int divisor_sign = sign_of(right(call));
    if (divisor_sign == 0) return fail_division_by_zero(call->run);
    if (!answer_remainder(call)) return false;
    return sign_of(&call->result) != -divisor_sign || decimal_sum(call->run, &call->result, right(call), &call->result);
}

bool decimal_power(Call *call) {
    Run *run = call->run;
    Value exponent = decimal_to_host(right(call));
    if (exponent.kind != KIND_INTEGER || exponent.integer < 0) {
        if (sign_of(left(call)) == 0 && sign_of(right(call)) < 0) return fail_division_by_zero(run);
        return run_charge(run, POWER_COST) &&
               answer_wide(call, bid128_pow(wide_from_value(left(call)), wide_from_value(right(call)), TO_EVEN));
    }
    Value square = *left(call);
    call->result = value_integer(1);
    for (int64_t bits = exponent.integer; bits > 0; bits /= 2) {
        if (bits % 2 == 1 && !multiply(run, &call->result, &square, &call->result)) return false;
        if (!run_charge(run, 1) || (bits > 1 && !multiply(run, &square, &square, &square))) return false;
    }
    return true;
}

bool decimal_absolute(Call *call) { return sign_of(left(call)) < 0 ? decimal_negate(call) : give_first(call); }
bool decimal_sign(Call *call) { return answer(call, value_integer(sign_of(left(call)))); }
bool decimal_least(Call *call) { return answer(call, call->operands[decimal_order(left(call), right(call)) > 0]); }
bool decimal_greatest(Call *call) { return answer(call, call->operands[decimal_order(left(call), right(call)) < 0]); }

bool decimal_square_root(Call *call) {
    return run_charge(call->run, ROOT_COST) && answer_wide(call, bid128_sqrt(wide_from_value(left(call)), TO_EVEN));
}

bool decimal_odd(Call *call) {
    if (!decimal_is_whole(left(call))) return run_fail(call->run, ERROR_VALUE, "only a whole number is odd or even");
    Digits digits = decimal_digits(left(call));
    return answer(call, value_boolean(digits_at(&digits, digits.point - 1) % 2 == 1));
}

bool decimal_floor(Call *call) {
    return answer_wide(call, bid128_round_integral_negative(wide_from_value(left(call)), IGNORED_FLAGS));
}
bool decimal_ceiling(Call *call) {
    return answer_wide(call, bid128_round_integral_positive(wide_from_value(left(call)), IGNORED_FLAGS));
}
bool decimal_truncate(Call *call) {
    return answer_wide(call, bid128_round_integral_zero(wide_from_value(left(call)), IGNORED_FLAGS));
}
bool decimal_nearest_whole(Call *call) {
    return answer_wide(call, bid128_round_integral_nearest_even(wide_from_value(left(call)), IGNORED_FLAGS));
}

bool decimal_round(Call *call) {
    if (!decimal_is_whole(left(call)))
        return run_fail(call->run, ERROR_VALUE,
                        "the number of places must be whole; it comes first, as in math.round(2, x)");
    int64_t places = decimal_clamp(left(call));
    Digits digits = decimal_digits(right(call));
    if (places < EXPONENT_BIAS)
        digits_round(&digits, places < -EXPONENT_BIAS ? -EXPONENT_BIAS : (int)places, HALVES_TO_EVEN);
    return decimal_from_digits(digits, &call->result) || run_fail(call->run, ERROR_VALUE, "the result is too large");
}

// ---- Exponentials, logarithms and their like

// Scaling by this much takes any number but zero out of the range.
enum { FARTHEST_SCALE = 3 * EXPONENT_BIAS };

// Zero can carry a sign, which nothing else shows and atan2 would act on.
static BID_UINT128 argument(const Call *call, size_t position) {
    BID_UINT128 wide = wide_from_value(&call->operands[position]);
    return bid128_isZero(wide) ? bid128_abs(wide) : wide;
}

#define ARGUMENTS_1 argument(call, 0)
#define ARGUMENTS_2 argument(call, 0), argument(call, 1)
#define APPLY_FUNCTION(name, count, cost)                                         \
    case DECIMAL_##name:                                                          \
        if (!run_charge(call->run, cost)) return false;                           \
        wide = bid128_##name(ARGUMENTS_##count, BID_ROUNDING_TO_NEAREST, &flags); \
        break;

bool decimal_function(Call *call) {
    _IDEC_flags flags = 0;
    BID_UINT128 wide = {{0}};
    switch ((DecimalFunction)call->op->variant) { DECIMAL_FUNCTIONS(APPLY_FUNCTION) }
    // The library reports a pole, such as that of log at 0, as a division by zero.
    if (bid128_isInf(wide) && (flags & BID_ZERO_DIVIDE_EXCEPTION))
        return run_fail(call->run, ERROR_VALUE, "the result is infinite");
    return answer_wide(call, wide);
}

bool decimal_scale(Call *call) {
    if (!decimal_is_whole(&call->operands[1]))
        return run_fail(call->run, ERROR_VALUE, "the power of ten must be a whole number");
    int64_t power = decimal_clamp(&call->operands[1]);
    int bounded = power < -FARTHEST_SCALE ? -FARTHEST_SCALE : power > FARTHEST_SCALE ? FARTHEST_SCALE : (int)power;
    return take_wide(call->run, bid128_ldexp(argument(call, 0), bounded, TO_EVEN), &call->result);
}
