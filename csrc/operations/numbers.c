#include "operations/numbers.h"

#include <float.h>
#include <math.h>

#include "operations/decimal.h"

// ---- Integers

static int64_t left(const Call *call) { return call->operands[0].integer; }
static int64_t right(const Call *call) { return call->operands[1].integer; }

const char *advise_on_width(const Options *options) {
    bool can_widen = options->semantics->integer_bits == 0 && options->largest_integer < INT64_MAX;
    return can_widen ? "; set the option 'bits' to 64" : "";
}

bool fail_overflow(Run *run, int64_t largest) {
    return run_fail(run, ERROR_VALUE, "the result does not fit in a %d-bit integer%s", integer_bits(largest),
                    advise_on_width(run->options));
}

bool fail_division_by_zero(Run *run) { return run_fail(run, ERROR_VALUE, "division by zero"); }

static bool answer_checked(Call *call, int64_t result, bool overflowed) {
    bool is_long = ((call->operands[0].kind | call->operands[call->count - 1].kind) & KIND_LONG) != 0;
    int64_t largest = is_long ? INT64_MAX : call->run->options->largest_integer;
    if (overflowed || !integer_fits(result, largest)) return fail_overflow(call->run, largest);
    return answer(call, is_long ? value_long(result) : value_integer(result));
}

static bool answer_integer(Call *call, int64_t result) { return answer_checked(call, result, false); }

bool integer_add(Call *call) {
    int64_t sum = 0;
    bool overflowed = __builtin_add_overflow(left(call), right(call), &sum);
    return answer_checked(call, sum, overflowed);
}

bool integer_subtract(Call *call) {
    int64_t difference = 0;
    bool overflowed = __builtin_sub_overflow(left(call), right(call), &difference);
    return answer_checked(call, difference, overflowed);
}

bool integer_multiply(Call *call) {
    int64_t product = 0;
    bool overflowed = __builtin_mul_overflow(left(call), right(call), &product);
    return answer_checked(call, product, overflowed);
}

bool integer_negate(Call *call) {
    return left(call) == INT64_MIN ? answer_checked(call, 0, true) : answer_integer(call, -left(call));
}

// A divisor of -1 is dealt with apart: the processor traps when it divides the smallest integer by it.
bool integer_divide(Call *call) {
    if (right(call) == 0) return fail_division_by_zero(call->run);
    return right(call) == -1 ? integer_negate(call) : answer_integer(call, left(call) / right(call));
}

bool integer_remainder(Call *call) {
    if (right(call) == 0) return fail_division_by_zero(call->run);
    return answer_integer(call, right(call) == -1 ? 0 : left(call) % right(call));
}

bool integer_absolute(Call *call) { return left(call) < 0 ? integer_negate(call) : give_first(call); }
bool integer_least(Call *call) { return answer_integer(call, left(call) < right(call) ? left(call) : right(call)); }
bool integer_greatest(Call *call) { return answer_integer(call, left(call) > right(call) ? left(call) : right(call)); }
bool integer_compare(Call *call) { return answer_order(call, (left(call) > right(call)) - (left(call) < right(call))); }

bool integer_and(Call *call) { return answer_integer(call, left(call) & right(call)); }
bool integer_or(Call *call) { return answer_integer(call, left(call) | right(call)); }
bool integer_xor(Call *call) { return answer_integer(call, left(call) ^ right(call)); }
bool integer_not(Call *call) { return answer_integer(call, ~left(call)); }

// ---- Floats

_Static_assert(FLT_EVAL_METHOD != 2, "the x87 rounds each result twice; compile with -msse2 -mfpmath=sse");

static double left_real(const Call *call) { return call->operands[0].real; }
static double right_real(const Call *call) { return call->operands[1].real; }

// MinGW's pow multiplies a whole exponent out, and the errors add up: its 10^-2 is not 0.01. A long double has room for
// them.
static double real_power(double base, double exponent) {
#ifdef __MINGW32__
    return (double)powl(base, exponent);
#else
    return pow(base, exponent);
#endif
}

double ten_to_the(double exponent) { return real_power(10, exponent); }

