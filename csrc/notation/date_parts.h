// The pieces that written dates are made of: digits, blanks, and the English names of months and days.
//
// Each `take_` function removes what it names from the front of `rest`. If that is not there, it is false and leaves
// its arguments alone.
#ifndef EXPR_NOTATION_DATE_PARTS_H
#define EXPR_NOTATION_DATE_PARTS_H

#include "base/text.h"

enum { YEAR_DIGITS = 4, SHORT_NAME_LENGTH = 3 };

// Each list ends with NULL.
extern const char *const month_names[];
extern const char *const weekday_names[]; // from Sunday
extern const char *const half_day_names[];

// In either case, if it is a letter.
static inline bool take_byte(Text *rest, char byte) {
    if (rest->length == 0 || ascii_lower(rest->bytes[0]) != ascii_lower(byte)) return false;
    *rest = text_from(*rest, 1);
    return true;
}

bool take_word(Text *rest, const char *word); // in any case
bool take_blanks(Text *rest);

// As many digits as there are, up to `most`, which is 9 or less.
bool take_digits(Text *rest, size_t least, size_t most, int *number);

// One of the names, in any case: in full, as its first three letters, or "Sept". `index` counts from 0.
bool take_name(Text *rest, const char *const *names, int *index);

// Writes the last `width` digits of a number that is not negative, and returns where they end.
char *put_digits(char *into, int number, size_t width);

#endif
