#include "notation/date.h"

#include "base/attributes.h"
#include "base/number_text.h"
#include "notation/date_names.h"

// ---- The pieces of a written date
//
// Each `take_` function removes what it names from the front of `rest`. If that is not there, it is false and leaves
// its arguments alone.

enum { YEAR_DIGITS = 4, SHORT_NAME_LENGTH = 3, FIRST_SHORT_YEAR = 1969, LEAP_SECOND = 60 };

static const char *const half_day_names[] = {"AM", "PM"};

// How many letters of `word` the text starts with.
static size_t shared_length(Text text, const char *word) {
    size_t length = 0;
    while (word[length] && ascii_lower(text_at(text, length)) == ascii_lower(word[length])) length++;
    return length;
}

// In either case, if it is a letter.
static bool take_byte(Text *rest, char byte) {
    if (rest->length == 0 || ascii_lower(rest->bytes[0]) != ascii_lower(byte)) return false;
    *rest = text_from(*rest, 1);
    return true;
}

// In any case.
static bool take_word(Text *rest, const char *word) {
    size_t length = shared_length(*rest, word);
    if (word[length]) return false;
    *rest = text_from(*rest, length);
    return true;
}

static bool take_blanks(Text *rest) {
    size_t before = rest->length;
    for (Character next; rest->length > 0 && is_space((next = text_decode(*rest, 0)).code);)
        *rest = text_from(*rest, next.length);
    return rest->length < before;
}

// As many digits as there are, up to `most`, which is 9 or less.
static bool take_digits(Text *rest, size_t least, size_t most, int *number) {
    size_t count = 0;
    int value = 0;
    for (; count < most && is_digit(text_at(*rest, count)); count++) value = value * 10 + (rest->bytes[count] - '0');
    if (count < least) return false;
    *rest = text_from(*rest, count);
    *number = value;
    return true;
}

// One of some English words, in any case: in full, or as its first three letters. `index` counts from 0.
static bool take_name(Text *rest, const char *const *names, int count, int *index) {
    for (int i = 0; i < count; i++) {
        size_t length = shared_length(*rest, names[i]);
        bool is_whole = names[i][length] == '\0';
        if (!is_whole && length < SHORT_NAME_LENGTH) continue;
        if (is_whole || !take_word(rest, "Sept")) *rest = text_from(*rest, is_whole ? length : SHORT_NAME_LENGTH);
        *index = i;
        return true;
    }
    return false;
}

// An English name may run into the next word, as in "ThuMar".
static bool take_month(Text *rest, int *month) {
    if (!take_any_month(rest, month) && !take_name(rest, languages->months, MONTHS_PER_YEAR, month)) return false;
    ++*month;
    return true;
}

static bool take_weekday(Text *rest, int *weekday) {
    return take_any_weekday(rest, weekday) || take_name(rest, languages->weekdays, DAYS_PER_WEEK, weekday);
}

static bool take_half_day(Text *rest, int *half) { return take_name(rest, half_day_names, 2, half); }

static int year_from_two_digits(int digits) { return FIRST_SHORT_YEAR + (digits + 100 - FIRST_SHORT_YEAR % 100) % 100; }

// A leap second ends an hour of UTC.
static bool has_real_time_or_leap(const Moment *moment) {
    Moment before = *moment;
    before.second -= moment->second == LEAP_SECOND && (moment->minute + 1 - moment->offset) % MINUTES_PER_HOUR == 0;
    return moment_has_real_time(&before);
}

// Writes the last `width` digits of a number that is not negative, and returns where they end.
static char *put_digits(char *into, int number, size_t width) {
    for (size_t place = width; place > 0; place--, number /= 10) into[place - 1] = (char)('0' + number % 10);
    return into + width;
}

static bool take_pair(Text *rest, int *number) { return take_digits(rest, 2, 2, number); }
static bool take_year(Text *rest, int *year) { return take_digits(rest, YEAR_DIGITS, YEAR_DIGITS, year); }

// Z, +HH:MM, +HHMM or +HH.
static bool take_offset(Text *rest, int *offset) {
    Text text = *rest;
    int hours = 0;
    int minutes = 0;
    char sign = take_one_of(&text, "+-Zz");
    if (is_among(sign, "+-")) {
        if (!take_pair(&text, &hours)) return false;
        if ((take_byte(&text, ':') || is_digit(text_at(text, 0))) && !take_pair(&text, &minutes)) return false;
    }
    if (!sign || hours >= HOURS_PER_DAY || minutes >= MINUTES_PER_HOUR) return false;
    *offset = (hours * MINUTES_PER_HOUR + minutes) * (sign == '-' ? -1 : 1);
    *rest = text;
    return true;
}

static char *put_marked_pair(char *into, char mark, int number) {
    *into = mark;
    return put_digits(into + 1, number, 2);
}

