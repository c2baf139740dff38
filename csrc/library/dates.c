// Dates are ISO 8601 text. Only date and is_date read anything else.
#include "library/arguments.h"
#include "notation/date.h"
#include "operations/numbers.h"
#include "operations/strings.h"

// Blanks and fractions can be of any length, and a date's every form may be tried on the same blanks.
static bool charge_reading(Run *run, Text text) { return run_charge(run, 1 + text.length / 2); }

// What is wrong with a text that has the right form.
static const char *flaw_of(DateReading reading) {
    switch (reading) {
    case DATE_NO_SUCH_DAY:
        return "is not a date: the calendar has no such day";
    case DATE_NO_SUCH_TIME:
        return "is not a date: a day has no such time";
    case DATE_CONTRADICTORY:
        return "is not a date: its parts contradict each other";
    case DATE_SHORT_YEAR:
        return "has no four-digit year; give a layout, with %y for a year of two digits";
    case DATE_AMBIGUOUS_SLASHES:
        return "could be either of two dates; give the layout \"%d/%m/%Y\" or \"%m/%d/%Y\"";
    case DATE_AMBIGUOUS_HYPHENS:
        return "could be either of two dates; give the layout \"%d-%m-%Y\" or \"%m-%d-%Y\"";
    default:
        return "is not a date in a known form; give its layout, as in date(text, \"%d/%m/%Y\")";
    }
}

static bool moment_argument(Call *call, size_t position, Moment *moment) {
    Run *run = call->run;
    Text text = text_argument(call, position);
    if (!charge_reading(run, text)) return false;
    DateReading reading = moment_read(text, moment);
    if (reading == DATE_READ) return true;
    const char *flaw =
        reading == DATE_MALFORMED
            ? "is not an ISO date (YYYY-MM-DD) or moment (YYYY-MM-DDTHH:MM:SSZ); read it with date() first"
            : flaw_of(reading);
    run_fail(run, ERROR_VALUE, "%s %s", run_show_text(run, text).text, flaw);
    return false;
}

// Also pays for the layout's use.
static bool check_layout(Run *run, Text layout) {
    if (!run_charge(run, layout.length)) return false;
    Text unknown = layout_unknown_code(layout);
    return unknown.length == 0 ||
           run_fail(run, ERROR_VALUE, "the layout %s has the unknown code %s; the codes are %s",
                    run_show_text(run, layout).text, run_show_text(run, unknown).text, LAYOUT_CODES);
}

static bool check_layout_to_read(Run *run, Text layout) {
    if (!check_layout(run, layout)) return false;
    return layout_fixes_date(layout) ||
           run_fail(run, ERROR_VALUE, "the layout %s does not fix a date; it needs a year, a month and a day, as in %s",
                    run_show_text(run, layout).text, "\"%d/%m/%Y\"");
}

// Reads the arguments of date and is_date. Bad data does not fail the run, but a bad layout does.
static bool read_written_date(Call *call, Date *date, DateReading *reading) {
    Run *run = call->run;
    Text text = text_argument(call, 0);
    if (!charge_reading(run, text)) return false;
    if (call->count == 1) {
        *reading = date_read(text, date);
        return true;
    }
    Text layout = text_argument(call, 1);
    if (!check_layout_to_read(run, layout)) return false;
    *reading = layout_read(layout, text, date);
    return true;
}

// Answers with a date, and then `time` just as it stands.
static bool answer_date(Call *call, Date date, Text time) {
    char *bytes = run_allocate(call->run, ISO_DATE_LENGTH + time.length, 1);
    if (!bytes) return false;
    date_write(date, bytes);
    memcpy(bytes + ISO_DATE_LENGTH, time.bytes, time.length);
    return answer_text(call, (Text){bytes, ISO_DATE_LENGTH + time.length});
}

static bool to_date(Call *call) {
    Run *run = call->run;
    Date date = {0};
    DateReading reading = DATE_MALFORMED;
    if (!read_written_date(call, &date, &reading)) return false;
    if (reading == DATE_READ) return answer_date(call, date, text_of(""));
    Phrase shown = run_show_text(run, text_argument(call, 0));
    if (reading == DATE_MALFORMED && call->count > 1) {
        return run_fail(run, ERROR_VALUE, "%s does not have the layout %s; is_date() tests for that", shown.text,
                        run_show_text(run, text_argument(call, 1)).text);
    }
    return run_fail(run, ERROR_VALUE, "%s %s", shown.text, flaw_of(reading));
}

