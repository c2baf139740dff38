#include "tables/kinds.h"

#include "data/input.h"
#include "notation/amount.h"
#include "notation/date.h"
#include "notation/plain.h"
#include "notation/version.h"
#include "notation/web.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/unicode.h"
#include "tables/mishaps.h"

enum { MOST_PLACES = 18, IPV4_SIZE = 4, STEPS_PER_KEY = 2, STEPS_PER_FRACTION = 6 };

bool kind_read(Text name, CellKind *kind, int *places) {
    static const char *const names[] = {
        [CELL_STRING] = "string", [CELL_EXACT] = "exact",   [CELL_PHRASE] = "phrase",   [CELL_PATTERN] = "pattern",
        [CELL_DOMAIN] = "domain", [CELL_NUMBER] = "number", [CELL_VERSION] = "version", [CELL_INTEGER] = "integer",
        [CELL_UNITS] = "units(",  [CELL_DATE] = "date",     [CELL_BOOLEAN] = "boolean", [CELL_NETWORK] = "network",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (!text_starts_with(name, text_of(names[i]))) continue;
        Text rest = text_trim(text_from(name, strlen(names[i])));
        Magnitude count = magnitude_read(rest, 0, 10);
        *kind = (CellKind)i;
        *places = (int)count_least(count.value, MOST_PLACES);
        if (*kind != CELL_UNITS) return rest.length == 0;
        return count.end > 0 && !count.overflowed && count.value <= MOST_PLACES &&
               text_equal(text_trim(text_from(rest, count.end)), text_of(")"));
    }
    return false;
}

Kinds kind_values(CellKind kind) {
    return kind_is_numeric(kind) ? KINDS_NUMBER : kind == CELL_BOOLEAN ? KIND_BOOLEAN : KIND_STRING;
}

// ---- Keys

#define SIGN_BIT ((uint64_t)1 << 63)

static Text whole_key(int64_t whole, KeySpace *space) {
    for (size_t i = 0; i < sizeof whole; i++) space->bytes[i] = (char)(((uint64_t)whole ^ SIGN_BIT) >> (56 - 8 * i));
    return (Text){space->bytes, sizeof whole};
}

int64_t key_whole(Text key) {
    uint64_t bits = 0;
    for (size_t i = 0; i < sizeof bits; i++) bits = bits << 8 | (unsigned char)key.bytes[i];
    return (int64_t)(bits ^ SIGN_BIT);
}

// Two bytes for the place of the point, one for each two digits plus 1, and a 0. Every bit of a negative number's key
// is turned over. So it is exact, whatever kind of value held the number:
//
//     -12.5  3F FD F2 CC FF        0  80 00 00        1.25  C0 01 0D 33 00        12.5  C0 02 0D 33 00
enum { ZERO_POINT = 0x8000, POSITIVE_POINT = 0xC000 };

static Text digits_key(const Digits *digits, KeySpace *space) {
    int flip = digits->negative && digits->count > 0 ? 0xFF : 0;
    int point = digits->count == 0 ? ZERO_POINT : POSITIVE_POINT + digits->point;
    char *end = space->bytes;
    *end++ = (char)(point >> 8 ^ flip);
    *end++ = (char)(point ^ flip);
    for (int i = 0; i < digits->count; i += 2)
        *end++ = (char)(((digits->digits[i] - '0') * 10 + (digits_at(digits, i + 1) - '0') + 1) ^ flip);
    *end++ = (char)flip;
    return (Text){space->bytes, (size_t)(end - space->bytes)};
}

Digits key_digits(Text key) {
    const unsigned char *byte = (const unsigned char *)key.bytes;
    int flip = byte[0] < ZERO_POINT >> 8 ? 0xFF : 0;
    Digits digits = {.point = ((byte[0] ^ flip) << 8 | (byte[1] ^ flip)) - POSITIVE_POINT, .negative = flip};
    for (byte += 2; *byte != flip; byte++) {
        int pair = (*byte ^ flip) - 1;
        digits.digits[digits.count++] = (char)('0' + pair / 10);
        digits.digits[digits.count++] = (char)('0' + pair % 10);
    }
    digits_trim(&digits);
    return digits;
}

