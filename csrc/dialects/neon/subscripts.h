// Subscripts, slices and fields. Subscripts count from 0, and those of a string count characters.
#ifndef EXPR_DIALECTS_NEON_SUBSCRIPTS_H
#define EXPR_DIALECTS_NEON_SUBSCRIPTS_H

#include "value/operator.h"

// Each takes a string or a list first.
bool neon_length(Call *call); // less the operator's `variant`
bool neon_element(Call *call);
bool neon_slice(Call *call);

bool neon_look_up(Call *call);

#endif
