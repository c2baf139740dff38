// The functions of the module `string` that are Neon's own. Each takes its operands in the order of the source.
#ifndef EXPR_DIALECTS_NEON_STRINGS_H
#define EXPR_DIALECTS_NEON_STRINGS_H

#include "value/operator.h"

// The `variant` of neon_pad's operator.
enum { AT_START, AT_END };

bool neon_trim(Call *call);
bool neon_trim_characters(Call *call);
bool neon_is_blank(Call *call);
bool neon_replace_all(Call *call);
bool neon_replace_one(Call *call);
bool neon_split(Call *call);
bool neon_split_lines(Call *call);
bool neon_join(Call *call);
bool neon_repeat(Call *call);
bool neon_pad(Call *call);
bool neon_to_code_point(Call *call);
bool neon_from_code_point(Call *call);

#endif
