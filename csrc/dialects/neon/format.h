// Formats: [<>^=][+- ][0][width][,][.precision][s|d|x|f]
#ifndef EXPR_DIALECTS_NEON_FORMAT_H
#define EXPR_DIALECTS_NEON_FORMAT_H

#include "value/operator.h"

// Takes a text and a format.
bool neon_format(Call *call);

#endif