static bool is_date(Call *call) {
    Date date = {0};
    DateReading reading = DATE_MALFORMED;
    return read_written_date(call, &date, &reading) && answer(call, value_boolean(reading == DATE_READ));
}

static bool format_date(Call *call) {
    Moment moment;
    Text layout = text_argument(call, 1);
    if (!moment_argument(call, 0, &moment) || !check_layout(call->run, layout)) return false;
    char *bytes = run_allocate(call->run, layout_write(layout, &moment, NULL), 1);
    return bytes && answer_text(call, (Text){bytes, (size_t)layout_write(layout, &moment, bytes)});
}

// A count at either end of the range may stand for a greater one, and so is not shown.
static Phrase show_count(const Run *run, int64_t count) {
    return count == INT64_MAX || count == INT64_MIN ? (Phrase){"so many"} : run_show_integer(run, count);
}

static bool add_to_date(Call *call, bool (*add)(Date *, int64_t), const char *what, const char *units) {
    Run *run = call->run;
    Text text = text_argument(call, 0);
    Moment moment;
    int64_t count = 0;
    if (!moment_argument(call, 0, &moment) || !whole_argument(call, 1, what, &count)) return false;
    if (add(&moment.date, count)) return answer_date(call, moment.date, text_from(text, ISO_DATE_LENGTH));
    return run_fail(run, ERROR_VALUE, "%s plus %s %s is outside the years 1 to %d", run_show_text(run, text).text,
                    show_count(run, count).text, units, LAST_YEAR);
}

static const char day_count[] = "the number of days";
static const char month_count[] = "the number of months";

static bool add_days(Call *call) { return add_to_date(call, date_add_days, day_count, "days"); }
static bool add_months(Call *call) { return add_to_date(call, date_add_months, month_count, "months"); }

static bool days_between(Call *call) {
    Moment from;
    Moment to;
    return moment_argument(call, 0, &from) && moment_argument(call, 1, &to) &&
           answer_whole(call, date_day_number(to.date) - date_day_number(from.date));
}

static bool seconds_between(Call *call) {
    Moment from;
    Moment to;
    return moment_argument(call, 0, &from) && moment_argument(call, 1, &to) &&
           answer_whole(call, moment_to_unix(&to) - moment_to_unix(&from));
}

typedef enum Part { YEAR, MONTH, DAY, HOUR, MINUTE, WEEKDAY } Part;

// Answers with the part that is the operator's `variant`.
static bool part_of_date(Call *call) {
    Moment moment;
    if (!moment_argument(call, 0, &moment)) return false;
    const int parts[] = {
        [YEAR] = moment.date.year, [MONTH] = moment.date.month, [DAY] = moment.date.day,
        [HOUR] = moment.hour,      [MINUTE] = moment.minute,    [WEEKDAY] = date_weekday(moment.date),
    };
    return answer_whole(call, parts[call->op->variant]);
}

// Rounds down, to the nearest 64-bit integer.
static int64_t floor_of(const Value *number) {
    int64_t whole = 0;
    if (number_clamp(number, &whole)) return whole;
    Value near = value_integer(whole);
    return whole > INT64_MIN && number_order(&near, number) > 0 ? whole - 1 : whole;
}

static bool read_zone(Run *run, Text zone, int *offset) {
    return offset_read(zone, offset) ||
           run_fail(run, ERROR_VALUE, "%s is not an offset from UTC; write Z, +HH:MM or -HH:MM",
                    run_show_text(run, zone).text);
}

static bool from_unix(Call *call) {
    Run *run = call->run;
    Text zone = call->count > 1 ? text_argument(call, 1) : text_of("Z");
    int offset = 0;
    if (!run_charge(run, 2) || !read_zone(run, zone, &offset)) return false;
    int64_t seconds = floor_of(&call->operands[0]);
    Moment moment;
    if (!moment_from_unix(seconds, offset, &moment)) {
        return run_fail(
            run, ERROR_VALUE,
            "a Unix time of %s seconds is outside the years 1 to %d; if it counts milliseconds, divide it first",
            show_count(run, seconds).text, LAST_YEAR);
    }
    char *room = run_allocate(run, LONGEST_ISO_MOMENT, 1);
    return room && answer_text(call, moment_write(&moment, ascii_upper(zone.bytes[0]) == 'Z', room));
}

