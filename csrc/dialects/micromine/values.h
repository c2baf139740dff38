// Micromine's conversions and built-in functions.
#ifndef EXPR_DIALECTS_MICROMINE_VALUES_H
#define EXPR_DIALECTS_MICROMINE_VALUES_H

#include "value/operator.h"

enum { MICROMINE_KINDS = KIND_NULL | KIND_BOOLEAN | KIND_FLOAT | KIND_STRING, NUMBER_OR_NIL = KIND_FLOAT | KIND_NULL };

// Each leaves NIL as it is. Text that is no number becomes NIL.
bool micromine_to_number(Run *run, Value *value);
bool micromine_to_text(Run *run, Value *value);

// The `variant` of the two functions that the parser treats specially.
enum { MICROMINE_IN = 1, MICROMINE_DEFINED };

extern const Builtin micromine_functions[];

#endif
