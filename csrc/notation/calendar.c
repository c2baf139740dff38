#include "notation/date.h"

enum {
    SECONDS_PER_DAY = HOURS_PER_DAY * MINUTES_PER_HOUR * SECONDS_PER_MINUTE,
    DAYS_PER_400_YEARS = 146097,
    DAYS_BEFORE_1970 = 719162,
    DAYS_IN_CALENDAR = 3652059,
    MONTHS_IN_CALENDAR = LAST_YEAR * MONTHS_PER_YEAR,
};

static bool is_leap_year(int year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }

static int days_before_year(int year) {
    int past = year - 1;
    return past * 365 + past / 4 - past / 100 + past / 400;
}

// Month 13 gives the length of the year.
static int days_before_month(int year, int month) {
    static const int16_t in_common_year[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    return in_common_year[month - 1] + (month > 2 && is_leap_year(year));
}

static int days_in_month(int year, int month) {
    return days_before_month(year, month + 1) - days_before_month(year, month);
}

bool date_exists(Date date) {
    return date.year >= 1 && date.year <= LAST_YEAR && date.month >= 1 && date.month <= MONTHS_PER_YEAR &&
           date.day >= 1 && date.day <= days_in_month(date.year, date.month);
}

bool moment_has_real_time(const Moment *moment) {
    return moment->hour < HOURS_PER_DAY && moment->minute < MINUTES_PER_HOUR && moment->second < SECONDS_PER_MINUTE;
}

int date_day_of_year(Date date) { return days_before_month(date.year, date.month) + date.day; }
int date_day_number(Date date) { return days_before_year(date.year) + date_day_of_year(date) - 1; }

// The calendar begins on a Monday.
int date_weekday(Date date) { return date_day_number(date) % DAYS_PER_WEEK + 1; }

static Date date_of_day_number(int number) {
    // Both estimates are right, or one too low.
    int year = (int)((int64_t)number * 400 / DAYS_PER_400_YEARS) + 1;
    if (days_before_year(year + 1) <= number) year++;
    int past = number - days_before_year(year);
    int month = past / 31 + 1;
    if (days_before_month(year, month + 1) <= past) month++;
    return (Date){year, month, past - days_before_month(year, month) + 1};
}

bool date_add_days(Date *date, int64_t days) {
    int number = date_day_number(*date);
    if (days < -number || days >= DAYS_IN_CALENDAR - number) return false;
    *date = date_of_day_number(number + (int)days);
    return true;
}

enum { THURSDAY = 4 };

// The calendar ends on a Friday, so each week has its Thursday.
Date date_thursday_of_week(Date date) {
    return date_of_day_number(date_day_number(date) + THURSDAY - date_weekday(date));
}

bool date_of_week(int year, int week, int weekday, Date *date) {
    *date = (Date){year, 1, 4}; // always in the first week
    return date_exists(*date) && weekday >= 1 && weekday <= DAYS_PER_WEEK &&
           date_add_days(date, (week - 1) * DAYS_PER_WEEK + THURSDAY - date_weekday(*date)) && date->year == year &&
           date_add_days(date, weekday - THURSDAY);
}

bool date_add_months(Date *date, int64_t months) {
    int number = (date->year - 1) * MONTHS_PER_YEAR + date->month - 1;
    if (months < -number || months >= MONTHS_IN_CALENDAR - number) return false;
    number += (int)months;
    date->year = number / MONTHS_PER_YEAR + 1;
    date->month = number % MONTHS_PER_YEAR + 1;
    int last = days_in_month(date->year, date->month);
    if (date->day > last) date->day = last;
    return true;
}

int64_t moment_to_unix(const Moment *moment) {
    int64_t hours = (int64_t)(date_day_number(moment->date) - DAYS_BEFORE_1970) * HOURS_PER_DAY + moment->hour;
    return (hours * MINUTES_PER_HOUR + moment->minute - moment->offset) * SECONDS_PER_MINUTE + moment->second;
}

bool moment_from_unix(int64_t seconds, int offset, Moment *moment) {
    int64_t first = moment_to_unix(&(Moment){.date = {1, 1, 1}, .offset = offset});
    if (seconds < first || seconds >= first + (int64_t)DAYS_IN_CALENDAR * SECONDS_PER_DAY) return false;
    int of_day = (int)((seconds - first) % SECONDS_PER_DAY);
    *moment = (Moment){
        .date = date_of_day_number((int)((seconds - first) / SECONDS_PER_DAY)),
        .hour = of_day / SECONDS_PER_MINUTE / MINUTES_PER_HOUR,
        .minute = of_day / SECONDS_PER_MINUTE % MINUTES_PER_HOUR,
        .second = of_day % SECONDS_PER_MINUTE,
        .offset = offset,
    };
    return true;
}
