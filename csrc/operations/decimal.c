#include "operations/decimal.h"

#include <float.h>
#include <stdlib.h>

#include "operations/numbers.h"

// ---- Small numbers, which need no library

// Within this exponent, no sum or product of two small numbers comes near the ends of the range.
enum { LARGEST_SMALL_EXPONENT = 1000, MOST_SMALL_DIGITS = 18 };

// The coefficient times ten to the power of the exponent.
typedef struct Small {
    int64_t coefficient;
    int exponent;
} Small;

static inline bool small_from_value(const Value *number, Small *small) {
    if (number->kind == KIND_INTEGER) {
        *small = (Small){number->integer, 0};
        return true;
    }
    Parts parts = decimal128_split(number->decimal);
    int64_t magnitude = (int64_t)(parts.low & INT64_MAX);
    *small = (Small){parts.negative ? -magnitude : magnitude, parts.exponent};
    return parts.high == 0 && parts.low <= INT64_MAX && parts.exponent >= -LARGEST_SMALL_EXPONENT &&
           parts.exponent <= LARGEST_SMALL_EXPONENT;
}

static inline Decimal small_encode(Small small) {
    bool negative = small.coefficient < 0;
    uint64_t magnitude = negative ? 0 - (uint64_t)small.coefficient : (uint64_t)small.coefficient;
    return decimal128_join((Parts){magnitude, 0, small.exponent, negative});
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

// ---- Any number

static Decimal bits_of(const Value *number) {
    return number->kind == KIND_INTEGER ? small_encode((Small){number->integer, 0}) : number->decimal;
}

// A small number goes back to its small form, in which zero has no sign: nothing shows one, and atan2 would act on it.
static Value value_of(Decimal decimal) {
    Value number = {.kind = KIND_DECIMAL, .decimal = decimal};
    Parts parts = decimal128_split(decimal);
    Small small;
    if (parts.high == 0 && parts.low == 0) return value_integer(0);
    return small_from_value(&number, &small) ? small_to_value(small) : number;
}

// Has the library work a result out, and pays for that. A result that is not finite fails the run.
static bool calculate(Run *run, DecimalOperation operation, const Value *a, const Value *b, Value *result) {
    DecimalResult found = decimal128_apply(operation, bits_of(a), bits_of(b));
    if (!run_charge(run, found.cost)) return false;
    if (found.flaw) return run_fail(run, ERROR_VALUE, "the result is %s", found.flaw);
    *result = value_of(found.value);
    return true;
}

// ---- To and from text, floats and integers

enum { EXACT_FLOAT_DIGITS = 15 };

bool decimal_from_digits(Digits digits, Value *number) {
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
    Decimal decimal;
    if (!decimal128_from_digits(digits, &decimal)) return false;
    *number = value_of(decimal);
    return true;
}

bool decimal_read(Text text, Value *number) {
    Digits digits;
    return text_spells_digits(text, &digits) && decimal_from_digits(digits, number);
}

bool decimal_read_in_base(Text digits, unsigned base, Value *number) {
    Value radix = value_integer(base);
    *number = value_integer(0);
    for (size_t i = 0; i < digits.length; i++) {
        Value digit = value_integer(digit_value(digits.bytes[i]));
        Value shifted;
        if (decimal_multiply_exactly(number, &radix, &shifted) && decimal_add_exactly(&shifted, &digit, number))
            continue;
        DecimalResult next = decimal128_apply(DECIMAL_MULTIPLY, bits_of(number), bits_of(&radix));
        if (!next.flaw) next = decimal128_apply(DECIMAL_ADD, next.value, bits_of(&digit));
        if (next.flaw) return false;
        *number = value_of(next.value);
    }
    return true;
}

Digits decimal_digits(const Value *number) {
    Small small;
    if (!small_from_value(number, &small)) return decimal128_digits(number->decimal);
    NumberText room;
    Digits digits = digits_read(integer_text(&room, small.coefficient), '.', small.exponent);
    digits.negative = small.coefficient < 0;
    return digits;
}

// The nearest float, which may be infinite. Far outside a float's range there is no need to work through the exponent.
static double nearest_float(Parts decimal) {
    enum { FARTHEST_EXPONENT = 400 };
    if (abs(decimal.exponent) > FARTHEST_EXPONENT)
        decimal.exponent = decimal.exponent < 0 ? -FARTHEST_EXPONENT : FARTHEST_EXPONENT;
    Parts binary = parts_to_binary(decimal, DBL_MANT_DIG, DBL_MIN_EXP - DBL_MANT_DIG, ROUNDED_HEAD);
    double size = ldexp((double)binary.low, binary.exponent);
    return binary.negative ? -size : size;
}

// The fewest digits that read back as the float. Any 15 survive a trip through the 53 bits of a normal one, and so in
// proportion for a subnormal one; so no shorter form needs a try of its own.
static Value shortest_form(double real) {
    int exponent = 0;
    uint64_t bits = (uint64_t)ldexp(frexp(fabs(real), &exponent), DBL_MANT_DIG);
    int lost_bits = exponent < DBL_MIN_EXP ? DBL_MIN_EXP - exponent : 0;
    int safe_digits = (DBL_MANT_DIG - 1 - lost_bits) * DBL_DIG / (DBL_MANT_DIG - 1);
    for (int count = safe_digits > 0 ? safe_digits : 1;; count++) {
        Parts decimal = parts_to_decimal((Parts){bits, 0, exponent - DBL_MANT_DIG, real < 0}, count);
        if (count == DBL_DECIMAL_DIG || nearest_float(decimal) == real) return value_of(decimal128_join(decimal));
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
    return shortest_form(real);
}

bool decimal_is_whole(const Value *number) {
    Small small;
    if (small_from_value(number, &small) && small.exponent >= -MOST_SMALL_DIGITS) {
        return small.exponent >= 0 || small.coefficient % power_of_ten(-small.exponent) == 0;
    }
    return decimal128_order(number->decimal, decimal128_apply(DECIMAL_TRUNC, number->decimal, number->decimal).value) ==
           0;
}

int64_t decimal_clamp(const Value *number) {
    if (number->kind == KIND_INTEGER) return number->integer;
    Digits digits = decimal_digits(number);
    if (digits.point <= 0) return 0;
    if (digits.count > digits.point) digits.count = digits.point;
    int64_t whole = 0;
    return digits_to_integer(&digits, &whole) ? whole : digits.negative ? INT64_MIN : INT64_MAX;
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
    if (decimal_is_whole(number)) {
        Value whole = value_integer(decimal_clamp(number));
        if (decimal_order(number, &whole) == 0) return whole;
    }
    return value_float(nearest_float(decimal128_split(number->decimal)));
}

// ---- Arithmetic

static const Value zero = {.kind = KIND_INTEGER};

static const Value *left(const Call *call) { return &call->operands[0]; }
static const Value *right(const Call *call) { return &call->operands[1]; }

static int sign_of(const Value *number) {
    Parts parts = decimal128_split(bits_of(number));
    return parts.high == 0 && parts.low == 0 ? 0 : parts.negative ? -1 : 1;
}

static bool answer_calculated(Call *call, DecimalOperation operation) {
    return calculate(call->run, operation, left(call), call->count > 1 ? right(call) : &zero, &call->result);
}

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
    return decimal128_order(bits_of(a), bits_of(b));
}

static Value negated(const Value *number) {
    if (number->kind == KIND_INTEGER && number->integer != INT64_MIN) return value_integer(-number->integer);
    Decimal decimal = bits_of(number);
    decimal.high ^= SIGN_BIT;
    return value_of(decimal);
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
    return decimal_add_exactly(a, b, sum) || calculate(run, DECIMAL_ADD, a, b, sum);
}

static bool multiply(Run *run, const Value *a, const Value *b, Value *product) {
    return decimal_multiply_exactly(a, b, product) || calculate(run, DECIMAL_MULTIPLY, a, b, product);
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

bool decimal_divide(Call *call) {
    Small x;
    Small y;
    if (sign_of(right(call)) == 0) return fail_division_by_zero(call->run);
    if (align_for_division(call, &x, &y) && x.coefficient % y.coefficient == 0)
        return answer(call, value_integer(x.coefficient / y.coefficient));
    return answer_calculated(call, DECIMAL_DIVIDE);
}

bool decimal_divide_whole(Call *call) {
    Small x;
    Small y;
    if (sign_of(right(call)) == 0) return fail_division_by_zero(call->run);
    if (align_for_division(call, &x, &y)) return answer(call, value_integer(x.coefficient / y.coefficient));
    return answer_calculated(call, DECIMAL_DIVIDE) &&
           calculate(call->run, DECIMAL_TRUNC, &call->result, &zero, &call->result);
}

// Takes the dividend's sign.
static bool answer_remainder(Call *call) {
    Small x;
    Small y;
    if (align_for_division(call, &x, &y))
        return answer(call, small_to_value((Small){x.coefficient % y.coefficient, x.exponent}));
    return answer_calculated(call, DECIMAL_REMAINDER);
}

bool decimal_modulo(Call *call) {
    int divisor_sign = sign_of(right(call));
    if (divisor_sign == 0) return fail_division_by_zero(call->run);
    if (!answer_remainder(call)) return false;
    return sign_of(&call->result) != -divisor_sign || decimal_sum(call->run, &call->result, right(call), &call->result);
}

static bool raise_by_squaring(Run *run, Value square, int64_t exponent, Value *power) {
    *power = value_integer(1);
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1 && !multiply(run, power, &square, power)) return false;
        if (!run_charge(run, 1) || (exponent > 1 && !multiply(run, &square, &square, &square))) return false;
    }
    return true;
}

