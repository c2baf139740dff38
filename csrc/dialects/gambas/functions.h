// Gambas's intrinsic functions.
#ifndef EXPR_DIALECTS_GAMBAS_FUNCTIONS_H
#define EXPR_DIALECTS_GAMBAS_FUNCTIONS_H

#include "value/operator.h"

extern const Builtin gambas_functions[];

// Those that are written after "String.".
extern const Builtin gambas_string_functions[];

#endif
