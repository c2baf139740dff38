// Dates and moments are ISO 8601 text. Only date, is_date, moment and from_zone read anything else.
#include "check/checker.h"
#include "data/zones.h"
#include "library/arguments.h"
#include "notation/date_names.h"
#include "notation/zone.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "syntax/parser.h"

// In steps: looking for a name in every language, and finding a zone's offset.
enum { NAME_COST = 12, ZONE_COST = 4 };

// ---- Reading and writing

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

static bool read_usual_form(Run *run, Text text, Moment *moment, DateReading *reading) {
    if (!charge_reading(run, text) || !run_charge(run, (uint64_t)2 * NAME_COST)) return false;
    *reading = date_read(text, moment);
    return true;
}

// Reads the arguments of date, is_date and moment. Bad data does not fail the run, but a bad layout does.
static bool read_written(Call *call, Moment *moment, DateReading *reading) {
    Run *run = call->run;
    Text text = text_argument(call, 0);
    if (call->count == 1) return read_usual_form(run, text, moment, reading);
    Text layout = text_argument(call, 1);
    if (!charge_reading(run, text) || !check_layout_to_read(run, layout) ||
        !run_charge(run, (uint64_t)layout.length / 2 * NAME_COST))
        return false;
    *reading = layout_read(layout, text, moment);
    return true;
}

// Only `moment` takes a leap second.
static bool read_written_date(Call *call, Moment *moment, DateReading *reading) {
    if (!read_written(call, moment, reading)) return false;
    if (*reading == DATE_READ && !moment_has_real_time(moment)) *reading = DATE_NO_SUCH_TIME;
    return true;
}

static COLD bool refuse_written(Call *call, DateReading reading) {
    Run *run = call->run;
    Phrase shown = run_show_text(run, text_argument(call, 0));
    if (reading == DATE_MALFORMED && call->count > 1 && call->operands[1].kind == KIND_STRING) {
        return run_fail(run, ERROR_VALUE, "%s does not have the layout %s; is_date() tests for that", shown.text,
                        run_show_text(run, text_argument(call, 1)).text);
    }
    return run_fail(run, ERROR_VALUE, "%s %s", shown.text, flaw_of(reading));
}

// Answers with a date, and then `time` just as it stands.
static bool answer_date(Call *call, Date date, Text time) {
    char *bytes = run_allocate(call->run, ISO_DATE_LENGTH + time.length, 1);
    if (!bytes) return false;
    date_write(date, bytes);
    memcpy(bytes + ISO_DATE_LENGTH, time.bytes, time.length);
    return answer_text(call, (Text){bytes, ISO_DATE_LENGTH + time.length});
}

static bool answer_moment(Call *call, const Moment *moment, bool as_utc) {
    char *room = run_allocate(call->run, LONGEST_ISO_MOMENT, 1);
    return room && answer_text(call, moment_write(moment, as_utc, room));
}

// Answers with the first argument's instant, which is `seconds`, as a clock at that offset shows it.
static bool answer_instant(Call *call, int64_t seconds, int offset, bool as_utc) {
    Moment moment;
    if (moment_from_unix(seconds, offset, &moment)) return answer_moment(call, &moment, as_utc);
    return run_fail(call->run, ERROR_VALUE, "at that offset, %s is outside the years 1 to %d",
                    run_show_text(call->run, text_argument(call, 0)).text, LAST_YEAR);
}

// A leap second counts as the one before it, and so stays in its own day.
static int64_t seconds_of(const Moment *moment) { return moment_to_unix(moment) - !moment_has_real_time(moment); }

static bool to_date(Call *call) {
    Moment moment = {0};
    DateReading reading = DATE_MALFORMED;
    if (!read_written_date(call, &moment, &reading)) return false;
    return reading == DATE_READ ? answer_date(call, moment.date, text_of("")) : refuse_written(call, reading);
}

static bool is_date(Call *call) {
    Moment moment = {0};
    DateReading reading = DATE_MALFORMED;
    return read_written_date(call, &moment, &reading) && answer(call, value_boolean(reading == DATE_READ));
}

static bool to_moment(Call *call) {
    Moment moment = {0};
    DateReading reading = DATE_MALFORMED;
    if (!read_written(call, &moment, &reading)) return false;
    return reading == DATE_READ ? answer_instant(call, seconds_of(&moment), 0, true) : refuse_written(call, reading);
}

