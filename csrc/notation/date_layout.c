#include "notation/date_layout.h"

#include "notation/date_parts.h"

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