// The family, and then only the bytes that count, so that all of an IPv4 address is in its key's head.
static Text address_key(const Address *address, KeySpace *space) {
    if (address->bytes[0] != IPV4_SIZE) return (Text){memcpy(space->bytes, address->bytes, ADDRESS_SIZE), ADDRESS_SIZE};
    space->bytes[0] = IPV4_SIZE;
    memcpy(space->bytes + 1, address->bytes + ADDRESS_SIZE - IPV4_SIZE, IPV4_SIZE);
    return (Text){space->bytes, 1 + IPV4_SIZE};
}

// What follows any key is the same with a NUL added. Where values can be counted it must be the next value's key, or
// else 1..9 and 10..19 would seem to have something between them.
static Text key_after(Arena *arena, CellKind kind, Text key) {
    char *bytes = memcpy(arena_allocate(arena, key.length + 1), key.bytes, key.length);
    for (size_t i = kind >= CELL_INTEGER ? key.length : 0; i > 0; i--) {
        bytes[i - 1] = (char)((unsigned char)bytes[i - 1] + 1);
        if (bytes[i - 1] != 0) return (Text){bytes, key.length};
    }
    memcpy(bytes, key.bytes, key.length);
    bytes[key.length] = '\0';
    return (Text){bytes, key.length + 1};
}

// ---- Text, which cells and subjects read alike

static COLD bool refuse(Run *run, Text text, const char *complaint) {
    return run_fail(run, ERROR_VALUE, "%s %s", run_show_text(run, text).text, complaint);
}

// A short text in ASCII needs no scratch.
static bool fold(Run *run, Text text, KeySpace *space, Text *folded) {
    size_t length = 0;
    for (; length < size_least(text.length, sizeof space->bytes) && is_ascii(text.bytes[length]); length++)
        space->bytes[length] = ascii_lower(text.bytes[length]);
    *folded = (Text){space->bytes, length};
    if (length == text.length) return true;
    Value string;
    if (!string_fold(run, text, &string)) return false;
    *folded = string.text;
    return true;
}

// As the library's `plain`; and an apostrophe that a spreadsheet or a printer has curled is straight again.
static bool make_plain(Run *run, Text text, KeySpace *space, Text *plain) {
    if (!fold(run, text, space, &text) || !run_charge_decoding(run, text.length)) return false;
    char *bytes = run_allocate(run, text.length, 1);
    if (!bytes) return false;
    Text curled = text_of("’");
    Text rest = {bytes, plain_write(text, bytes)};
    *plain = (Text){bytes, 0};
    for (size_t at; (at = text_find(rest, curled, 0)) != NOT_FOUND; rest = text_from(rest, at + curled.length)) {
        memmove(bytes + plain->length, rest.bytes, at);
        bytes[plain->length + at] = '\'';
        plain->length += at + 1;
    }
    memmove(bytes + plain->length, rest.bytes, rest.length);
    plain->length += rest.length;
    return true;
}

static bool read_version(Run *run, Text text, Text *key) {
    char *into = run_allocate(run, version_key_room(text.length), 1);
    if (!into) return false;
    *key = (Text){into, version_key(text, into)};
    return key->length > 0 || refuse(run, text, "is not a version, such as 2.10.0");
}

static bool text_key(Run *run, CellKind kind, Text text, KeySpace *space, Text *key) {
    *key = text;
    if (kind == CELL_STRING) {
        bool is_trim = is_visible_ascii(text_at(text, 0)) && is_visible_ascii(text.bytes[text.length - 1]);
        return fold(run, is_trim ? text : text_trim(text), space, key);
    }
    if (kind == CELL_PHRASE) return make_plain(run, text, space, key);
    return kind != CELL_VERSION || read_version(run, text, key);
}

static const char *date_complaint(DateReading reading) {
    switch (reading) {
    case DATE_NO_SUCH_DAY:
        return "is not a date: the calendar has no such day";
    case DATE_SHORT_YEAR:
        return "has no four-digit year";
    case DATE_AMBIGUOUS_SLASHES:
    case DATE_AMBIGUOUS_HYPHENS:
        return "could be either of two dates";
    default:
        return "is not a date";
    }
}

// ---- Numbers in cells