static bool language_argument(Call *call, const Language **language) {
    *language = call->count > 2 ? language_named(text_argument(call, 2)) : languages;
    if (*language) return true;
    run_fail(call->run, ERROR_VALUE, "there is no language %s; the languages are " LANGUAGE_CODES,
             run_show_text(call->run, text_argument(call, 2)).text);
    return false;
}

static bool format_date(Call *call) {
    Moment moment;
    const Language *language = NULL;
    Text layout = text_argument(call, 1);
    if (!moment_argument(call, 0, &moment) || !check_layout(call->run, layout) || !language_argument(call, &language))
        return false;
    char *bytes = run_allocate(call->run, layout_write(layout, &moment, language, NULL), 1);
    return bytes && answer_text(call, (Text){bytes, (size_t)layout_write(layout, &moment, language, bytes)});
}

// ---- Counting

// A count at either end of the range may stand for a greater one, and so is not shown.
static Phrase show_count(const Run *run, int64_t count) {
    return count == INT64_MAX || count == INT64_MIN ? (Phrase){"so many"} : run_show_integer(run, count);
}

// The `variant` of an operator that adds.
typedef enum Unit { SECONDS, DAYS, MONTHS } Unit;

static const char *const unit_names[] = {[SECONDS] = "seconds", [DAYS] = "days", [MONTHS] = "months"};

static bool count_argument(Call *call, int64_t *count) {
    static const char *const nouns[] = {
        [SECONDS] = "the number of seconds", [DAYS] = "the number of days", [MONTHS] = "the number of months"};
    return whole_argument(call, 1, nouns[call->op->variant], count);
}

static bool add(Call *call) {
    Run *run = call->run;
    Text text = text_argument(call, 0);
    Unit unit = (Unit)call->op->variant;
    Moment moment;
    int64_t count = 0;
    int64_t sum = 0;
    if (!moment_argument(call, 0, &moment) || !count_argument(call, &count)) return false;
    if (unit == SECONDS) {
        bool as_utc = !moment.has_offset || ascii_upper(text.bytes[text.length - 1]) == 'Z';
        if (!__builtin_add_overflow(moment_to_unix(&moment), count, &sum) &&
            moment_from_unix(sum, moment.offset, &moment))
            return answer_moment(call, &moment, as_utc);
    } else if (unit == DAYS ? date_add_days(&moment.date, count) : date_add_months(&moment.date, count)) {
        return answer_date(call, moment.date, text_from(text, ISO_DATE_LENGTH));
    }
    return run_fail(run, ERROR_VALUE, "%s plus %s %s is outside the years 1 to %d", run_show_text(run, text).text,
                    show_count(run, count).text, unit_names[unit], LAST_YEAR);
}

// A year is whole when add_months says so: from 29 February, on the 28th of a common year.
static bool years_between(Call *call) {
    Moment from;
    Moment to;
    if (!moment_argument(call, 0, &from) || !moment_argument(call, 1, &to)) return false;
    bool is_backward = date_day_number(to.date) < date_day_number(from.date);
    Date anniversary = is_backward ? to.date : from.date;
    Date last = is_backward ? from.date : to.date;
    int years = last.year - anniversary.year;
    date_add_months(&anniversary, (int64_t)years * MONTHS_PER_YEAR);
    years -= date_day_number(anniversary) > date_day_number(last);
    return answer_whole(call, is_backward ? -years : years);
}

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

static bool read_offset(Run *run, Text zone, int *offset) {
    return offset_read(zone, offset) ||
           run_fail(run, ERROR_VALUE, "%s is not an offset from UTC; write Z, +HH:MM or -HH:MM",
                    run_show_text(run, zone).text);
}

static bool from_unix(Call *call) {
    Run *run = call->run;
    Text zone = call->count > 1 ? text_argument(call, 1) : text_of("Z");
    int offset = 0;
    if (!run_charge(run, 2) || !read_offset(run, zone, &offset)) return false;
    int64_t seconds = floor_of(&call->operands[0]);
    Moment moment;
    if (!moment_from_unix(seconds, offset, &moment)) {
        return run_fail(
            run, ERROR_VALUE,
            "a Unix time of %s seconds is outside the years 1 to %d; if it counts milliseconds, divide it first",
            show_count(run, seconds).text, LAST_YEAR);
    }
    return answer_moment(call, &moment, ascii_upper(zone.bytes[0]) == 'Z');
}