// A whole exponent is multiplied out here, in Neon's own steps, so that 1.05 ^ -10 has the same digits in every build.
bool decimal_power(Call *call) {
    Run *run = call->run;
    Value exponent = decimal_to_host(right(call));
    if (sign_of(left(call)) == 0 && sign_of(right(call)) < 0) return fail_division_by_zero(run);
    if (exponent.kind != KIND_INTEGER || exponent.integer < -INT32_MAX) return answer_calculated(call, DECIMAL_POW);
    if (exponent.integer >= 0) return raise_by_squaring(run, *left(call), exponent.integer, &call->result);
    Value divisor;
    // One over a number that is too large is zero, and the other way round.
    if (!raise_by_squaring(run, *left(call), -exponent.integer, &divisor))
        return run->fault.error.kind == ERROR_VALUE && give_zero(call);
    if (sign_of(&divisor) == 0) return run_fail(run, ERROR_VALUE, "the result is " FLAW_TOO_LARGE);
    return calculate(run, DECIMAL_DIVIDE, &(Value){KIND_INTEGER, .integer = 1}, &divisor, &call->result);
}

bool decimal_absolute(Call *call) { return sign_of(left(call)) < 0 ? decimal_negate(call) : give_first(call); }
bool decimal_sign(Call *call) { return answer(call, value_integer(sign_of(left(call)))); }
bool decimal_least(Call *call) { return answer(call, call->operands[decimal_order(left(call), right(call)) > 0]); }
bool decimal_greatest(Call *call) { return answer(call, call->operands[decimal_order(left(call), right(call)) < 0]); }

