// Formats: [<>^=][+- ][0][width][,][.precision][s|d|x|f]
#ifndef EXPR_DIALECTS_NEON_FORMAT_H
#define EXPR_DIALECTS_NEON_FORMAT_H

#include "value/operator.h"

// Takes a text and a format.
bool neon_format(Call *call);

// Whether a format has a precision but no f, and is for a number: either it says so itself, or `is_number` does and it
// does not ask for text with s. `stem` is the format without its type.
bool neon_format_cuts_number(Text written, bool is_number, Text *stem);

#endif
