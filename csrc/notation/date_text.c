#include "notation/date_text.h"

#include "base/attributes.h"
#include "base/number_text.h"
#include "notation/date_parts.h"

static bool take_pair(Text *rest, int *number) { return take_digits(rest, 2, 2, number); }
static bool take_year(Text *rest, int *year) { return take_digits(rest, YEAR_DIGITS, YEAR_DIGITS, year); }

bool offset_read(Text text, int *minutes) {
    *minutes = 0;
    if (take_byte(&text, 'Z')) return text.length == 0;
    bool is_behind = take_byte(&text, '-');
    int hours = 0;
    if (!(is_behind || take_byte(&text, '+')) || !take_pair(&text, &hours)) return false;
    if ((take_byte(&text, ':') || text.length > 0) && !take_pair(&text, minutes)) return false;
    if (text.length > 0 || hours >= HOURS_PER_DAY || *minutes >= MINUTES_PER_HOUR) return false;
    *minutes = (hours * MINUTES_PER_HOUR + *minutes) * (is_behind ? -1 : 1);
    return true;
}

// Takes SS[.fraction].
static bool take_seconds(Text *rest, Moment *moment) {
    if (!take_pair(rest, &moment->second)) return false;
    if (!take_byte(rest, '.') && !take_byte(rest, ',')) return true;
    size_t count = magnitude_read(*rest, 0, 10).end;
    *rest = text_from(*rest, count);
    return count > 0;
}

// Takes what follows the hour: :MM[:SS[.fraction]].
static bool take_minutes(Text *rest, Moment *moment) {
    return take_byte(rest, ':') && take_pair(rest, &moment->minute) &&
           (!take_byte(rest, ':') || take_seconds(rest, moment));
}

// Checks a time, and reads the offset that is all that may be left of its text.
static DateReading finish_time(Text rest, Moment *moment) {
    if (rest.length > 0 && !offset_read(rest, &moment->offset)) return DATE_MALFORMED;
    return moment_has_real_time(moment) ? DATE_READ : DATE_NO_SUCH_TIME;
}

DateReading moment_read(Text text, Moment *moment) {
    *moment = (Moment){0};
    Date *date = &moment->date;
    if (!take_year(&text, &date->year) || !take_byte(&text, '-') || !take_pair(&text, &date->month) ||
        !take_byte(&text, '-') || !take_pair(&text, &date->day)) {
        return DATE_MALFORMED;
    }
    if (text.length > 0) {
        if (!take_byte(&text, 'T') && !take_byte(&text, ' ')) return DATE_MALFORMED;
        if (!take_pair(&text, &moment->hour) || !take_minutes(&text, moment)) return DATE_MALFORMED;
    }
    DateReading reading = finish_time(text, moment);
    return reading == DATE_READ && !date_exists(*date) ? DATE_NO_SUCH_DAY : reading;
}

// A mail header may end with comments in brackets, which nest: "+0000 (UTC)" gives "+0000".
static Text without_comments(Text text) {
    const char *opening = memchr(text.bytes, '(', text.length);
    if (!opening) return text;
    size_t start = (size_t)(opening - text.bytes);
    size_t depth = 0;
    for (size_t i = start; i < text.length; i++) {
        char byte = text.bytes[i];
        if (depth == 0 && byte != '(' && byte != ' ') return text;
        if (byte == '\\') i++;
        if (byte == '(') depth++;
        if (byte == ')') depth--;
    }
    return depth == 0 ? text_trim(text_between(text, 0, start)) : text;
}

