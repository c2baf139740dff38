#include "operations/escaping.h"

#include "base/number_text.h"
#include "operations/strings.h"
#include "operations/unicode.h"

enum { LONGEST_REPLACEMENT = 3 * LONGEST_CHARACTER, LINE_SEPARATOR = 0x2028, PARAGRAPH_SEPARATOR = 0x2029 };

Escape escape_named(Text name) {
    static const char *const names[] = {"path", "url", "html", "json", "shell", "line", "csv"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (text_equal(name, text_of(names[i]))) return (Escape)(ESCAPE_PATH + i);
    }
    return ESCAPE_NONE;
}

// ---- Characters

// No escape changes these.
static inline bool is_unreserved(char byte) {
    return is_ascii_letter(byte) || is_digit(byte) || byte == '-' || byte == '.' || byte == '_' || byte == '~';
}

static char *write_hex(char *into, char byte, const char *alphabet) {
    *into++ = alphabet[(unsigned char)byte / 16];
    *into++ = alphabet[(unsigned char)byte % 16];
    return into;
}

static const char *percent_encoding(Text character, char *room) {
    for (char *end = room; character.length > 0; character = text_from(character, 1)) {
        *end = '%';
        end = write_hex(end + 1, character.bytes[0], "0123456789ABCDEF");
        *end = '\0';
    }
    return room;
}

