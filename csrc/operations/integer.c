#include "operations/integer.h"

static int64_t left(const Call *call) { return call->operands[0].integer; }
static int64_t right(const Call *call) { return call->operands[1].integer; }

bool fail_overflow(Run *run, int64_t largest) {
    return run_fail(run, ERROR_VALUE, "the result does not fit in a %d-bit integer", integer_bits(largest));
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

// A divisor of -1 is settled apart: the processor traps when it divides the smallest integer by it.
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
