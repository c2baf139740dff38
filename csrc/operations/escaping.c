#include "operations/escaping.h"

#include "base/number_text.h"
#include "operations/strings.h"
#include "operations/unicode.h"

enum { LONGEST_FILE_NAME = 255, LONGEST_REPLACEMENT = 3 * LONGEST_CHARACTER };

Escape escape_named(Text name) {
    static const char *const names[] = {"path", "url", "html", "json", "shell", "line"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (text_equal(name, text_of(names[i]))) return (Escape)(ESCAPE_PATH + i);
    }
    return ESCAPE_NONE;
}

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

// What stands for a character, perhaps written in `room`; NULL if it stays.
static const char *replacement(Escape escape, Text character, int32_t code, char *room) {
    switch (escape) {
    case ESCAPE_PATH:
        return is_control(code) || code >= STRAY_BYTE || (code < 0x80 && strchr("/\\:*?\"<>|", code)) ? "_" : NULL;
    case ESCAPE_URL:
        return percent_encoding(character, room);
    case ESCAPE_HTML:
        return html_entity(code);
    case ESCAPE_JSON:
        return json_escape(code, room);
    case ESCAPE_SHELL:
        return code == '\'' ? "'\\''" : NULL;
    default:
        return is_control(code) ? " " : NULL;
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
           run_fail(run, ERROR_VALUE, "%s is no JSON number, Boolean or null; put the tag inside quotes for a string",
                    run_show_text(run, text).text);
}

OUT_OF_LINE static bool escape_slowly(Run *run, Escape escape, Value *string) {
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
    bool stays = escape != ESCAPE_SHELL && escape != ESCAPE_JSON_VALUE;
    for (size_t i = 0; stays && i < text.length; i++) stays = is_unreserved(text.bytes[i]);
    return stays || escape_slowly(run, escape, string);
}

bool string_escape_amended(Run *run, Escape escape, Amendment amend, Text text, Value *escaped) {
    return run_charge_decoding(run, text.length) && append_escaped(run, escape, amend, text, escaped);
}

// Windows takes these for devices, whatever follows a dot.
static bool is_device(Text name) {
    enum { LETTERS = 3 };
    static const char *const devices[] = {"con", "prn", "aux", "nul"};
    static const char *const ports[] = {"com", "lpt"};
    bool is_port = text_at(name, LETTERS) >= '1' && text_at(name, LETTERS) <= '9';
    size_t end = LETTERS + is_port;
    while (text_at(name, end) == ' ') end++;
    if (end > name.length || (end < name.length && name.bytes[end] != '.')) return false;
    for (size_t i = 0; i < (is_port ? COUNT_OF(ports) : COUNT_OF(devices)); i++) {
        if (text_equal_ignoring_ascii_case(text_between(name, 0, LETTERS), text_of(is_port ? ports[i] : devices[i])))
            return true;
    }
    return false;
}

static bool has_only_dots_and_blanks(Text name) {
    while (name.length > 0) {
        Character first = text_decode(name, 0);
        if (first.code != '.' && !is_space(first.code)) return false;
        name = text_from(name, first.length);
    }
    return true;
}

bool escape_part(Run *run, Escape escape, char *bytes, size_t *length) {
    Text part = {bytes, *length};
    if (escape == ESCAPE_URL) {
        return (!text_equal_short(part, text_of(".")) && !text_equal_short(part, text_of(".."))) ||
               run_fail(run, ERROR_VALUE, "%s would change the level of the URL's path", run_show_text(run, part).text);
    }
    Text name = has_only_dots_and_blanks(part) ? text_between(part, 0, 0) : text_trim(part);
    bool is_prefixed = name.length == 0 || is_device(name);
    if (name.bytes != bytes + is_prefixed) memmove(bytes + is_prefixed, name.bytes, name.length);
    if (is_prefixed) *bytes = '_';
    *length = is_prefixed + name.length;
    return *length <= LONGEST_FILE_NAME ||
           run_fail(run, ERROR_VALUE, "the name %s is longer than the %d bytes that a file system allows",
                    run_show_text(run, (Text){bytes, *length}).text, LONGEST_FILE_NAME);
}

// ---- Joining the pieces of a template

typedef struct Pieces {
    Prepared prepared;
    Escape escape;
    Piece items[];
} Pieces;

Value pieces_prepare(Arena *arena, Escape escape, const Piece *pieces, size_t count) {
    static const PreparedType type = {.noun = "a template's pieces"};
    Pieces head = {{&type, offsetof(Pieces, items) + count * sizeof *pieces}, escape};
    Pieces *whole = memcpy(arena_allocate(arena, head.prepared.size), &head, offsetof(Pieces, items));
    memcpy(whole->items, pieces, count * sizeof *pieces);
    return value_prepared(&whole->prepared);
}

// The result so far. Its last part, from `part` on, is a file name or a URL's segment that is still being written.
typedef struct Output {
    Run *run;
    Escape escape;
    char *start;
    char *part;
    char *end;
    const Piece *tag; // the last one that was escaped into this part, or NULL
    bool has_parts;   // false after a URL's path
} Output;

static bool close_part(Output *output) {
    if (!output->tag) return true;
    size_t length = (size_t)(output->end - output->part);
    output->run->span = output->tag->span;
    output->tag = NULL;
    if (!escape_part(output->run, output->escape, output->part, &length)) return false;
    output->end = output->part + length;
    return true;
}

static inline bool ends_part(const Output *output, char byte) {
    if (byte == '/' || byte == '\\') return true;
    // After a drive, "D:.." climbs as "D:\.." does.
    if (output->escape == ESCAPE_PATH) return byte == ':' && output->end == output->start + 1;
    return byte == '?' || byte == '#';
}

static bool write_unescaped(Output *output, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.bytes[i];
        if (output->has_parts && ends_part(output, byte)) {
            if (!close_part(output)) return false;
            output->part = output->end + 1;
            output->has_parts = byte != '?' && byte != '#';
        }
        *output->end++ = byte;
    }
    return true;
}