static bool vet_moment(Call *call, size_t position) { return moment_argument(call, position, &(Moment){0}); }

static bool vet_reading(Call *call, size_t position) {
    return position == 0 || check_layout_to_read(call->run, text_argument(call, 1));
}

static bool vet_writing(Call *call, size_t position) {
    return position == 0 ? vet_moment(call, 0) : check_layout(call->run, text_argument(call, 1));
}

static bool vet_days(Call *call, size_t position) {
    return position == 0 ? vet_moment(call, 0) : whole_argument(call, 1, day_count, &(int64_t){0});
}

static bool vet_months(Call *call, size_t position) {
    return position == 0 ? vet_moment(call, 0) : whole_argument(call, 1, month_count, &(int64_t){0});
}

static bool vet_zone(Call *call, size_t position) {
    return position == 0 || read_zone(call->run, text_argument(call, 1), &(int){0});
}

// clang-format off
#define PART(part) {ROWS(TAKING(KIND_INTEGER, part_of_date, KIND_STRING)), .variant = (part)}

const Builtin library_dates[] = {
    {"date", 1, 2, VETTED(vet_reading, KIND_STRING, to_date, KIND_STRING),
     "date(s[, layout])", "The date that `s` holds, with no time",
     "date(\"3/4/2026\", \"%d/%m/%Y\") => \"2026-04-03\""},
    {"is_date", 1, 2, VETTED(vet_reading, KIND_BOOLEAN, is_date, KIND_STRING),
     "is_date(s[, layout])", "Whether `date` can read it", "is_date(\"260230\", \"%y%m%d\") => FALSE"},
    {"format_date", 2, 2, VETTED(vet_writing, KIND_STRING, format_date, KIND_STRING),
     "format_date(d, layout)", "Text, in English", "format_date(\"2026-03-05\", \"%a %D %B\") => \"Thu 5 March\""},
    {"add_days", 2, 2, VETTED(vet_days, KIND_STRING, add_days, KIND_STRING, KINDS_NUMBER),
     "add_days(d, n)", "A later date, with the same time if `d` has one",
     "add_days(\"2026-02-27\", 2) => \"2026-03-01\""},
    {"add_months", 2, 2, VETTED(vet_months, KIND_STRING, add_months, KIND_STRING, KINDS_NUMBER),
     "add_months(d, n)", "The same; a day that the month lacks becomes its last",
     "add_months(\"2026-01-31\", 1) => \"2026-02-28\""},
    {"days_between", 2, 2, VETTED(vet_moment, KIND_INTEGER, days_between, KIND_STRING),
     "days_between(from, to)", "Calendar days, whatever the times and offsets; negative if `to` is earlier",
     "days_between(\"2026-02-01\", \"2026-03-05\") => 32"},
    {"seconds_between", 2, 2, VETTED(vet_moment, KINDS_WHOLE, seconds_between, KIND_STRING),
     "seconds_between(from, to)", "Seconds, allowing for offsets",
     "seconds_between(\"2026-03-05\", \"2026-03-05T00:01Z\") => 60"},
    {"year", 1, 1, PART(YEAR),
     "year(d)", "The year, as written", "year(\"2026-03-05\") => 2026"},
    {"month", 1, 1, PART(MONTH),
     "month(d)", "The month, from 1", "month(\"2026-03-05\") => 3"},
    {"day", 1, 1, PART(DAY),
     "day(d)", "The day of the month", "day(\"2026-03-05\") => 5"},
    {"weekday", 1, 1, PART(WEEKDAY),
     "weekday(d)", "1 for Monday, to 7 for Sunday", "weekday(\"2026-03-05\") => 4"},
    {"hour", 1, 1, PART(HOUR),
     "hour(m)", "The hour, as written, from 0 to 23", "hour(\"2026-03-05T09:30+01:00\") => 9"},
    {"minute", 1, 1, PART(MINUTE),
     "minute(m)", "The minute", "minute(\"2026-03-05T09:30Z\") => 30"},
    {"from_unix", 1, 2, VETTED(vet_zone, KIND_STRING, from_unix, KINDS_NUMBER, KIND_STRING),
     "from_unix(n[, offset])", "The moment `n` seconds after the start of 1970, in UTC or at that offset",
     "from_unix(60, \"+01:00\") => \"1970-01-01T01:01:00+01:00\""},
    END_OF_BUILTINS,
};
// clang-format on