// ---- Zones

static const PreparedType zone_type = {.noun = "a time zone"};

static bool find_zone_file(Run *run, Text name, Value *file) {
    file->kind = KIND_MISSING;
    if (is_zone_name(name) && !zone_bytes(run, name, file)) return false;
    if (file->kind == KIND_STRING) return true;
    run_fail(run, ERROR_VALUE, "there is no time zone %s; write a name such as Europe/Helsinki, or an offset",
             run_show_text(run, name).text);
    return false;
}

// The Zone follows the Prepared.
static bool prepare_zone(Call *call) {
    Run *run = call->run;
    Text name = text_argument(call, 0);
    Value file = value_empty_string();
    int minutes = 0;
    bool is_offset = offset_read(name, &minutes);
    if (!run_charge(run, ZONE_COST) || (!is_offset && !find_zone_file(run, name, &file))) return false;
    Prepared *block = run_charge_bytes(run, file.text.length)
                          ? run_prepare(run, &zone_type, sizeof *block + zone_size(file.text))
                          : NULL;
    if (!block) return false;
    Zone *zone = (Zone *)(block + 1);
    zone->first_offset = minutes * SECONDS_PER_MINUTE;
    if (is_offset || zone_read(file.text, zone)) return answer(call, value_prepared(block));
    return run_fail(run, ERROR_VALUE, "the data of the time zone %s is not a sound TZif file without leap seconds",
                    run_show_text(run, name).text);
}

static const Operator preparing_zone = {.rows = ROWS(TAKING(KIND_PREPARED, prepare_zone, KIND_STRING)),
                                        .complaint = "a time zone must be a string, not %1",
                                        .prepares = true};

static Node *parse_zone_call(Parser *parser, const Builtin *builtin, Span name) {
    return parse_preparing_call(parser, builtin, name, &preparing_zone);
}

static const Zone *zone_argument(const Call *call) { return (const Zone *)(call->operands[1].prepared + 1); }

// An offset is written in minutes. Those of the last centuries that had seconds too are rounded, which keeps the
// instant.
static bool in_zone(Call *call) {
    Moment moment;
    if (!moment_argument(call, 0, &moment) || !run_charge(call->run, ZONE_COST)) return false;
    int64_t seconds = moment_to_unix(&moment);
    int32_t offset = zone_offset_at(zone_argument(call), seconds);
    offset += (offset < 0 ? -SECONDS_PER_MINUTE : SECONDS_PER_MINUTE) / 2;
    return answer_instant(call, seconds, offset / SECONDS_PER_MINUTE, false);
}

static bool local_argument(Call *call, Moment *local) {
    Run *run = call->run;
    DateReading reading = DATE_MALFORMED;
    if (!read_usual_form(run, text_argument(call, 0), local, &reading)) return false;
    if (reading != DATE_READ) return refuse_written(call, reading);
    return !local->has_offset ||
           run_fail(run, ERROR_VALUE,
                    "%s is no local time, since it has an offset; read it with moment(), or if the offset is wrong, "
                    "cut it off with left(m, 19)",
                    run_show_text(run, text_argument(call, 0)).text);
}

static bool from_zone(Call *call) {
    Moment local = {0};
    if (!local_argument(call, &local) || !run_charge(call->run, ZONE_COST)) return false;
    int64_t seconds = seconds_of(&local);
    return answer_instant(call, seconds - zone_offset_at_local(zone_argument(call), seconds), 0, true);
}

// ---- What `check` can tell

static bool vet_moment(Call *call, size_t position) { return moment_argument(call, position, &(Moment){0}); }

static bool vet_reading(Call *call, size_t position) {
    return position == 0 || check_layout_to_read(call->run, text_argument(call, 1));
}

static bool vet_writing(Call *call, size_t position) {
    if (position == 2) return language_argument(call, &(const Language *){NULL});
    return position == 0 ? vet_moment(call, 0) : check_layout(call->run, text_argument(call, 1));
}

static bool vet_adding(Call *call, size_t position) {
    return position == 0 ? vet_moment(call, 0) : count_argument(call, &(int64_t){0});
}

static bool vet_offset(Call *call, size_t position) {
    return position == 0 || read_offset(call->run, text_argument(call, 1), &(int){0});
}

