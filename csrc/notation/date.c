#include "notation/date.h"

#include "base/attributes.h"
#include "base/number_text.h"

// ---- The pieces of a written date
//
// Each `take_` function removes what it names from the front of `rest`. If that is not there, it is false and leaves
// its arguments alone.

enum { YEAR_DIGITS = 4, SHORT_NAME_LENGTH = 3 };

static const char *const month_names[] = {"January", "February",  "March",   "April",    "May",      "June", "July",
                                   "August",  "September", "October", "November", "December", NULL};
static const char *const weekday_names[] = {"Sunday",   "Monday", "Tuesday",  "Wednesday",
                                     "Thursday", "Friday", "Saturday", NULL};
static const char *const half_day_names[] = {"AM", "PM", NULL};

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

// One of the names, in any case: in full, as its first three letters, or "Sept". `index` counts from 0.
static bool take_name(Text *rest, const char *const *names, int *index) {
    for (int i = 0; names[i]; i++) {
        size_t length = shared_length(*rest, names[i]);
        bool is_whole = names[i][length] == '\0';
        if (!is_whole && length < SHORT_NAME_LENGTH) continue;
        if (is_whole || !take_word(rest, "Sept")) *rest = text_from(*rest, is_whole ? length : SHORT_NAME_LENGTH);
        *index = i;
        return true;
    }
    return false;
}

// Writes the last `width` digits of a number that is not negative, and returns where they end.
static char *put_digits(char *into, int number, size_t width) {
    for (size_t place = width; place > 0; place--, number /= 10) into[place - 1] = (char)('0' + number % 10);
    return into + width;
}

// ---- Without a layout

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
    HOUR,
    HOUR_OF_HALF_DAY, // 1 to 12
    HALF_DAY,
    MINUTE,
    SECOND,
    FIELD_COUNT,
} Field;

// A set of fields.
#define BIT(field) (1U << (field))

enum { FIRST_SHORT_YEAR = 1969 };

typedef struct Code {
    const char *const *names; // NULL for a number
    Field field;
    uint8_t width;       // of a number
    uint8_t first_named; // the field's value for names[0]
    bool is_short;       // a name has three letters, or a number has no leading zero
} Code;

static const Code codes['z' + 1] = {
    ['a'] = {.field = WEEKDAY, .names = weekday_names, .is_short = true},
    ['A'] = {.field = WEEKDAY, .names = weekday_names},
    ['b'] = {.field = MONTH, .names = month_names, .first_named = 1, .is_short = true},
    ['B'] = {.field = MONTH, .names = month_names, .first_named = 1},
    ['d'] = {.field = DAY, .width = 2},
    ['D'] = {.field = DAY, .width = 2, .is_short = true},
    ['H'] = {.field = HOUR, .width = 2},
    ['I'] = {.field = HOUR_OF_HALF_DAY, .width = 2},
    ['j'] = {.field = DAY_OF_YEAR, .width = 3},
    ['m'] = {.field = MONTH, .width = 2},
    ['M'] = {.field = MINUTE, .width = 2},
    ['p'] = {.field = HALF_DAY, .names = half_day_names},
    ['S'] = {.field = SECOND, .width = 2},
    ['U'] = {.field = WEEK_FROM_SUNDAY, .width = 2},
    ['w'] = {.field = WEEKDAY, .width = 1},
    ['W'] = {.field = WEEK_FROM_MONDAY, .width = 2},
    ['y'] = {.field = YEAR_OF_CENTURY, .width = 2},
    ['Y'] = {.field = YEAR, .width = YEAR_DIGITS},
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

bool layout_fixes_date(Text layout) {
    unsigned fields = 0;
    for (; layout.length > 0; layout = after_first(layout)) {
        const Code *code = first_code(layout);
        if (code) fields |= BIT(code->field);
    }
    bool has_week = fields & (BIT(WEEK_FROM_SUNDAY) | BIT(WEEK_FROM_MONDAY));
    return (fields & (BIT(YEAR) | BIT(YEAR_OF_CENTURY))) &&
           (has_all(fields, BIT(MONTH) | BIT(DAY)) || (fields & BIT(DAY_OF_YEAR)) ||
            (has_week && (fields & BIT(WEEKDAY))));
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

static Text code_text(const Code *code, const Moment *moment, char room[YEAR_DIGITS]) {
    int value = field_of(moment, code->field);
    if (code->names) {
        const char *name = code->names[value - code->first_named];
        return code->is_short ? (Text){name, SHORT_NAME_LENGTH} : text_of(name);
    }
    size_t width = code->is_short && value < 10 ? 1 : code->width;
    put_digits(room, value, width);
    return (Text){room, width};
}

uint64_t layout_write(Text layout, const Moment *moment, char *into) {
    uint64_t length = 0;
    for (; layout.length > 0; layout = after_first(layout)) {
        char room[YEAR_DIGITS];
        const Code *code = first_code(layout);
        Text piece = code ? code_text(code, moment, room) : text_between(layout, 0, 1);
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

static bool is_number(const Code *code) { return code && !code->names; }

static bool take_field(Text *text, const Code *code, bool touches_number, Fields *fields) {
    bool is_full = touches_number || code->field == YEAR || code->field == YEAR_OF_CENTURY;
    int value = 0;
    if (code->names ? !take_name(text, code->names, &value)
                    : !take_digits(text, is_full ? code->width : 1, code->width, &value)) {
        return false;
    }
    value += code->first_named;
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
    }
    return text.length == 0;
}

static bool date_of_fields(const Fields *fields, Date *date) {
    const int *values = fields->values;
    int year = values[YEAR];
    if (!(fields->given & BIT(YEAR)))
        year = FIRST_SHORT_YEAR + (values[YEAR_OF_CENTURY] + 100 - FIRST_SHORT_YEAR % 100) % 100;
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
    return moment_has_real_time(moment);
}

// Some of the fields fix the moment, and then all of them must agree with it.
DateReading layout_read(Text layout, Text text, Date *date) {
    Fields fields = {0};
    Moment moment = {0};
    if (!read_fields(text_trim(layout), text_trim(text), &fields)) return DATE_MALFORMED;
    if (fields.disagree) return DATE_CONTRADICTORY;
    if (!date_of_fields(&fields, &moment.date)) return DATE_NO_SUCH_DAY;
    if (!time_of_fields(&fields, &moment)) return DATE_NO_SUCH_TIME;
    for (Field field = YEAR; field < FIELD_COUNT; field++) {
        if ((fields.given & BIT(field)) && fields.values[field] != field_of(&moment, field)) return DATE_CONTRADICTORY;
    }
    *date = moment.date;
    return DATE_READ;
}
