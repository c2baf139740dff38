// Dates that have no layout.
#include "notation/date.h"

#include "base/attributes.h"
#include "base/number_text.h"
#include "notation/date_parts.h"

// ---- ISO 8601

bool offset_read(Text text, int *minutes) { return take_offset(&text, minutes) && text.length == 0; }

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
    moment->has_offset = take_offset(&text, &moment->offset);
    if (text.length > 0) return DATE_MALFORMED;
    return !moment_has_real_time(moment) ? DATE_NO_SUCH_TIME : date_exists(*date) ? DATE_READ : DATE_NO_SUCH_DAY;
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
    if (as_utc) *end++ = 'Z';
    if (!as_utc) end = put_offset(end, moment->offset, true);
    return (Text){room, (size_t)(end - room)};
}

// ---- The other usual forms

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

// An offset, one of the names that mail has for a zone, or both as in "GMT+01:00".
static bool take_zone(Text *rest, Moment *moment) {
    static const struct {
        const char *name;
        int hours;
    } zones[] = {{"UTC", 0},  {"UT", 0},   {"GMT", 0},  {"EST", -5}, {"EDT", -4}, {"CST", -6},
                 {"CDT", -5}, {"MST", -7}, {"MDT", -6}, {"PST", -8}, {"PDT", -7}};
    Text text = *rest;
    take_blanks(&text);
    size_t found = 0;
    while (found < COUNT_OF(zones) && !take_word(&text, zones[found].name)) found++;
    moment->has_offset = found < COUNT_OF(zones);
    moment->offset = moment->has_offset ? zones[found].hours * MINUTES_PER_HOUR : 0;
    if (moment->offset == 0) moment->has_offset |= take_offset(&text, &moment->offset);
    if (moment->has_offset) *rest = text;
    return moment->has_offset;
}

// Reads the time after a date: "T093000Z", ", 9:30 pm" or " 09:30:00 +0100". It may be one that no clock shows.
static DateReading read_time(Text *rest, Moment *moment) {
    bool is_iso = take_byte(rest, 'T');
    if (!is_iso) take_byte(rest, ',');
    if (!(is_iso || take_blanks(rest)) || !take_digits(rest, 1, 2, &moment->hour)) return DATE_MALFORMED;
    bool is_compact = is_iso && take_pair(rest, &moment->minute);
    if (is_compact && is_digit(text_at(*rest, 0)) && !take_seconds(rest, moment)) return DATE_MALFORMED;
    if (!is_compact && !take_minutes(rest, moment)) return DATE_MALFORMED;
    Text after = *rest;
    int half = 0;
    take_blanks(&after);
    if (take_half_day(&after, &half)) {
        if (moment->hour < 1 || moment->hour > HOURS_PER_HALF_DAY) return DATE_NO_SUCH_TIME;
        moment->hour = moment->hour % HOURS_PER_HALF_DAY + half * HOURS_PER_HALF_DAY;
        *rest = after;
    }
    take_zone(rest, moment);
    return DATE_READ;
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

// 2026-W10-4 or 2026W104.
static DateReading read_week_date(Text *rest, Date *date) {
    int year = 0;
    int week = 0;
    int weekday = 0;
    if (!take_year(rest, &year)) return DATE_MALFORMED;
    bool has_hyphens = take_byte(rest, '-');
    if (!take_byte(rest, 'W') || !take_pair(rest, &week) || take_byte(rest, '-') != has_hyphens ||
        !take_digits(rest, 1, 1, &weekday)) {
        return DATE_MALFORMED;
    }
    return date_of_week(year, week, weekday, date) ? DATE_READ : DATE_NO_SUCH_DAY;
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

// Takes the word between a day, a month and a year in "5 de marzo del 2026" or "5th of March", with its blanks.
static void take_link(Text *rest) {
    Text text = *rest;
    if ((take_word(&text, "del") || take_word(&text, "de") || take_word(&text, "of")) && take_blanks(&text))
        *rest = text;
}

static bool take_month_name(Text *rest, Date *date) {
    take_link(rest);
    if (!take_month(rest, &date->month)) return false;
    take_gap(rest);
    take_link(rest);
    return true;
}

// 5, 5th, 1er or 1.º
static bool take_day(Text *rest, Date *date) {
    static const char *const suffixes[] = {"st", "nd", "rd", "th", "er", "º", "°", ".º"};
    if (!take_digits(rest, 1, 2, &date->day)) return false;
    for (size_t i = 0; i < COUNT_OF(suffixes) && !take_word(rest, suffixes[i]);) i++;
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

// "Nov  6 08:49:37 1994", as C's asctime and HTTP have it, with any zone before the year or after it.
static bool is_like_asctime(Text rest, Moment *moment) {
    Date *date = &moment->date;
    *moment = (Moment){0};
    return take_month_name(&rest, date) && take_day(&rest, date) && read_time(&rest, moment) == DATE_READ &&
           take_blanks(&rest) && take_year(&rest, &date->year) &&
           (rest.length == 0 || (!moment->has_offset && take_zone(&rest, moment) && rest.length == 0));
}

// Old mail and HTTP have years of two digits: "Sunday, 06-Nov-94 08:49:37 GMT". The weekday guards the century.
static DateReading read_date_and_time(Text text, bool has_weekday, Moment *moment) {
    // No text is of two forms.
    static const Form forms[] = {read_year_first,   read_year_last,     read_day_and_name,
                                 read_name_and_day, read_year_and_name, read_week_date};
    if (is_like_asctime(text, moment)) return DATE_READ;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        Text rest = text;
        *moment = (Moment){0};
        DateReading reading = forms[i](&rest, &moment->date);
        if (reading == DATE_MALFORMED) continue;
        bool may_be_short = reading == DATE_SHORT_YEAR && has_weekday && forms[i] == read_day_and_name;
        if (reading != DATE_READ && !may_be_short) return reading;
        take_word(&rest, " r."); // Polish, for "year"
        reading = rest.length > 0 ? read_time(&rest, moment) : DATE_READ;
        if (may_be_short) moment->date.year = year_from_two_digits(moment->date.year);
        if (may_be_short && !moment->has_offset) return DATE_SHORT_YEAR;
        return reading == DATE_READ && rest.length > 0 ? DATE_MALFORMED : reading;
    }
    return DATE_MALFORMED;
}

DateReading date_read(Text text, Moment *moment) {
    // "mar." is March in some languages and Tuesday in others, so a weekday is looked for only if the rest fails.
    int weekday = 0;
    text = text_trim(text);
    if (memchr(text.bytes, ':', text.length)) text = without_comments(text);
    DateReading reading = read_date_and_time(text, false, moment);
    bool has_weekday = reading == DATE_MALFORMED && take_weekday(&text, &weekday);
    if (has_weekday) {
        take_gap(&text);
        reading = read_date_and_time(text, true, moment);
    }
    if (reading != DATE_READ) return reading;
    if (!has_real_time_or_leap(moment)) return DATE_NO_SUCH_TIME;
    if (!date_exists(moment->date)) return DATE_NO_SUCH_DAY;
    return has_weekday && date_weekday(moment->date) % DAYS_PER_WEEK != weekday ? DATE_CONTRADICTORY : DATE_READ;
}