static bool vet_in_zone(Call *call, size_t position) { return position > 0 || vet_moment(call, 0); }
static bool vet_from_zone(Call *call, size_t position) { return position > 0 || local_argument(call, &(Moment){0}); }

static Notation notation_of_first(const Checker *checker, const Node *node) {
    return (Notation)type_of(checker, node->first)->notation;
}

static void warn_of_layout(Checker *checker, const Node *node) {
    static const char *const doubts[] = {
        [LAYOUT_HAS_NO_CODE] = "has no code, so it is written just as it stands; write codes, as in \"%Y-%m-%d %H:%M\"",
        [LAYOUT_MINUTE_FOR_MONTH] = "has %M, the minute, in a date; write %m for the month",
        [LAYOUT_MONTH_FOR_MINUTE] = "has %m, the month, in a time; write %M for the minute",
        [LAYOUT_MIXES_YEARS] = "is wrong around New Year; write %G beside %V, and %Y beside a month",
    };
    const Node *layout = node->first->next;
    if (!checker->diagnostics->wants_warnings || !layout || !node_is_known(layout, KIND_STRING)) return;
    Text text = layout->known->text;
    // A layout that cannot work at all has been reported as that, and a long one may be named many times.
    bool is_read = node->op->vet == vet_reading;
    if (text.length > PHRASE_SIZE || layout_unknown_code(text).length > 0 || (is_read && !layout_fixes_date(text)))
        return;
    LayoutDoubt doubt = layout_doubt(text);
    if (doubt != LAYOUT_SOUND) {
        warn(checker->diagnostics, ERROR_VALUE, layout->span, "this layout %s", doubts[doubt]);
    } else if (!is_read && layout_has_hours(text) && notation_of_first(checker, node) == NOTATION_DATE) {
        warn(checker->diagnostics, ERROR_VALUE, layout->span,
             "this always writes midnight, since a date has no time; read the text with moment() instead of date()");
    }
}

static void refine_laid_out(Checker *checker, Node *node, Type *result) {
    warn_of_layout(checker, node);
    refine_to_notation(checker, node, result);
}

static void refine_sum(Checker *checker, Node *node, Type *result) {
    Notation given = notation_of_first(checker, node);
    result->notation = (uint8_t)(given == NOTATION_DATE && node->op->variant == SECONDS ? NOTATION_MOMENT : given);
}

static void refine_from_unix(Checker *checker, Node *node, Type *result) {
    (void)checker;
    const Node *offset = node->first->next;
    bool is_utc =
        !offset || (node_is_known(offset, KIND_STRING) && ascii_upper(text_at(offset->known->text, 0)) == 'Z');
    result->notation = is_utc ? NOTATION_MOMENT : offset->known ? NOTATION_LOCAL_MOMENT : NOTATION_UNKNOWN;
}

static void refine_time_of_day(Checker *checker, Node *node, Type *result) {
    (void)result;
    if (notation_of_first(checker, node) != NOTATION_DATE) return;
    warn(checker->diagnostics, ERROR_VALUE, node->at,
         "this is always 0, since a date has no time; read the text with moment() instead of date()");
}

// clang-format off
#define READING(result, operation, notation) {ROWS(TAKING(result, operation, KIND_STRING)), .vet = vet_reading, \
                                              .variant = (notation), .refine = refine_laid_out}
#define ZONED(operation, notation) {ROWS(TAKING(KIND_STRING, operation, KIND_STRING, KIND_PREPARED)), \
                                    .vet = vet_##operation, \
                                    .parse = parse_zone_call, .variant = (notation), .refine = refine_to_notation}
#define ADDING(unit) {ROWS(TAKING(KIND_STRING, add, KIND_STRING, KINDS_NUMBER)), .variant = (unit), \
                      .vet = vet_adding, .refine = refine_sum}
#define PART(part, refining) {ROWS(TAKING(KIND_INTEGER, part_of_date, KIND_STRING)), .variant = (part), \
                              .refine = (refining)}

