// The operations behind the String. functions, which count the characters of UTF-8 from 1. A stray byte is one
// character. For the length and the cuts, see text.h.
#ifndef EXPR_DIALECTS_GAMBAS_UNICODE_H
#define EXPR_DIALECTS_GAMBAS_UNICODE_H

#include "value/operator.h"

// As the `variant` of gambas_change_case.
enum { TO_LOWER, TO_UPPER, FIRST_TO_UPPER };

bool gambas_change_case(Call *call);
bool gambas_find_first_character(Call *call);
bool gambas_find_last_character(Call *call);
bool gambas_unicode_character(Call *call);
bool gambas_unicode_code(Call *call);
bool gambas_byte_of_character(Call *call);
bool gambas_character_of_byte(Call *call);
bool gambas_is_valid(Call *call);

#endif
