// Dates to and from text that has no layout: ISO 8601, and the other usual ways to write one.
#ifndef EXPR_NOTATION_DATE_TEXT_H
#define EXPR_NOTATION_DATE_TEXT_H

#include "base/text.h"
#include "notation/calendar.h"

typedef enum DateReading {
    DATE_READ,
    DATE_MALFORMED,
    DATE_NO_SUCH_DAY,
    DATE_NO_SUCH_TIME,
    DATE_CONTRADICTORY, // such as a Monday that is a Tuesday
    DATE_SHORT_YEAR,
    DATE_AMBIGUOUS_SLASHES, // 03/04/2026
    DATE_AMBIGUOUS_HYPHENS, // 03-04-2026
} DateReading;

enum {
    ISO_DATE_LENGTH = sizeof "YYYY-MM-DD" - 1,
    LONGEST_ISO_MOMENT = sizeof "YYYY-MM-DDTHH:MM:SS+HH:MM" - 1,
};

// Reads YYYY-MM-DD, alone or before a T or a space and HH:MM[:SS[.fraction]][offset]. The fraction is dropped.
DateReading moment_read(Text text, Moment *moment);

// Whether all of `text` is Z, +HH:MM, +HHMM or +HH, with either sign.
bool offset_read(Text text, int *minutes);

// Reads a date in any form that has one meaning. A weekday before it and a time after it are checked, and dropped.
DateReading date_read(Text text, Date *date);

void date_write(Date date, char into[ISO_DATE_LENGTH]);

// Ends with Z if `as_utc`, and otherwise with the offset.
Text moment_write(const Moment *moment, bool as_utc, char room[LONGEST_ISO_MOMENT]);

#endif
