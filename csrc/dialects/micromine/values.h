// Micromine's conversions and built-in functions.
#ifndef EXPR_DIALECTS_MICROMINE_VALUES_H
#define EXPR_DIALECTS_MICROMINE_VALUES_H

#include "syntax/tree.h"
#include "value/operator.h"

enum { MICROMINE_KINDS = KIND_NULL | KIND_BOOLEAN | KIND_FLOAT | KIND_STRING, NUMBER_OR_NIL = KIND_FLOAT | KIND_NULL };

// Each leaves NIL as it is. Text that is no number becomes NIL.
bool micromine_to_number(Run *run, Value *value);
bool micromine_to_text(Run *run, Value *value);

// The two functions that are special forms.
Node *micromine_parse_in(struct Parser *parser, const Builtin *builtin, Span name);
Node *micromine_parse_defined(struct Parser *parser, const Builtin *builtin, Span name);

extern const Builtin micromine_functions[];

#endif
