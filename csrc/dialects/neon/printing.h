// Values as text, the way .toString() gives them.
#ifndef EXPR_DIALECTS_NEON_PRINTING_H
#define EXPR_DIALECTS_NEON_PRINTING_H

#include "base/number_text.h"
#include "value/operator.h"

bool neon_print(Call *call);

// A string as a literal in ASCII, the way it prints inside a container.
bool neon_quote(Call *call);

// Appends the plain notation of a number, with `places` after the point.
bool string_append_digits(Run *run, Value *string, const Digits *digits, size_t places);

#endif
