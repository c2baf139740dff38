// The pieces that written dates are made of, with a layout or without one.
//
// Each `take_` function removes what it names from the front of `rest`. If that is not there, it is false and leaves
// its arguments alone. Each `put_` function returns where its text ends.
#ifndef EXPR_NOTATION_DATE_PARTS_H
#define EXPR_NOTATION_DATE_PARTS_H

#include "notation/date.h"

enum { YEAR_DIGITS = 4 };

extern const char *const half_day_names[2];

// In either case, if it is a letter.
bool take_byte(Text *rest, char byte);

// In any case.
bool take_word(Text *rest, const char *word);
bool take_blanks(Text *rest);

// As many digits as there are, up to `most`, which is 9 or less.
bool take_digits(Text *rest, size_t least, size_t most, int *number);

// In any language, by its full or its short name. January is 1, and Sunday is 0.
bool take_month(Text *rest, int *month);
bool take_weekday(Text *rest, int *weekday);
bool take_half_day(Text *rest, int *half);
int year_from_two_digits(int digits);

// A leap second ends an hour of UTC.
bool has_real_time_or_leap(const Moment *moment);

// Writes the last `width` digits of a number that is not negative.
char *put_digits(char *into, int number, size_t width);
bool take_pair(Text *rest, int *number);
bool take_year(Text *rest, int *year);

// Z, +HH:MM, +HHMM or +HH.
bool take_offset(Text *rest, int *offset);
char *put_marked_pair(char *into, char mark, int number);
char *put_offset(char *into, int offset, bool has_colon);

#endif
