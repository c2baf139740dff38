// Dates by a layout, such as "%d/%m/%Y".
#include "notation/date_names.h"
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

bool layout_has_hours(Text layout) { return fields_of_layout(layout) & HOURS; }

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