bool answer_float(Call *call, double real) {
    if (LIKELY(isfinite(real))) return answer(call, value_float(real));
    if (call->run->options->semantics->not_finite_is_null) return give_null(call);
    return run_fail(call->run, ERROR_VALUE, "the result is %s",
                    isnan(real) ? "not a real number" : "infinite or too large");
}

bool float_add(Call *call) { return answer_float(call, left_real(call) + right_real(call)); }
bool float_subtract(Call *call) { return answer_float(call, left_real(call) - right_real(call)); }
bool float_multiply(Call *call) { return answer_float(call, left_real(call) * right_real(call)); }

bool float_divide(Call *call) {
    if (right_real(call) != 0) return answer_float(call, left_real(call) / right_real(call));
    return call->run->options->semantics->not_finite_is_null ? give_null(call) : fail_division_by_zero(call->run);
}

bool float_remainder(Call *call) {
    // The C library works through the gap between the exponents bit by bit.
    enum { BITS_PER_STEP = 16 };
    int64_t gap =
        left_real(call) != 0 && right_real(call) != 0 ? (int64_t)ilogb(left_real(call)) - ilogb(right_real(call)) : 0;
    return run_charge(call->run, gap > 0 ? (size_t)gap / BITS_PER_STEP : 0) &&
           answer_float(call, fmod(left_real(call), right_real(call)));
}

bool float_power(Call *call) { return answer_float(call, real_power(left_real(call), right_real(call))); }
bool float_negate(Call *call) { return answer(call, value_float(-left_real(call))); }
bool float_compare(Call *call) {
    return answer_order(call, (left_real(call) > right_real(call)) - (left_real(call) < right_real(call)));
}
bool float_math(Call *call) { return answer_float(call, call->op->math(left_real(call))); }

static bool answer_extreme(Call *call, double (*pick)(double, double)) {
    // fmin and fmax pass over a NaN, so it stands for "none yet".
    double extreme = NAN;
    for (size_t i = 0; i < call->count; i++) {
        if (call->operands[i].kind == KIND_FLOAT) extreme = pick(extreme, call->operands[i].real);
    }
    return isnan(extreme) ? give_null(call) : answer(call, value_float(extreme));
}

bool float_least(Call *call) { return answer_extreme(call, fmin); }
bool float_greatest(Call *call) { return answer_extreme(call, fmax); }

// ---- Numbers of any kind

// Exactly, although neither kind can hold all of the other.
static int order_integer_and_float(int64_t integer, double real) {
    double rounded = (double)integer;
    if (rounded != real) return rounded > real ? 1 : -1;
    return real >= 0x1p63 ? -1 : (integer > (int64_t)real) - (integer < (int64_t)real);
}

int number_order(const Value *a, const Value *b) {
    Kinds both = a->kind | b->kind;
    WITH_DECIMALS(if (both & KIND_DECIMAL) return decimal_order(a, b);)
    if (both == KIND_FLOAT) return (a->real > b->real) - (a->real < b->real);
    if (both & KIND_FLOAT)
        return b->kind == KIND_FLOAT ? order_integer_and_float(a->integer, b->real)
                                     : -order_integer_and_float(b->integer, a->real);
    return (a->integer > b->integer) - (a->integer < b->integer);
}

Digits number_digits(const Value *number) {
    WITH_DECIMALS(if (number->kind == KIND_DECIMAL) return decimal_digits(number);)
    if (number->kind == KIND_FLOAT) return float_shortest_digits(number->real);
    NumberText room;
    Digits digits = digits_read(integer_text(&room, number->integer), '.', 0);
    digits.negative = number->integer < 0;
    return digits;
}

bool number_clamp(const Value *number, int64_t *whole) {
    if (number->kind == KIND_FLOAT) {
        double real = number->real;
        *whole = real >= 0x1p63 ? INT64_MAX : real < -0x1p63 ? INT64_MIN : (int64_t)real;
        return real == trunc(real);
    }
    *whole = WITH_DECIMALS(number->kind == KIND_DECIMAL ? decimal_clamp(number) :) number->integer;
    return WITH_DECIMALS(number->kind == KIND_DECIMAL ? decimal_is_whole(number) :) true;
}