static bool has_comma_between_digits(Text text) {
    for (size_t i = 1; i < text.length; i++) {
        if (text.bytes[i] == ',' && is_digit(text.bytes[i - 1]) && is_digit(text_at(text, i + 1))) return true;
    }
    return false;
}

static const char *where_to_set(const Conventions *conventions) {
    return conventions->is_table ? "in the table's section" : "in [book], or in the options";
}

// "80,443" is to be "80, 443".
static COLD bool refuse_comma(const CellReader *reader, Text text) {
    Phrase spaced = {""};
    for (size_t i = 0, end = 0; i < text.length && end + 2 < sizeof spaced.text; i++) {
        spaced.text[end++] = text.bytes[i];
        if (text.bytes[i] == ',') spaced.text[end++] = ' ';
    }
    bool may_be_mark = !reader->conventions->mark && reader->kind != CELL_INTEGER;
    return run_fail(reader->run, ERROR_VALUE,
                    "%s has a comma between digits, which here can only be a decimal mark; write %s for a list, and a "
                    "large number with no comma%s",
                    run_show_text(reader->run, text).text, run_show_text(reader->run, text_of(spaced.text)).text,
                    may_be_mark ? "; for a fraction, set 'decimal = ,' in the table's section" : "");
}

static COLD bool refuse_number(const CellReader *reader, Text text, AmountForm form) {
    const Conventions *conventions = reader->conventions;
    Phrase shown = run_show_text(reader->run, text);
    Digits digits;
    if (form == AMOUNT_AMBIGUOUS) {
        return run_fail(
            reader->run, ERROR_VALUE,
            "%s is ambiguous, and no other number shows the decimal mark; set 'decimal = .' or 'decimal = ,' %s",
            shown.text, where_to_set(conventions));
    }
    if (form == AMOUNT_SCALED) return refuse(reader->run, text, "is not a number: write thousands and millions out");
    if (conventions->mark && amount_read(text, conventions->mark == '.' ? ',' : '.', &digits) == AMOUNT_CLEAR) {
        const char *source = conventions->mark_source.text[0] ? conventions->mark_source.text : "'decimal' says";
        return run_fail(reader->run, ERROR_VALUE,
                        "%s is not a number if the decimal mark is '%c', as %s; a file can have only one", shown.text,
                        conventions->mark, source);
    }
    return run_fail(reader->run, ERROR_VALUE, "%s is not a number%s", shown.text, advice_on_number(text));
}

// The decimal mark of a clear amount, if the other one would not do: "4.90" and "1,250,000" both show a point.
static char mark_shown(Text amount) {
    Digits digits;
    bool takes_point = amount_read(amount, '.', &digits) == AMOUNT_CLEAR;
    bool takes_comma = amount_read(amount, ',', &digits) == AMOUNT_CLEAR;
    return (char)(takes_point == takes_comma ? '\0' : takes_point ? '.' : ',');
}

static bool read_amount(const CellReader *reader, Text text, bool may_be_list, Digits *digits) {
    Conventions *conventions = reader->conventions;
    Text amount = text_trim(text);
    // With no mark there is no doubt. That goes for 1e3 too, which only outside a column of numbers could be a code.
    if (!may_show_mark(amount) && text_spells_digits(amount, digits)) return true;
    bool is_percentage = amount.length > 0 && amount.bytes[amount.length - 1] == '%';
    amount.length -= is_percentage;
    AmountForm form = amount_read(amount, conventions->mark, digits);
    char mark = (char)(conventions->mark || form != AMOUNT_CLEAR ? conventions->mark : mark_shown(amount));
    if (may_be_list && has_comma_between_digits(amount) &&
        (form != AMOUNT_CLEAR || mark != ',' || (reader->kind == CELL_INTEGER && digits_places(digits) > 0)))
        return refuse_comma(reader, text);
    if (form != AMOUNT_CLEAR) return refuse_number(reader, amount, form);
    conventions->mark = mark;
    if (is_percentage && digits->count > 0) digits->point -= 2;
    return true;
}