bool decimal_function(Call *call) { return answer_calculated(call, (DecimalOperation)call->op->variant); }

bool decimal_odd(Call *call) {
    if (!decimal_is_whole(left(call))) return run_fail(call->run, ERROR_VALUE, "only a whole number is odd or even");
    Digits digits = decimal_digits(left(call));
    return answer(call, value_boolean(digits_at(&digits, digits.point - 1) % 2 == 1));
}

static bool answer_digits(Call *call, Digits digits) {
    enum { DIGITS_COST = 2 };
    return run_charge(call->run, DIGITS_COST) &&
           (decimal_from_digits(digits, &call->result) || run_fail(call->run, ERROR_VALUE, "the result is too large"));
}

bool decimal_round(Call *call) {
    if (!decimal_is_whole(left(call)))
        return run_fail(call->run, ERROR_VALUE,
                        "the number of places must be whole; it comes first, as in math.round(2, x)");
    int64_t places = decimal_clamp(left(call));
    Digits digits = decimal_digits(right(call));
    if (places < EXPONENT_BIAS)
        digits_round(&digits, places < -EXPONENT_BIAS ? -EXPONENT_BIAS : (int)places, HALVES_TO_EVEN);
    return answer_digits(call, digits);
}

bool decimal_scale(Call *call) {
    enum { FARTHEST = 3 * EXPONENT_BIAS }; // takes any number but zero out of the range
    if (!decimal_is_whole(right(call)))
        return run_fail(call->run, ERROR_VALUE, "the power of ten must be a whole number");
    int64_t power = decimal_clamp(right(call));
    Digits digits = decimal_digits(left(call));
    digits.point += power < -FARTHEST ? -FARTHEST : power > FARTHEST ? FARTHEST : (int)power;
    return answer_digits(call, digits);
}
