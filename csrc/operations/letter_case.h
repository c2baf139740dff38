// Unicode's upper and lower case, the same for every language.
#ifndef EXPR_OPERATIONS_LETTER_CASE_H
#define EXPR_OPERATIONS_LETTER_CASE_H

#include "value/run.h"

// "Straße" gives "STRASSE", and "ΟΔΟΣ" gives "οδος". A stray byte stays as it is.
bool string_to_upper(Run *run, Text text, Value *string);
bool string_to_lower(Run *run, Text text, Value *string);

// Unicode's simple mapping, in place: one character for one, so that "ß" has no capital.
bool string_upper_simply(Run *run, Value *string);
bool string_lower_simply(Run *run, Value *string);

#endif