static char *put_offset(char *into, int offset, bool has_colon) {
    int minutes = offset < 0 ? -offset : offset;
    into = put_marked_pair(into, offset < 0 ? '-' : '+', minutes / MINUTES_PER_HOUR);
    if (has_colon) *into++ = ':';
    return put_digits(into, minutes % MINUTES_PER_HOUR, 2);
}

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

// ---- By a layout

typedef enum Field {
    NO_FIELD,
    YEAR,
    YEAR_OF_CENTURY,
    MONTH,
    DAY,
    DAY_OF_YEAR,
    WEEKDAY,          // Sunday is 0
    WEEK_FROM_SUNDAY, // the days before the year's first Sunday are week 0
    WEEK_FROM_MONDAY,
    ISO_WEEK,
    ISO_YEAR, // to which the ISO week belongs
    HOUR,
    HOUR_OF_HALF_DAY, // 1 to 12
    HALF_DAY,
    MINUTE,
    SECOND,
    OFFSET,
    FIELD_COUNT,
} Field;

// A set of fields.
#define BIT(field) (1U << (field))

typedef struct Code {
    Field field;
    uint8_t width; // of a number; 0 for a name or an offset
    bool is_short; // a name is cut short, or a number has no leading zero
} Code;

static const Code codes['z' + 1] = {
    ['a'] = {.field = WEEKDAY, .is_short = true},
    ['A'] = {.field = WEEKDAY},
    ['b'] = {.field = MONTH, .is_short = true},
    ['B'] = {.field = MONTH},
    ['d'] = {.field = DAY, .width = 2},
    ['D'] = {.field = DAY, .width = 2, .is_short = true},
    ['G'] = {.field = ISO_YEAR, .width = YEAR_DIGITS},
    ['H'] = {.field = HOUR, .width = 2},
    ['I'] = {.field = HOUR_OF_HALF_DAY, .width = 2},
    ['j'] = {.field = DAY_OF_YEAR, .width = 3},
    ['m'] = {.field = MONTH, .width = 2},
    ['M'] = {.field = MINUTE, .width = 2},
    ['p'] = {.field = HALF_DAY},
    ['S'] = {.field = SECOND, .width = 2},
    ['U'] = {.field = WEEK_FROM_SUNDAY, .width = 2},
    ['V'] = {.field = ISO_WEEK, .width = 2},
    ['w'] = {.field = WEEKDAY, .width = 1},
    ['W'] = {.field = WEEK_FROM_MONDAY, .width = 2},
    ['y'] = {.field = YEAR_OF_CENTURY, .width = 2},
    ['Y'] = {.field = YEAR, .width = YEAR_DIGITS},
    ['z'] = {.field = OFFSET},
};

// The code that a layout starts with, or NULL.
static const Code *first_code(Text layout) {
    char letter = text_at(layout, 1);
    if (text_at(layout, 0) != '%' || !is_ascii_letter(letter)) return NULL;
    const Code *code = &codes[(unsigned char)letter];
    return code->field == NO_FIELD ? NULL : code;
}

// What is left after a code, a %% or a plain byte.
static Text after_first(Text layout) { return text_from(layout, layout.bytes[0] == '%' ? 2 : 1); }

Text layout_unknown_code(Text layout) {
    for (; layout.length > 0; layout = after_first(layout)) {
        if (layout.bytes[0] == '%' && text_at(layout, 1) != '%' && !first_code(layout))
            return text_between(layout, 0, text_skip_characters(layout, 2));
    }
    return layout;
}

static bool has_all(unsigned fields, unsigned wanted) { return (fields & wanted) == wanted; }

static unsigned fields_of_layout(Text layout) {
    unsigned fields = 0;
    for (; layout.length > 0; layout = after_first(layout)) {
        const Code *code = first_code(layout);
        if (code) fields |= BIT(code->field);
    }
    return fields;
}

#define YEARS (BIT(YEAR) | BIT(YEAR_OF_CENTURY))
#define HOURS (BIT(HOUR) | BIT(HOUR_OF_HALF_DAY))
#define ISO_WEEK_DATE (BIT(ISO_YEAR) | BIT(ISO_WEEK) | BIT(WEEKDAY))

bool layout_fixes_date(Text layout) {
    unsigned fields = fields_of_layout(layout);
    bool has_week = fields & (BIT(WEEK_FROM_SUNDAY) | BIT(WEEK_FROM_MONDAY));
    bool has_day =
        has_all(fields, BIT(MONTH) | BIT(DAY)) || (fields & BIT(DAY_OF_YEAR)) || (has_week && (fields & BIT(WEEKDAY)));
    return ((fields & YEARS) && has_day) || has_all(fields, ISO_WEEK_DATE);
}