static const char *html_entity(int32_t code) {
    static const char *const entities[0x40] = {
        ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;", ['\''] = "&#39;"};
    return code < (int32_t)COUNT_OF(entities) ? entities[code] : NULL;
}

static const char *json_escape(int32_t code, char *room) {
    static const char *const brief[0x60] = {['"'] = "\\\"", ['\\'] = "\\\\", ['\b'] = "\\b", ['\f'] = "\\f",
                                            ['\n'] = "\\n", ['\r'] = "\\r",  ['\t'] = "\\t"};
    if (code >= (int32_t)COUNT_OF(brief)) return NULL;
    if (brief[code] || code >= ' ') return brief[code];
    memcpy(room, "\\u00", sizeof "\\u00");
    *write_hex(room + strlen(room), (char)code, "0123456789abcdef") = '\0';
    return room;
}

// With one of these, "a\u202Efdp.exe" is shown as "aexe.pdf".
static bool sets_direction(int32_t code) {
    return code == 0x061C || code == 0x200E || code == 0x200F || (code >= 0x202A && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

static bool is_unfit_for_name(int32_t code) {
    return is_control(code) || code >= STRAY_BYTE || sets_direction(code) ||
           (code < 0x80 && strchr("/\\:*?\"<>|", code));
}

// What stands for a character, perhaps written in `room`; NULL if it stays.
static const char *replacement(Escape escape, Text character, int32_t code, char *room) {
    switch (escape) {
    case ESCAPE_PATH:
        return is_unfit_for_name(code) ? "_" : NULL;
    case ESCAPE_URL:
        return percent_encoding(character, room);
    case ESCAPE_HTML:
        return html_entity(code);
    case ESCAPE_JSON:
        return json_escape(code, room);
    case ESCAPE_SHELL:
        return code == '\'' ? "'\\''" : NULL;
    default:
        return is_control(code) || code == LINE_SEPARATOR || code == PARAGRAPH_SEPARATOR ? " " : NULL;
    }
}

// Appends the text to `escaped`, with each character replaced that must be.
static bool append_escaped(Run *run, Escape escape, Amendment amend, Text text, Value *escaped) {
    size_t done = 0;
    for (size_t offset = 0, end = 0; offset < text.length; offset = end) {
        Character character = text_decode(text, offset);
        char room[LONGEST_REPLACEMENT + 1];
        end = offset + character.length;
        if (is_unreserved(text.bytes[offset])) continue;
        const char *replaced = replacement(escape, text_between(text, offset, end), character.code, room);
        if (amend) replaced = amend(character.code, replaced);
        if (!replaced) continue;
        if (!run_charge(run, 1) || !string_append(run, escaped, text_between(text, done, offset)) ||
            !string_append(run, escaped, text_of(replaced)))
            return false;
        done = end;
    }
    return string_append(run, escaped, text_from(text, done));
}

// ---- Values

static bool is_json_number(Text text) {
    size_t start = text_at(text, 0) == '-';
    size_t end = magnitude_read(text, start, 10).end;
    if (end == start || (text.bytes[start] == '0' && end > start + 1)) return false;
    if (text_at(text, end) == '.' && is_digit(text_at(text, end + 1))) end = magnitude_read(text, end + 1, 10).end;
    return exponent_read(text, end, &(int64_t){0}) == text.length && text_is_ascii(text);
}

static bool require_json_value(Run *run, Text text) {
    return is_json_number(text) || text_equal(text, text_of("true")) || text_equal(text, text_of("false")) ||
           text_equal(text, text_of("null")) ||
           run_fail(run, ERROR_VALUE, "%s is no JSON number, Boolean or null; put it inside quotes for a string",
                    run_show_text(run, text).text);
}

static bool make_field(Run *run, Value *string) {
    Text text = string->text;
    char *bytes = run_allocate(run, escape_part_room(ESCAPE_CSV, text.length), 1);
    if (!bytes) return false;
    *string = value_string((Text){bytes, escape_field(memcpy(bytes, text.bytes, text.length), text.length, false)});
    return true;
}

OUT_OF_LINE static bool escape_slowly(Run *run, Escape escape, Value *string) {
    if (escape == ESCAPE_CSV) return make_field(run, string);
    if (escape == ESCAPE_PATH && !string_compose(run, string->text, string)) return false;
    Text text = string->text;
    if (escape == ESCAPE_JSON_VALUE) return require_json_value(run, text);
    if (escape == ESCAPE_JSON && !text_is_utf8(text))
        return run_fail(run, ERROR_VALUE, "%s is not UTF-8, which JSON must be", run_show_text(run, text).text);
    if (escape == ESCAPE_SHELL && memchr(text.bytes, '\0', text.length))
        return run_fail(run, ERROR_VALUE, "%s has a NUL, which no command line can", run_show_text(run, text).text);

    Text quote = {"'", escape == ESCAPE_SHELL};
    *string = value_string(quote);
    return append_escaped(run, escape, NULL, text, string) && string_append(run, string, quote);
}

bool string_escape(Run *run, Escape escape, Value *string) {
    Text text = string->text;
    if (!run_charge_decoding(run, text.length)) return false;
    bool stays = escape != ESCAPE_SHELL && escape != ESCAPE_JSON_VALUE && escape != ESCAPE_CSV;
    for (size_t i = 0; stays && i < text.length; i++) stays = is_unreserved(text.bytes[i]);
    return stays || escape_slowly(run, escape, string);
}

bool string_escape_amended(Run *run, Escape escape, Amendment amend, Text text, Value *escaped) {
    return run_charge_decoding(run, text.length) && append_escaped(run, escape, amend, text, escaped);
}

// ---- Parts

static bool is_named(Text name, const char *lower_case) {
    return text_equal_ignoring_ascii_case(name, text_of(lower_case));
}

// Windows takes these for devices, whatever follows a dot.
static bool is_device(Text name) {
    enum { LETTERS = 3 };
    if (!is_among(ascii_lower(name.bytes[0]), "acnlp")) return false;
    const char *dot = memchr(name.bytes, '.', name.length);
    if (dot) name.length = (size_t)(dot - name.bytes);
    while (name.bytes[name.length - 1] == ' ') name.length--;
    if (name.length <= LETTERS)
        return is_named(name, "con") || is_named(name, "prn") || is_named(name, "aux") || is_named(name, "nul");

    Text port = text_between(name, 0, LETTERS);
    Character number = text_decode(name, LETTERS);
    bool is_superscript = number.code == 0xB9 || number.code == 0xB2 || number.code == 0xB3;
    if (is_superscript || (number.code >= '1' && number.code <= '9'))
        return name.length == LETTERS + number.length && (is_named(port, "com") || is_named(port, "lpt"));
    return is_named(name, "conin$") || is_named(name, "conout$");
}

// Windows drops the dots and blanks at the end of a name, so that "a.exe." is "a.exe".
static Text without_loose_ends(Text name) {
    name = text_trim(name);
    while (name.length > 0) {
        Character last = text_last_character(name);
        if (last.code != '.' && !is_space(last.code)) break;
        name.length -= last.length;
    }
    return name;
}

static bool tidy_file_name(Run *run, char *bytes, size_t *length) {
    Text name = without_loose_ends((Text){bytes, *length});
    bool is_prefixed = name.length == 0 || is_device(name);
    if (name.bytes != bytes + is_prefixed) memmove(bytes + is_prefixed, name.bytes, name.length);
    if (is_prefixed) *bytes = '_';
    *length = is_prefixed + name.length;
    return *length <= LONGEST_FILE_NAME ||
           run_fail(run, ERROR_VALUE, "the name %s is longer than the %d bytes that a file system allows",
                    run_show_text(run, (Text){bytes, *length}).text, LONGEST_FILE_NAME);
}

// With either decimal mark: "-4.5", "+1.234,50", "-1e3".
static bool is_plain_number(Text text) {
    size_t end = is_among(text_at(text, 0), "+-");
    do {
        end += is_among(text_at(text, end), ".,");
        if (!is_digit(text_at(text, end))) return false;
        while (is_digit(text_at(text, end))) end++;
    } while (is_among(text_at(text, end), ".,"));
    return exponent_read(text, end, &(int64_t){0}) == text.length;
}

// Some spreadsheets skip blanks first, and some take the full-width signs too.
static bool is_formula(Text field) {
    enum { TO_FULL_WIDTH = 0xFEE0 };
    if (is_among(text_at(field, 0), "\t\r")) return true;
    field = text_trim(field);
    int32_t first = field.length > 0 ? text_decode(field, 0).code : 0;
    if (first > TO_FULL_WIDTH) first -= TO_FULL_WIDTH;
    return first < 0x80 && is_among((char)first, "=+-@") && !is_plain_number(field);
}

size_t escape_field(char *bytes, size_t length, bool wants_quotes) {
    bool is_guarded = is_formula((Text){bytes, length});
    size_t quotes = 0;
    for (size_t i = 0; i < length; i++) {
        quotes += bytes[i] == '"';
        wants_quotes |= is_among(bytes[i], "\"" FIELD_SEPARATORS);
    }
    // It is written from its end, so that no byte is overwritten before it has moved.
    size_t total = length + quotes + is_guarded + 2 * (size_t)wants_quotes;
    size_t to = total;
    if (wants_quotes) bytes[--to] = '"';
    while (length > 0) {
        char byte = bytes[--length];
        bytes[--to] = byte;
        if (byte == '"') bytes[--to] = byte;
    }
    if (is_guarded) bytes[--to] = '\'';
    if (wants_quotes) bytes[--to] = '"';
    return total;
}

bool escape_part(Run *run, Escape escape, char *bytes, size_t *length) {
    Text part = {bytes, *length};
    switch (escape) {
    case ESCAPE_URL:
        return (!text_equal_short(part, text_of(".")) && !text_equal_short(part, text_of(".."))) ||
               run_fail(run, ERROR_VALUE, "%s would change the level of the URL's path", run_show_text(run, part).text);
    case ESCAPE_JSON:
        return require_json_value(run, part);
    case ESCAPE_CSV:
        *length = escape_field(bytes, *length, false);
        return true;
    default:
        return tidy_file_name(run, bytes, length);
    }
}
