// Neon's methods and functions.
#ifndef EXPR_DIALECTS_NEON_LIBRARY_H
#define EXPR_DIALECTS_NEON_LIBRARY_H

#include "value/operator.h"

extern const Builtin neon_methods[];
extern const Builtin neon_functions[];
extern const Builtin neon_math_module[];
extern const Builtin neon_string_module[];

#endif
