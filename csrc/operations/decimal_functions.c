#include "operations/decimal_functions.h"

#include "operations/decimal.h"
#include "operations/decimal_encoding.h"

// Scaling by this much takes any number but zero out of the range.
enum { FARTHEST_SCALE = 3 * EXPONENT_BIAS };

// Zero can carry a sign, which nothing else shows and atan2 would act on.
static BID_UINT128 argument(const Call *call, size_t position) {
    BID_UINT128 wide = wide_from_value(&call->operands[position]);
    return bid128_isZero(wide) ? bid128_abs(wide) : wide;
}

// The library reports a pole, such as that of log at 0, as a division by zero.
static bool answer_flagged(Call *call, BID_UINT128 wide, const _IDEC_flags *flags) {
    if (bid128_isInf(wide) && (*flags & BID_ZERO_DIVIDE_EXCEPTION))
        return run_fail(call->run, ERROR_VALUE, "the result is infinite");
    return wide_settle(call->run, wide, &call->result);
}

#define ARGUMENTS_1 argument(call, 0)
#define ARGUMENTS_2 argument(call, 0), argument(call, 1)
#define DEFINE_DECIMAL_FUNCTION(name, count, cost)                                                              \
    bool decimal_##name(Call *call) {                                                                           \
        _IDEC_flags flags = 0;                                                                                  \
        return run_charge(call->run, cost) &&                                                                   \
               answer_flagged(call, bid128_##name(ARGUMENTS_##count, BID_ROUNDING_TO_NEAREST, &flags), &flags); \
    }

DECIMAL_FUNCTIONS(DEFINE_DECIMAL_FUNCTION)

bool decimal_scale(Call *call) {
    if (!decimal_is_whole(&call->operands[1]))
        return run_fail(call->run, ERROR_VALUE, "the power of ten must be a whole number");
    int64_t power = decimal_clamp(&call->operands[1]);
    int bounded = power < -FARTHEST_SCALE ? -FARTHEST_SCALE : power > FARTHEST_SCALE ? FARTHEST_SCALE : (int)power;
    return wide_settle(call->run, bid128_ldexp(argument(call, 0), bounded, TO_EVEN), &call->result);
}
