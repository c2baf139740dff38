// Dates and times: the calendar, and the ways to write them.
#ifndef EXPR_NOTATION_DATE_H
#define EXPR_NOTATION_DATE_H

#include "base/text.h"

// ---- The Gregorian calendar, as if it had always been in use, for the years 1 to 9999

enum {
    LAST_YEAR = 9999,
    MONTHS_PER_YEAR = 12,
    DAYS_PER_WEEK = 7,
    HOURS_PER_DAY = 24,
    HOURS_PER_HALF_DAY = 12,
    MINUTES_PER_HOUR = 60,
    SECONDS_PER_MINUTE = 60,
};

typedef struct Date {
    int year;
    int month; // from 1
    int day;   // from 1
} Date;

// A date and a time as a clock shows them, and how far that clock is ahead of UTC.
typedef struct Moment {
    Date date;
    int hour;
    int minute;
    int second;
    int offset;      // in minutes
    bool has_offset; // it was written with one, or with Z
} Moment;

bool date_exists(Date date);

// Whether a clock ever shows its time. It never shows 24:00, or a leap second.
bool moment_has_real_time(const Moment *moment);

// Everything below takes only a date that exists.

// The days since 1 January of the year 1.
int date_day_number(Date date);

int date_weekday(Date date);     // Monday is 1 and Sunday is 7
int date_day_of_year(Date date); // from 1

// ISO 8601's weeks start on a Monday, and belong to the year of their Thursday.
Date date_thursday_of_week(Date date);
bool date_of_week(int year, int week, int weekday, Date *date); // false if there is no such day

// These are false if the result is outside the calendar. A day that the new month lacks becomes its last.
bool date_add_days(Date *date, int64_t days);
bool date_add_months(Date *date, int64_t months);

// The seconds since 1970 began in UTC, with no leap seconds.
int64_t moment_to_unix(const Moment *moment);
bool moment_from_unix(int64_t seconds, int offset, Moment *moment);

// ---- Dates to and from text that has no layout: ISO 8601, and the other usual ways to write one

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

// Reads a date in any form that has one meaning, with any time after it. A weekday before it is checked. Here and by a
// layout, `second` is 60 for a leap second.
DateReading date_read(Text text, Moment *moment);

void date_write(Date date, char into[ISO_DATE_LENGTH]);

// Ends with Z if `as_utc`, and otherwise with the offset.
Text moment_write(const Moment *moment, bool as_utc, char room[LONGEST_ISO_MOMENT]);

// ---- Dates to and from text by a layout, such as "%d/%m/%Y". The codes are those of rrt.clock

struct Language;

#define LAYOUT_CODES "%a %A %b %B %d %D %G %H %I %j %m %M %p %S %U %V %w %W %y %Y %z and %%"

// The first % that starts no code, with the character after it. Empty if there is none, as all below require.
Text layout_unknown_code(Text layout);

// Whether it has a year, and a month and a day, a day of the year, or a week and a weekday.
bool layout_fixes_date(Text layout);

bool layout_has_hours(Text layout);

// What shows that a layout does not say what its author meant.
typedef enum LayoutDoubt {
    LAYOUT_SOUND,
    LAYOUT_HAS_NO_CODE,      // YYYY-MM-DD
    LAYOUT_MINUTE_FOR_MONTH, // %Y-%M-%d
    LAYOUT_MONTH_FOR_MINUTE, // %H:%m
    LAYOUT_MIXES_YEARS,      // %Y-W%V or %G-%m-%d, which are wrong for a few days of each year
} LayoutDoubt;

LayoutDoubt layout_doubt(Text layout);

// Reads by a layout that fixes the date. Case is ignored, any blanks match any blanks, and a number may lack its
// leading zeros unless it is a year or touches another number.
DateReading layout_read(Text layout, Text text, Moment *moment);

// Returns the length of the text. With NULL for `into`, it only measures.
uint64_t layout_write(Text layout, const Moment *moment, const struct Language *language, char *into);

#endif
