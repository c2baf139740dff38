#include "operations/real.h"

#include <float.h>
#include <math.h>

#include "operations/integer.h"

_Static_assert(FLT_EVAL_METHOD != 2, "the x87 rounds each result twice; compile with -msse2 -mfpmath=sse");

static double left(const Call *call) { return call->operands[0].real; }
static double right(const Call *call) { return call->operands[1].real; }

bool answer_float(Call *call, double real) {
    if (LIKELY(isfinite(real))) return answer(call, value_float(real));
    if (call->run->options->semantics->not_finite_is_null) return give_null(call);
    return run_fail(call->run, ERROR_VALUE, "the result is %s",
                    isnan(real) ? "not a real number" : "infinite or too large");
}

bool float_add(Call *call) { return answer_float(call, left(call) + right(call)); }
bool float_subtract(Call *call) { return answer_float(call, left(call) - right(call)); }
bool float_multiply(Call *call) { return answer_float(call, left(call) * right(call)); }

bool float_divide(Call *call) {
    if (right(call) != 0) return answer_float(call, left(call) / right(call));
    return call->run->options->semantics->not_finite_is_null ? give_null(call) : fail_division_by_zero(call->run);
}

bool float_remainder(Call *call) {
    // The C library works through the gap between the exponents bit by bit.
    enum { BITS_PER_STEP = 16 };
    int64_t gap = left(call) != 0 && right(call) != 0 ? (int64_t)ilogb(left(call)) - ilogb(right(call)) : 0;
    return run_charge(call->run, gap > 0 ? (size_t)gap / BITS_PER_STEP : 0) &&
           answer_float(call, fmod(left(call), right(call)));
}

bool float_power(Call *call) { return answer_float(call, real_power(left(call), right(call))); }
bool float_negate(Call *call) { return answer(call, value_float(-left(call))); }
bool float_compare(Call *call) { return answer_order(call, (left(call) > right(call)) - (left(call) < right(call))); }
bool float_math(Call *call) { return answer_float(call, call->op->math(left(call))); }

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