static bool read_whole(const CellReader *reader, Text text, bool may_be_list, int64_t *whole) {
    Run *run = reader->run;
    Digits digits;
    if (is_shortened_number(text))
        return run_fail(run, ERROR_VALUE, "%s %s", run_show_text(run, text).text, SHORTENED_NUMBER);
    if (!read_amount(reader, text, may_be_list, &digits)) return false;
    if (reader->kind == CELL_UNITS) {
        digits_round(&digits, reader->places, HALVES_AWAY_FROM_ZERO);
        if (digits.count > 0) digits.point += reader->places;
    }
    if (digits_to_integer(&digits, whole)) return true;
    if (digits_places(&digits) == 0)
        return refuse(run, text, "does not fit in an integer; for a long id, use the kind string");
    return refuse(run, text,
                  (run->options->semantics->kinds & KINDS_FRACTIONAL) || !reader->conventions->is_table
                      ? "is not a whole number; for fractions, use the kind number"
                      : "has a fraction, and this dialect has none; count hundredths with the kind units(2)");
}

// ---- Other cells

// A column of dates may be formatted to show a time too: "04.03.26 00:00" gives "04.03.26".
static Text without_time(Text text) {
    size_t end = text_find(text, text_of(":"), 0);
    if (end == NOT_FOUND) return text;
    while (end > 0 && is_digit(text.bytes[end - 1])) end--;
    return text_trim(text_between(text, 0, end));
}

static COLD bool refuse_date(const CellReader *reader, Text text, DateReading reading) {
    Run *run = reader->run;
    Error *error = &run->fault.error;
    Text layout = reader->conventions->dates;
    refuse(run, text, date_complaint(reading));
    if (*advice_on_date(text)) {
        error_append(error, "%s", advice_on_date(text));
    } else if (layout.length > 0) {
        error_append(error, "; 'dates' says %s", run_show_text(run, layout).text);
    } else if (reader->conventions->is_table && reading != DATE_NO_SUCH_DAY) {
        char gap = text_at(text, magnitude_read(text, 0, 10).end);
        if (!is_among(gap, ".-")) gap = '/';
        char year = reading == DATE_SHORT_YEAR ? 'y' : 'Y';
        error_append(error,
                     "; write it as 2026-03-31, or give the order of its parts in the table's section, as in "
                     "'dates = %%d%c%%m%c%%%c' or 'dates = %%m%c%%d%c%%%c'",
                     gap, gap, year, gap, gap, year);
    } else {
        error_append(error, "; write a date as 2026-03-31");
    }
    return false;
}

// 25/03/2026 and 03/26/2026 each have one meaning, but in one file, one of them is a mistake.
static bool keeps_order(const CellReader *reader, Text text, Date date) {
    Magnitude first = magnitude_read(text, 0, 10);
    bool is_numeric =
        first.end <= 2 && is_among(text_at(text, first.end), "/-") && is_digit(text_at(text, first.end + 1));
    if (!is_numeric || date.day == date.month) return true;
    char part = first.value == (uint64_t)date.day ? 'd' : 'm';
    if (!reader->conventions->first_part) reader->conventions->first_part = part;
    return reader->conventions->first_part == part ||
           refuse(reader->run, text,
                  "has its day and its month in another order than an earlier date; write them all alike");
}

// A date in a form that has one meaning is read even if the table's layout is another.
static bool read_date(const CellReader *reader, Text text, Date *date) {
    Text layout = reader->conventions->dates;
    Moment moment = {.hour = 0};
    text = text_trim(text);
    DateReading reading = layout.length > 0 ? layout_read(layout, text, &moment) : DATE_MALFORMED;
    if (reading == DATE_MALFORMED && layout.length > 0) reading = layout_read(layout, without_time(text), &moment);
    if (reading == DATE_MALFORMED) reading = date_read(text, &moment);
    *date = moment.date;
    return reading == DATE_READ ? keeps_order(reader, text, *date) : refuse_date(reader, text, reading);
}

// A spreadsheet saves TRUE and FALSE in its own language. These are folded, with each false before its true.
static const char *const foreign_booleans[] = {
    "falsch", "wahr",   "faux", "vrai",  "falso", "verdadero", "falso", "vero",    "falso", "verdadeiro", "onwaar",
    "waar",   "falskt", "sant", "falsk", "sand",  "usann",     "sann",  "epätosi", "tosi",  "fałsz",      "prawda",
};

