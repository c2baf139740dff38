// The two built-in exceptions, and what each carries as its `.info`. All of these fail the run, and return false.
#ifndef EXPR_DIALECTS_NEON_EXCEPTIONS_H
#define EXPR_DIALECTS_NEON_EXCEPTIONS_H

#include "value/operator.h"

// DynamicConversionException, with "to Number" or its like for the kinds that were wanted.
COLD bool neon_raise_mismatch(Run *run, Kinds wanted, const char *message);

// Changes what one that has just been raised says was wanted.
COLD bool neon_note_wanted(Run *run, Kinds wanted);

// ObjectSubscriptException, with the subscript as text.
COLD bool neon_raise_no_element(Run *run, Text subscript, const char *message);

// The `refuse` hooks of operators: one that takes a container first, a subscript or a field, and one whose two operands
// must be alike.
COLD bool neon_refuse_receiver(Call *call);
COLD bool neon_refuse_subscript(Call *call);
COLD bool neon_refuse_unlike(Call *call);

#endif
