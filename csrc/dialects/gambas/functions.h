// Gambas's intrinsic functions.
#ifndef EXPR_DIALECTS_GAMBAS_FUNCTIONS_H
#define EXPR_DIALECTS_GAMBAS_FUNCTIONS_H

#include "value/operator.h"

extern const Builtin gambas_functions[];

#endif