static bool read_boolean(Run *run, Text text, bool *boolean) {
    KeySpace space;
    Text folded;
    if (text_spells_truth(text, boolean)) return true;
    if (!fold(run, text_trim(text), &space, &folded)) return false;
    for (size_t i = 0; i < COUNT_OF(foreign_booleans); i++) {
        *boolean = i % 2;
        if (text_equal(folded, text_of(foreign_booleans[i]))) return true;
    }
    return refuse(run, text, "is not a Boolean; write true or false, yes or no, or 1 or 0");
}

static bool read_network(Run *run, Text text, Network *network) {
    AddressReading reading = network_examine(text_trim(text), network);
    return reading == ADDRESS_READ ||
           refuse(run, text,
                  reading == ADDRESS_LEADING_ZERO
                      ? "is not a network: a part with a leading zero could be octal, so leave the zero out"
                  : reading == ADDRESS_MALFORMED ? "is not a network, such as 192.0.2.0/24, or an IP address"
                                                 : "is not a network: its prefix length must be up to 32 for IPv4 or "
                                                   "128 for IPv6, and from 96 for a mapped address");
}

// The key may lie in `space`, and so may the last key that the text stands for.
static bool read_keys(const CellReader *reader, Text text, bool may_be_list, KeySpace space[2], Text *key, Text *last) {
    Run *run = reader->run;
    Digits digits;
    Date date;
    Network network;
    int64_t whole = 0;
    bool boolean = false;
    switch (reader->kind) {
    case CELL_NETWORK:
        if (!read_network(run, text, &network)) return false;
        *key = address_key(&network.first, &space[0]);
        *last = address_key(&network.last, &space[1]);
        return true;
    case CELL_NUMBER:
        if (!read_amount(reader, text, may_be_list, &digits)) return false;
        *key = *last = digits_key(&digits, space);
        return true;
    case CELL_DOMAIN:
        if (!domain_read(text, key))
            return refuse(run, text, "is not a domain; write it as example.com, which takes in all that is under it");
        *key = name_in_lower_case(&run->scratch, *key);
        return true;
    case CELL_INTEGER:
    case CELL_UNITS:
        if (!read_whole(reader, text, may_be_list, &whole)) return false;
        break;
    case CELL_DATE:
        if (!read_date(reader, text, &date)) return false;
        whole = date_day_number(date);
        break;
    case CELL_BOOLEAN:
        if (!read_boolean(run, text, &boolean)) return false;
        whole = boolean;
        break;
    default:
        if (!text_key(run, reader->kind, text, space, key)) return false;
        *last = *key;
        return true;
    }
    *key = *last = whole_key(whole, space);
    return true;
}

bool cell_key(const CellReader *reader, Text text, bool may_be_list, Text *key, Text *past) {
    Arena *scratch = &reader->run->scratch;
    KeySpace space[2];
    Text last = text_of("");
    if (!read_keys(reader, text, may_be_list, space, key, &last)) return false;
    key->bytes = arena_copy(scratch, key->bytes, key->length);
    *past = kind_is_sorted(reader->kind) ? key_after(scratch, reader->kind, last) : text_of("");
    return true;
}

static bool admit_number(Run *run, Text text, Value *number) {
    Fit fit = admit_value(run, NULL, number);
    return fit == FITS || fail_unfit(run, fit, run_show_text(run, text).text, NULL, number);
}

bool cell_constant(const CellReader *reader, Text text, Value *constant) {
    Run *run = reader->run;
    Digits digits;
    Date date;
    Text key;
    Text past;
    switch (reader->kind) {
    case CELL_NUMBER:
        if (!read_amount(reader, text, false, &digits)) return false;
        *constant = raw_number(run->options->semantics, &digits);
        return admit_number(run, text, constant);
    case CELL_INTEGER:
    case CELL_UNITS:
        *constant = value_integer(0);
        return read_whole(reader, text, false, &constant->integer) && admit_number(run, text, constant);
    case CELL_BOOLEAN:
        *constant = value_boolean(false);
        return read_boolean(run, text, &constant->boolean);
    case CELL_DATE:
        if (!read_date(reader, text, &date)) return false;
        char *iso = arena_allocate(&run->scratch, ISO_DATE_LENGTH);
        date_write(date, iso);
        *constant = value_string((Text){iso, ISO_DATE_LENGTH});
        return true;
    case CELL_VERSION:
        *constant = value_string(text);
        return read_version(run, text, &constant->text);
    case CELL_DOMAIN:
    case CELL_NETWORK:
        *constant = value_string(text_trim(text));
        return cell_key(reader, text, false, &key, &past);
    default:
        *constant = value_string(reader->kind == CELL_EXACT || reader->kind == CELL_PATTERN ? text : text_trim(text));
        return true;
    }
}

