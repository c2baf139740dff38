// Exponentials, logarithms, trigonometry and their like on decimals, as Intel's library works them out. A result that
// is not finite fails the run.
#ifndef EXPR_OPERATIONS_DECIMAL_FUNCTIONS_H
#define EXPR_OPERATIONS_DECIMAL_FUNCTIONS_H

#include "value/operator.h"

// Each has C's name for it, its number of arguments, and its cost: a step for each 40 ns of its slowest call, over
// arguments of every size. X(exp, 1, 17) makes the operation decimal_exp.
// clang-format off
#define DECIMAL_FUNCTIONS(X) \
    X(exp,   1, 17) X(exp2,  1, 16) X(expm1,  1, 18) \
    X(log,   1, 15) X(log2,  1, 14) X(log10,  1, 14) X(log1p,  1, 12) \
    X(cbrt,  1,  9) X(hypot, 2, 10) \
    X(sin,   1,  9) X(cos,   1,  9) X(tan,    1, 11) \
    X(asin,  1, 20) X(acos,  1, 18) X(atan,   1, 11) X(atan2,  2, 16) \
    X(sinh,  1, 27) X(cosh,  1, 23) X(tanh,   1, 11) \
    X(asinh, 1, 13) X(acosh, 1, 12) X(atanh,  1, 15) \
    X(erf,   1, 21) X(erfc,  1, 38) X(lgamma, 1, 51) X(tgamma, 1, 77)
// clang-format on

#define DECLARE_DECIMAL_FUNCTION(name, count, cost) bool decimal_##name(Call *call);
DECIMAL_FUNCTIONS(DECLARE_DECIMAL_FUNCTION)

// The first operand times ten to the power of the second, which must be whole.
bool decimal_scale(Call *call);

#endif