// A tag that the option missing = "keep" has left as it was written is no value.
static bool is_escaped(const Piece *piece, const Value *value) {
    return piece->escape != ESCAPE_NONE && !(value->marks & MARK_VERBATIM);
}

// With "path", the pieces "/in/", ".", "." and "/a" give "/in/_/a": the two tags are harmless only apart.
static bool join(Call *call) {
    Run *run = call->run;
    size_t count = call->count - 1;
    Value *values = call->operands;
    const Piece *pieces = ((const Pieces *)values[count].prepared)->items;
    Escape escape = ((const Pieces *)values[count].prepared)->escape;
    Span whole = run->span;
    uint64_t room = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_escaped(&pieces[i], &values[i])) {
            run->span = pieces[i].span;
            if (!string_escape(run, pieces[i].escape, &values[i])) return false;
        }
        if (!run_charge_decoding(run, values[i].text.length)) return false;
        room += values[i].text.length + 1;
    }

    run->span = whole;
    char *bytes = run_allocate(run, room, 1);
    if (!bytes) return false;
    Output output = {run, escape, bytes, bytes, bytes, NULL, escape_has_parts(escape)};
    for (size_t i = 0; i < count; i++) {
        Text text = values[i].text;
        if (is_escaped(&pieces[i], &values[i])) {
            output.end = (char *)memcpy(output.end, text.bytes, text.length) + text.length;
            if (output.has_parts) output.tag = &pieces[i];
        } else if (!write_unescaped(&output, text)) {
            return false;
        }
    }
    return close_part(&output) && answer_text(call, (Text){bytes, (size_t)(output.end - bytes)});
}

const Operator join_escaped = {.rows = ROWS({{KIND_STRING | KIND_PREPARED}, KIND_STRING, .run = join})};