bool may_show_mark(Text text) {
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] == ',' || (text.bytes[i] == '.' && text_at(text, ++i) != '.')) return true;
    }
    return false;
}

bool blame_spreadsheet(Run *run, CellKind kind, Text cell) {
    const char *mishap = kind == CELL_PATTERN ? "" : mishap_in(cell);
    if (*mishap) refuse(run, cell, mishap);
    return *mishap;
}

// ---- Subjects

static bool number_key(Run *run, CellKind kind, const Value *number, KeySpace *space, Text *key) {
    if (kind != CELL_NUMBER && (number->kind & KINDS_WHOLE)) {
        *key = whole_key(number->integer, space);
        return true;
    }
    if (!(number->kind & KINDS_WHOLE) && !run_charge(run, STEPS_PER_FRACTION)) return false;
    Digits digits = number_digits(number);
    int64_t whole = 0;
    if (kind == CELL_NUMBER) {
        *key = digits_key(&digits, space);
    } else if (digits_to_integer(&digits, &whole)) {
        *key = whole_key(whole, space);
    } else {
        return run_fail(run, ERROR_TYPE, "%s",
                        digits_places(&digits) == 0 ? "the number does not fit in an integer"
                        : kind == CELL_UNITS
                            ? "the number has a fraction, but must already be in small units, as units(x, 2) gives"
                            : "the number has a fraction, but the kind is integer");
    }
    return true;
}

// Whether the library's `version` has made the text a key already, such as "a2.b10.a0-".
static bool is_version_key(Text text) {
    size_t end = magnitude_read(text, 1, 10).end;
    return text.length > end + 1 && text.bytes[0] - 'a' + 2 == (ptrdiff_t)end && text.bytes[end] == '.' &&
           is_ascii_letter(text.bytes[end + 1]);
}

static OUT_OF_LINE bool other_key(Run *run, CellKind kind, const Value *subject, KeySpace *space, Text *key) {
    if (kind_is_numeric(kind)) return number_key(run, kind, subject, space, key);
    if (kind == CELL_BOOLEAN) {
        *key = whole_key(subject->boolean, space);
        return true;
    }
    Text text = subject->text;
    if (!run_charge_decoding(run, text.length)) return false;
    if (kind == CELL_DATE) {
        Moment moment;
        DateReading reading = date_read(text, &moment);
        if (reading != DATE_READ) {
            return run_fail(run, ERROR_VALUE, "%s %s; give its layout, as in date(text, \"%%d/%%m/%%Y\")",
                            run_show_text(run, text).text, date_complaint(reading));
        }
        *key = whole_key(date_day_number(moment.date), space);
    } else if (kind == CELL_DOMAIN) {
        Text host;
        if (!hostname_find(text, &host)) return refuse(run, text, "has no host name");
        if (!run_charge_memory(run, host.length, 1)) return false;
        *key = name_in_lower_case(&run->scratch, host);
    } else if (kind == CELL_VERSION && is_version_key(text)) {
        *key = text;
    } else {
        return text_key(run, kind, text, space, key);
    }
    return true;
}

// A deny list is asked about every request, so an address does not pay for the other kinds' large frame.
bool subject_key(Run *run, CellKind kind, const Value *subject, KeySpace *space, Text *key) {
    if (!run_charge(run, STEPS_PER_KEY)) return false;
    if (kind != CELL_NETWORK) return other_key(run, kind, subject, space, key);
    Address address;
    if (!address_read(subject->text, &address))
        return refuse(run, subject->text, "is not an IP address; test it with is_address");
    *key = address_key(&address, space);
    return true;
}