const Builtin library_dates[] = {
    {"date", 1, 2, READING(KIND_STRING, to_date, NOTATION_DATE),
     "date(s[, layout])", "The date that `s` holds, with no time",
     "date(\"3/4/2026\", \"%d/%m/%Y\") => \"2026-04-03\""},
    {"is_date", 1, 2, READING(KIND_BOOLEAN, is_date, NOTATION_UNKNOWN),
     "is_date(s[, layout])", "Whether `date` can read it", "is_date(\"260230\", \"%y%m%d\") => FALSE"},
    {"moment", 1, 2, READING(KIND_STRING, to_moment, NOTATION_MOMENT),
     "moment(s[, layout])", "The date and the time that `s` holds, in UTC",
     "moment(\"260305 9h\", \"%y%m%d %Hh\") => \"2026-03-05T09:00:00Z\""},
    {"format_date", 2, 3, {ROWS(TAKING(KIND_STRING, format_date, KIND_STRING)), .vet = vet_writing,
                           .refine = refine_laid_out},
     "format_date(d, layout[, language])", "Text, by default in English",
     "format_date(\"2026-03-05\", \"%D. %B\", \"de\") => \"5. März\""},
    {"from_unix", 1, 2, {ROWS(TAKING(KIND_STRING, from_unix, KINDS_NUMBER, KIND_STRING)), .vet = vet_offset,
                         .refine = refine_from_unix},
     "from_unix(n[, offset])", "The moment `n` seconds after the start of 1970, in UTC or at that offset",
     "from_unix(60, \"Z\") => \"1970-01-01T00:01:00Z\""},
    {"add_days", 2, 2, ADDING(DAYS),
     "add_days(d, n)", "A later date, with the same time if `d` has one",
     "add_days(\"2026-02-27\", 2) => \"2026-03-01\""},
    {"add_months", 2, 2, ADDING(MONTHS),
     "add_months(d, n)", "The same; a day that the month lacks becomes its last",
     "add_months(\"2026-01-31\", 1) => \"2026-02-28\""},
    {"add_seconds", 2, 2, ADDING(SECONDS),
     "add_seconds(m, n)", "A later moment, at the same offset",
     "add_seconds(\"2026-03-05\", 90) => \"2026-03-05T00:01:30Z\""},
    {"years_between", 2, 2, VETTED(vet_moment, KIND_INTEGER, years_between, KIND_STRING),
     "years_between(from, to)", "Whole years, as an age is counted; negative if `to` is earlier",
     "years_between(\"2008-03-06\", \"2026-03-05\") => 17"},
    {"days_between", 2, 2, VETTED(vet_moment, KIND_INTEGER, days_between, KIND_STRING),
     "days_between(from, to)", "Calendar days, whatever the times and offsets",
     "days_between(\"2026-02-01\", \"2026-03-05\") => 32"},
    {"seconds_between", 2, 2, VETTED(vet_moment, KINDS_WHOLE, seconds_between, KIND_STRING),
     "seconds_between(from, to)", "Seconds, allowing for offsets",
     "seconds_between(\"2026-03-05\", \"2026-03-05T00:01Z\") => 60"},
    {"year", 1, 1, PART(YEAR, NULL),
     "year(d)", "The year, as written", "year(\"2026-03-05\") => 2026"},
    {"month", 1, 1, PART(MONTH, NULL),
     "month(d)", "The month, from 1", "month(\"2026-03-05\") => 3"},
    {"day", 1, 1, PART(DAY, NULL),
     "day(d)", "The day of the month", "day(\"2026-03-05\") => 5"},
    {"weekday", 1, 1, PART(WEEKDAY, NULL),
     "weekday(d)", "1 for Monday, to 7 for Sunday", "weekday(\"2026-03-05\") => 4"},
    {"hour", 1, 1, PART(HOUR, refine_time_of_day),
     "hour(m)", "The hour, as written, from 0 to 23", "hour(\"2026-03-05T09:30+01:00\") => 9"},
    {"minute", 1, 1, PART(MINUTE, refine_time_of_day),
     "minute(m)", "The minute", "minute(\"2026-03-05T09:30Z\") => 30"},
    {"in_zone", 2, 2, ZONED(in_zone, NOTATION_LOCAL_MOMENT),
     "in_zone(m, zone)", "The same moment, as a clock in that zone shows it",
     "in_zone(\"2026-07-01T09:00Z\", \"Europe/Oslo\") => \"2026-07-01T11:00:00+02:00\""},
    {"from_zone", 2, 2, ZONED(from_zone, NOTATION_MOMENT),
     "from_zone(local, zone)", "The moment, in UTC, when a clock in that zone shows that time",
     "from_zone(\"1.7.2026 11:00\", \"Europe/Oslo\") => \"2026-07-01T09:00:00Z\""},
    END_OF_BUILTINS,
};
// clang-format on