// A %m is doubted between an hour and what could be the rest of its time, as in "%H:%m"; but not in "%H %m/%d". A %M is
// doubted beside a year or a day, if no hour comes just before it.
LayoutDoubt layout_doubt(Text layout) {
    unsigned fields = fields_of_layout(layout);
    if (fields == 0) return layout.length > 0 ? LAYOUT_HAS_NO_CODE : LAYOUT_SOUND;
    unsigned before = 0;
    for (Text rest = layout; rest.length > 0; rest = after_first(rest)) {
        const Code *code = first_code(rest);
        if (!code) continue;
        bool follows_hour = before & HOURS;
        bool is_apart = rest.bytes > layout.bytes && rest.bytes[-1] == ' ';
        if (code == &codes['m'] && follows_hour && !is_apart) return LAYOUT_MONTH_FOR_MINUTE;
        bool lacks_month = (fields & (YEARS | BIT(DAY))) && !(fields & (BIT(MONTH) | BIT(DAY_OF_YEAR)));
        if (code == &codes['M'] && !follows_hour && lacks_month) return LAYOUT_MINUTE_FOR_MONTH;
        before = BIT(code->field);
    }
    bool lacks_iso_year = (fields & BIT(ISO_WEEK)) && (fields & YEARS) && !(fields & (BIT(ISO_YEAR) | BIT(MONTH)));
    bool lacks_year = (fields & BIT(ISO_YEAR)) && (fields & BIT(MONTH)) && !(fields & (YEARS | BIT(ISO_WEEK)));
    return lacks_iso_year || lacks_year ? LAYOUT_MIXES_YEARS : LAYOUT_SOUND;
}

// How far a weekday is into its week, from 0. Sunday may be given as 0 or 7.
static int days_into_week(int weekday, Field week) {
    return (weekday + DAYS_PER_WEEK - (week == WEEK_FROM_MONDAY)) % DAYS_PER_WEEK;
}

static int week_of_year(Date date, Field week) {
    return (date_day_of_year(date) - 1 + DAYS_PER_WEEK - days_into_week(date_weekday(date), week)) / DAYS_PER_WEEK;
}

static int field_of(const Moment *moment, Field field) {
    switch (field) {
    case YEAR:
        return moment->date.year;
    case YEAR_OF_CENTURY:
        return moment->date.year % 100;
    case MONTH:
        return moment->date.month;
    case DAY:
        return moment->date.day;
    case DAY_OF_YEAR:
        return date_day_of_year(moment->date);
    case WEEKDAY:
        return date_weekday(moment->date) % DAYS_PER_WEEK;
    case WEEK_FROM_SUNDAY:
    case WEEK_FROM_MONDAY:
        return week_of_year(moment->date, field);
    case ISO_WEEK:
        return (date_day_of_year(date_thursday_of_week(moment->date)) - 1) / DAYS_PER_WEEK + 1;
    case ISO_YEAR:
        return date_thursday_of_week(moment->date).year;
    case OFFSET:
        return moment->offset;
    case HOUR:
        return moment->hour;
    case HOUR_OF_HALF_DAY:
        return (moment->hour + HOURS_PER_HALF_DAY - 1) % HOURS_PER_HALF_DAY + 1;
    case HALF_DAY:
        return moment->hour / HOURS_PER_HALF_DAY;
    case MINUTE:
        return moment->minute;
    default:
        return moment->second;
    }
}

static const char *name_of(const Code *code, int value, const Language *language, bool has_day) {
    if (code->field == HALF_DAY) return half_day_names[value];
    if (code->field == WEEKDAY) return (code->is_short ? language->short_weekdays : language->weekdays)[value];
    if (code->is_short) return language->short_months[value - 1];
    return (has_day || !language->lone_months[0] ? language->months : language->lone_months)[value - 1];
}

uint64_t layout_write(Text layout, const Moment *moment, const Language *language, char *into) {
    bool has_day = fields_of_layout(layout) & BIT(DAY);
    uint64_t length = 0;
    for (; layout.length > 0; layout = after_first(layout)) {
        char room[sizeof "+HHMM"];
        const Code *code = first_code(layout);
        int value = code ? field_of(moment, code->field) : 0;
        Text piece = text_between(layout, 0, 1);
        if (code && code->field == OFFSET) {
            piece = (Text){room, (size_t)(put_offset(room, value, false) - room)};
        } else if (code && code->width == 0) {
            piece = text_of(name_of(code, value, language, has_day));
        } else if (code) {
            piece = (Text){room, code->is_short && value < 10 ? 1 : code->width};
            put_digits(room, value, piece.length);
        }
        if (into) memcpy(into + length, piece.bytes, piece.length);
        length += piece.length;
    }
    return length;
}

