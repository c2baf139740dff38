#include "operations/decimal.h"

#include <stdlib.h>

#include "operations/decimal_encoding.h"
#include "operations/numbers.h"

// In steps: the library's slower functions, and how many powers of ten its remainder works through in one.
enum { WIDE_COST = 2, POWER_COST = 400, ROOT_COST = 8, REMAINDER_DIGITS_PER_STEP = 4 };

static const Value zero = {.kind = KIND_INTEGER};

static const Value *left(const Call *call) { return &call->operands[0]; }
static const Value *right(const Call *call) { return &call->operands[1]; }
static int sign_of(const Value *number) { return decimal_order(number, &zero); }

bool wide_settle(Run *run, BID_UINT128 wide, Value *result) {
    if (!run_charge(run, WIDE_COST)) return false;
    if (!bid128_isFinite(wide))
        return run_fail(run, ERROR_VALUE, "the result is %s", bid128_isNaN(wide) ? "not a real number" : "too large");
    *result = wide_to_value(wide);
    return true;
}

static bool answer_wide(Call *call, BID_UINT128 wide) { return wide_settle(call->run, wide, &call->result); }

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
           wide_settle(run, bid128_add(wide_from_value(a), wide_from_value(b), TO_EVEN), sum);
}

static bool multiply(Run *run, const Value *a, const Value *b, Value *product) {
    return decimal_multiply_exactly(a, b, product) ||
           wide_settle(run, bid128_mul(wide_from_value(a), wide_from_value(b), TO_EVEN), product);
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
