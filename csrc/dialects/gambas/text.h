// The operations behind Gambas's text functions. They count bytes from 1, and take strings and Integers.
#ifndef EXPR_DIALECTS_GAMBAS_TEXT_H
#define EXPR_DIALECTS_GAMBAS_TEXT_H

#include "value/operator.h"

// For the length and the three cuts, as the operator's `variant`: Left counts bytes, and String.Left characters.
enum { COUNTS_BYTES, COUNTS_CHARACTERS };

// For gambas_trim, as the operator's `variant`.
enum { TRIMS_LEFT = 1, TRIMS_RIGHT = 2 };

bool gambas_length(Call *call);
bool gambas_left(Call *call);
bool gambas_right(Call *call);
bool gambas_middle(Call *call);
bool gambas_find_first(Call *call);
bool gambas_find_last(Call *call);
bool gambas_replace(Call *call);
bool gambas_trim(Call *call);
bool gambas_repeat(Call *call); // a count, then the text; a space if there is none
bool gambas_character(Call *call);
bool gambas_code(Call *call);
bool gambas_digits(Call *call); // a Long, with the operator's `variant` for the bits in a digit
bool gambas_substitute(Call *call);

#endif