// What a text says. A field that it does not give is 0.
typedef struct Fields {
    int values[FIELD_COUNT];
    unsigned given;
    bool disagree; // one was given twice, with two values
} Fields;

static bool is_number(const Code *code) { return code && code->width > 0; }

static bool take_value(Text *text, const Code *code, bool touches_number, int *value) {
    bool is_full = touches_number || code->width == YEAR_DIGITS || code->field == YEAR_OF_CENTURY;
    if (is_number(code)) return take_digits(text, is_full ? code->width : 1, code->width, value);
    if (code->field == OFFSET) return take_offset(text, value);
    if (code->field == HALF_DAY) return take_half_day(text, value);
    return code->field == MONTH ? take_month(text, value) : take_weekday(text, value);
}

static bool take_field(Text *text, const Code *code, bool touches_number, Fields *fields) {
    int value = 0;
    if (!take_value(text, code, touches_number, &value)) return false;
    fields->disagree |= (fields->given & BIT(code->field)) && fields->values[code->field] != value;
    fields->given |= BIT(code->field);
    fields->values[code->field] = value;
    return true;
}

static bool read_fields(Text layout, Text text, Fields *fields) {
    for (const Code *previous = NULL, *code = NULL; layout.length > 0; previous = code) {
        code = first_code(layout);
        if (take_blanks(&layout)) {
            if (!take_blanks(&text)) return false;
            continue;
        }
        char byte = layout.bytes[0];
        layout = after_first(layout);
        bool touches_number = is_number(previous) || is_number(first_code(layout));
        if (code ? !take_field(&text, code, touches_number, fields) : !take_byte(&text, byte)) return false;
        // Many a short name has a point of its own.
        if (code && code->is_short && !is_number(code) && text_at(layout, 0) != '.') take_byte(&text, '.');
    }
    return text.length == 0;
}

static bool date_of_fields(const Fields *fields, Date *date) {
    const int *values = fields->values;
    if (has_all(fields->given, ISO_WEEK_DATE))
        return date_of_week(values[ISO_YEAR], values[ISO_WEEK], days_into_week(values[WEEKDAY], WEEK_FROM_MONDAY) + 1,
                            date);
    int year = fields->given & BIT(YEAR) ? values[YEAR] : year_from_two_digits(values[YEAR_OF_CENTURY]);
    if (has_all(fields->given, BIT(MONTH) | BIT(DAY))) {
        *date = (Date){year, values[MONTH], values[DAY]};
        return date_exists(*date);
    }
    *date = (Date){year, 1, 1};
    if (!date_exists(*date)) return false;
    int days = values[DAY_OF_YEAR] - 1;
    if (!(fields->given & BIT(DAY_OF_YEAR))) {
        Field week = fields->given & BIT(WEEK_FROM_SUNDAY) ? WEEK_FROM_SUNDAY : WEEK_FROM_MONDAY;
        if (values[WEEKDAY] >= DAYS_PER_WEEK) return false;
        days = (values[week] - week_of_year(*date, week)) * DAYS_PER_WEEK + days_into_week(values[WEEKDAY], week) -
               days_into_week(date_weekday(*date), week);
    }
    return date_add_days(date, days) && date->year == year;
}

static bool time_of_fields(const Fields *fields, Moment *moment) {
    const int *values = fields->values;
    int short_hour = values[HOUR_OF_HALF_DAY];
    if ((fields->given & BIT(HOUR_OF_HALF_DAY)) && (short_hour < 1 || short_hour > HOURS_PER_HALF_DAY)) return false;
    moment->hour = values[HOUR];
    if (!(fields->given & BIT(HOUR)))
        moment->hour = short_hour % HOURS_PER_HALF_DAY + values[HALF_DAY] * HOURS_PER_HALF_DAY;
    moment->minute = values[MINUTE];
    moment->second = values[SECOND];
    moment->offset = values[OFFSET];
    moment->has_offset = fields->given & BIT(OFFSET);
    return has_real_time_or_leap(moment);
}

// Some of the fields fix the moment, and then all of them must agree with it.
DateReading layout_read(Text layout, Text text, Moment *moment) {
    Fields fields = {0};
    *moment = (Moment){0};
    if (!read_fields(text_trim(layout), text_trim(text), &fields)) return DATE_MALFORMED;
    if (fields.disagree) return DATE_CONTRADICTORY;
    if (!date_of_fields(&fields, &moment->date)) return DATE_NO_SUCH_DAY;
    if (!time_of_fields(&fields, moment)) return DATE_NO_SUCH_TIME;
    for (Field field = YEAR; field < FIELD_COUNT; field++) {
        if ((fields.given & BIT(field)) && fields.values[field] != field_of(moment, field)) return DATE_CONTRADICTORY;
    }
    return DATE_READ;
}
