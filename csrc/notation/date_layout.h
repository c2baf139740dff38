// Dates to and from text by a layout, such as "%d/%m/%Y". The codes are those of rrt.clock.
#ifndef EXPR_NOTATION_DATE_LAYOUT_H
#define EXPR_NOTATION_DATE_LAYOUT_H

#include "notation/date_text.h"

#define LAYOUT_CODES "%a %A %b %B %d %D %H %I %j %m %M %p %S %U %w %W %y %Y and %%"

// The first % that starts no code, with the character after it. Empty if there is none, as all below require.
Text layout_unknown_code(Text layout);

// Whether it has a year, and a month and a day, a day of the year, or a week and a weekday.
bool layout_fixes_date(Text layout);

// Reads by a layout that fixes the date. Case is ignored, any blanks match any blanks, and a number may lack its
// leading zeros unless it is a year or touches another number.
DateReading layout_read(Text layout, Text text, Date *date);

// Returns the length of the text. With NULL for `into`, it only measures.
uint64_t layout_write(Text layout, const Moment *moment, char *into);

#endif