// Checks the time after a date: "T093000Z", ", 9:30 pm" or " 09:30:00 +0100 (CET)".
static DateReading check_time(Text rest) {
    Moment moment = {0};
    bool is_iso = take_byte(&rest, 'T');
    if (!is_iso) take_byte(&rest, ',');
    if (!(is_iso || take_blanks(&rest)) || !take_digits(&rest, 1, 2, &moment.hour)) return DATE_MALFORMED;
    bool is_compact = is_iso && take_pair(&rest, &moment.minute);
    if (is_compact && is_digit(text_at(rest, 0)) && !take_seconds(&rest, &moment)) return DATE_MALFORMED;
    if (!is_compact && !take_minutes(&rest, &moment)) return DATE_MALFORMED;
    rest = without_comments(rest);
    take_blanks(&rest);
    int half = 0;
    if (take_name(&rest, half_day_names, &half) && (moment.hour < 1 || moment.hour > HOURS_PER_HALF_DAY))
        return DATE_NO_SUCH_TIME;
    take_blanks(&rest);
    if (!take_word(&rest, "UTC")) take_word(&rest, "GMT");
    return finish_time(rest, &moment);
}

// Each form of a date is read by one of these. It gives DATE_MALFORMED if the text is not of its form, and may give
// DATE_READ for a day that does not exist.
typedef DateReading (*Form)(Text *rest, Date *date);

// For the forms that end with the year.
static DateReading read_last_year(Text *rest, Date *date) {
    if (take_year(rest, &date->year)) return DATE_READ;
    return take_pair(rest, &date->year) && !is_digit(text_at(*rest, 0)) ? DATE_SHORT_YEAR : DATE_MALFORMED;
}

// Takes the mark between two numbers, and gives it; 0 if there is none. Blanks may follow a point.
static char take_mark(Text *rest) {
    char mark = take_one_of(rest, "-/.");
    if (mark == '.') take_blanks(rest);
    return mark;
}

// Takes a number between two like marks, such as "/3/", and gives the mark; 0 if it is not there.
static char take_middle(Text *rest, int *number) {
    char mark = take_mark(rest);
    if (!mark || !take_digits(rest, 1, 2, number) || take_mark(rest) != mark) return '\0';
    return mark;
}

// 2026-03-05, 2026/3/5 or 20260305.
static DateReading read_year_first(Text *rest, Date *date) {
    if (!take_year(rest, &date->year)) return DATE_MALFORMED;
    if (take_pair(rest, &date->month)) return take_pair(rest, &date->day) ? DATE_READ : DATE_MALFORMED;
    return take_middle(rest, &date->month) && take_digits(rest, 1, 2, &date->day) ? DATE_READ : DATE_MALFORMED;
}

// 2026-W10-4 or 2026W104. A week belongs to the year of its Thursday, so the first is the one with 4 January.
static DateReading read_week_date(Text *rest, Date *date) {
    enum { THURSDAY = 4 };
    int year = 0;
    int week = 0;
    int weekday = 0;
    if (!take_year(rest, &year)) return DATE_MALFORMED;
    bool has_hyphens = take_byte(rest, '-');
    if (!take_byte(rest, 'W') || !take_pair(rest, &week) || take_byte(rest, '-') != has_hyphens ||
        !take_digits(rest, 1, 1, &weekday)) {
        return DATE_MALFORMED;
    }
    *date = (Date){year, 1, 4};
    bool exists = date_exists(*date) && weekday >= 1 && weekday <= DAYS_PER_WEEK &&
                  date_add_days(date, (week - 1) * DAYS_PER_WEEK + THURSDAY - date_weekday(*date)) &&
                  date->year == year && date_add_days(date, weekday - THURSDAY);
    return exists ? DATE_READ : DATE_NO_SUCH_DAY;
}

// 5.3.2026, with the day first; or 25/03/2026 and 03-25-2026, where only the numbers can tell which is which.
static DateReading read_year_last(Text *rest, Date *date) {
    if (!take_digits(rest, 1, 2, &date->day)) return DATE_MALFORMED;
    char mark = take_middle(rest, &date->month);
    DateReading reading = mark ? read_last_year(rest, date) : DATE_MALFORMED;
    Date swapped = {date->year, date->day, date->month};
    if (reading != DATE_READ || mark == '.' || date->day == date->month || !date_exists(swapped)) return reading;
    if (date_exists(*date)) return mark == '/' ? DATE_AMBIGUOUS_SLASHES : DATE_AMBIGUOUS_HYPHENS;
    *date = swapped;
    return DATE_READ;
}

