// The Gregorian calendar, as if it had always been in use, for the years 1 to 9999.
#ifndef EXPR_NOTATION_CALENDAR_H
#define EXPR_NOTATION_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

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
    int offset; // in minutes
} Moment;

bool date_exists(Date date);

// Whether a clock ever shows its time. It never shows 24:00, or a leap second.
bool moment_has_real_time(const Moment *moment);

// Everything below takes only a date that exists.

// The days since 1 January of the year 1.
int date_day_number(Date date);

int date_weekday(Date date);     // Monday is 1 and Sunday is 7
int date_day_of_year(Date date); // from 1

// These are false if the result is outside the calendar. A day that the new month lacks becomes its last.
bool date_add_days(Date *date, int64_t days);
bool date_add_months(Date *date, int64_t months);

// The seconds since 1970 began in UTC, with no leap seconds.
int64_t moment_to_unix(const Moment *moment);
bool moment_from_unix(int64_t seconds, int offset, Moment *moment);

#endif