// Takes what may stand beside a name: a hyphen or a slash, or any of a point, a comma and blanks.
static bool take_gap(Text *rest) {
    if (take_byte(rest, '-') || take_byte(rest, '/')) return true;
    size_t before = rest->length;
    take_byte(rest, '.');
    take_byte(rest, ',');
    take_blanks(rest);
    return rest->length < before;
}

static bool take_month_name(Text *rest, Date *date) {
    if (!take_name(rest, month_names, &date->month)) return false;
    date->month++;
    take_gap(rest);
    return true;
}

// 5 or 5th.
static bool take_day(Text *rest, Date *date) {
    static const char *const suffixes[] = {"st", "nd", "rd", "th", NULL};
    int suffix = 0;
    if (!take_digits(rest, 1, 2, &date->day)) return false;
    take_name(rest, suffixes, &suffix);
    return true;
}

// 5 March 2026, 5th Mar. 2026 or 05-MAR-2026.
static DateReading read_day_and_name(Text *rest, Date *date) {
    if (!take_day(rest, date)) return DATE_MALFORMED;
    take_gap(rest);
    return take_month_name(rest, date) ? read_last_year(rest, date) : DATE_MALFORMED;
}

// March 5, 2026.
static DateReading read_name_and_day(Text *rest, Date *date) {
    bool has_day = take_month_name(rest, date) && take_day(rest, date) && take_gap(rest);
    return has_day ? read_last_year(rest, date) : DATE_MALFORMED;
}

// 2026-Mar-05.
static DateReading read_year_and_name(Text *rest, Date *date) {
    if (!take_year(rest, &date->year)) return DATE_MALFORMED;
    take_gap(rest);
    return take_month_name(rest, date) && take_day(rest, date) ? DATE_READ : DATE_MALFORMED;
}

DateReading date_read(Text text, Date *date) {
    // No text is of two forms.
    static const Form forms[] = {read_year_first,   read_year_last,     read_day_and_name,
                                 read_name_and_day, read_year_and_name, read_week_date};
    int weekday = 0;
    text = text_trim(text);
    bool has_weekday = take_name(&text, weekday_names, &weekday);
    if (has_weekday) take_gap(&text);

    DateReading reading = DATE_MALFORMED;
    Text rest = text;
    for (size_t i = 0; i < COUNT_OF(forms) && reading == DATE_MALFORMED; i++) {
        rest = text;
        *date = (Date){0};
        reading = forms[i](&rest, date);
    }
    if (reading == DATE_READ && rest.length > 0) reading = check_time(rest);
    if (reading != DATE_READ) return reading;
    if (!date_exists(*date)) return DATE_NO_SUCH_DAY;
    return has_weekday && date_weekday(*date) % DAYS_PER_WEEK != weekday ? DATE_CONTRADICTORY : DATE_READ;
}

static char *put_marked_pair(char *into, char mark, int number) {
    *into = mark;
    return put_digits(into + 1, number, 2);
}

void date_write(Date date, char into[ISO_DATE_LENGTH]) {
    char *end = put_digits(into, date.year, YEAR_DIGITS);
    end = put_marked_pair(end, '-', date.month);
    put_marked_pair(end, '-', date.day);
}

Text moment_write(const Moment *moment, bool as_utc, char room[LONGEST_ISO_MOMENT]) {
    date_write(moment->date, room);
    char *end = put_marked_pair(room + ISO_DATE_LENGTH, 'T', moment->hour);
    end = put_marked_pair(end, ':', moment->minute);
    end = put_marked_pair(end, ':', moment->second);
    if (as_utc) {
        *end++ = 'Z';
    } else {
        int minutes = moment->offset < 0 ? -moment->offset : moment->offset;
        end = put_marked_pair(end, moment->offset < 0 ? '-' : '+', minutes / MINUTES_PER_HOUR);
        end = put_marked_pair(end, ':', minutes % MINUTES_PER_HOUR);
    }
    return (Text){room, (size_t)(end - room)};
}
