// Escaping each value is not enough, since values also combine with their neighbours. With "path", the pieces "/in/",
// ".", "." and "/a" are harmless only apart. So the result is read in parts as it is written: file names, a URL's
// segments, JSON's numbers or CSV's fields. Each part that has a value in it is put through escape_part.
#include "operations/escaping_join.h"

#include "operations/escaping.h"
#include "operations/strings.h"

// The result so far. Its last part, from `part` on, is still being written.
typedef struct Output {
    Run *run;
    Escape escape;
    char *start;
    char *part;
    char *end;
    const Piece *value;  // the last one in this part, or NULL
    const Piece *nested; // the template that this part has come from so far, or NULL
    bool has_parts;      // false after a URL's path
    // Of a CSV field.
    bool opens_with_quote;
    bool is_in_quotes;
    // The first value that has left a URL with no more than its opening slashes, and where it ends.
    const Piece *gap;
    size_t gap_offset;
} Output;

static Text written(const Output *output, const char *from) { return (Text){from, (size_t)(output->end - from)}; }

static bool is_slash(char byte) { return byte == '/' || byte == '\\'; }

// ---- Parts

// The text of a field that the template has put in quotes: "a""b" gives a"b.
static size_t unquote_field(char *bytes, size_t length) {
    size_t kept = 0;
    for (size_t i = 1; i < length; i++) {
        if (bytes[i] == '"' && ++i == length) break;
        bytes[kept++] = bytes[i];
    }
    return kept;
}

static bool close_part(Output *output) {
    if (!output->value) return true;
    size_t length = written(output, output->part).length;
    output->run->span = output->value->span;
    if (output->opens_with_quote) {
        length = escape_field(output->part, unquote_field(output->part, length), true);
    } else if (!escape_part(output->run, output->escape, output->part, &length)) {
        return false;
    }
    output->end = output->part + length;
    return true;
}

static inline bool ends_part(const Output *output, char byte) {
    switch (output->escape) {
    case ESCAPE_PATH:
        // After a drive, "D:.." climbs as "D:\.." does.
        return is_slash(byte) || (byte == ':' && output->end == output->start + 1);
    case ESCAPE_URL:
        return is_slash(byte) || byte == '?' || byte == '#';
    case ESCAPE_JSON:
        return !is_ascii_letter(byte) && !is_digit(byte) && !is_among(byte, "+-.");
    default:
        return !output->is_in_quotes && is_among(byte, FIELD_SEPARATORS);
    }
}

// ---- Writing

// How much of the text can simply be copied. Of JSON's, only the last word could yet come to touch a value.
static size_t plain_length(const Output *output, Text text) {
    if (!output->has_parts) return text.length;
    if (output->escape != ESCAPE_JSON || output->value || output->nested) return 0;
    while (text.length > 0 && !ends_part(output, text.bytes[--text.length])) continue;
    return text.length;
}

static bool write_unescaped(Output *output, Text text) {
    size_t plain = plain_length(output, text);
    output->end = (char *)memcpy(output->end, text.bytes, plain) + plain;
    for (size_t i = plain; i < text.length; i++) {
        char byte = text.bytes[i];
        if (output->has_parts && ends_part(output, byte)) {
            if (!close_part(output)) return false;
            output->part = output->end + 1;
            output->value = output->nested = NULL;
            output->opens_with_quote = false;
            output->has_parts = output->escape != ESCAPE_URL || is_slash(byte);
        } else if (UNLIKELY(output->nested)) {
            output->value = output->nested;
        }
        if (UNLIKELY(byte == '"') && output->escape == ESCAPE_CSV) {
            output->opens_with_quote |= output->end == output->part;
            output->is_in_quotes = output->opens_with_quote && !output->is_in_quotes;
        }
        *output->end++ = byte;
    }
    return true;
}

static void write_value(Output *output, const Piece *piece, Text text) {
    if (UNLIKELY(output->opens_with_quote)) {
        for (size_t i = 0; i < text.length; i++) {
            if (text.bytes[i] == '"') *output->end++ = '"';
            *output->end++ = text.bytes[i];
        }
    } else {
        output->end = (char *)memcpy(output->end, text.bytes, text.length) + text.length;
    }
    if (output->has_parts && piece->escape != ESCAPE_JSON) output->value = piece;
}

// The other template has seen to its own parts. One that it shares with a neighbour counts as having a value in it.
static bool write_nested(Output *output, const Piece *piece, Text text) {
    if (output->has_parts && output->end > output->part) output->nested = piece;
    if (!write_unescaped(output, text)) return false;
    if (output->has_parts) output->nested = piece;
    return true;
}

// A blank value before ".pdf" would leave a hidden file with no extension.
static void fill_blank_name(Output *output, Text next) {
    if (output->escape != ESCAPE_PATH || !output->value || text_at(next, 0) != '.') return;
    Text name = written(output, output->part);
    if (name.length <= LONGEST_FILE_NAME && text_trim(name).length == 0) *output->end++ = '_';
}

// What follows two opening slashes is a host, so "/~A::x~/~A::y~" with a blank x would lead to the site that y names.
static void note_gap(Output *output, const Piece *piece) {
    Text url = written(output, output->start);
    bool is_bare = url.length == 0 || (url.length <= 2 && is_slash(url.bytes[0]) && is_slash(output->end[-1])) ||
                   text_equal_ignoring_ascii_case(url, text_of("http://")) ||
                   text_equal_ignoring_ascii_case(url, text_of("https://"));
    if (!is_bare || output->gap) return;
    output->gap = piece;
    output->gap_offset = url.length;
}

static bool refuse_gap(const Output *output) {
    Text rest = text_from(written(output, output->start), output->gap_offset);
    if (!is_slash(text_at(rest, 0)) || (output->gap_offset == 0 && !is_slash(text_at(rest, 1)))) return true;
    output->run->span = output->gap->span;
    return run_fail(output->run, ERROR_VALUE, "this is blank, so that what follows would become the URL's host");
}

// ---- The join

// A tag that the option missing = "keep" has left as it was written is no value.
static bool is_value(const Piece *piece, const Value *value) {
    return piece->escape != ESCAPE_NONE && !(value->marks & MARK_VERBATIM);
}

static bool is_nested(const Piece *piece, const Value *value) {
    return piece->nests != ESCAPE_NONE && (value->marks & MARKS_ESCAPED) == escape_marks(piece->nests);
}

static bool write_piece(Output *output, const Piece *piece, const Value *value) {
    fill_blank_name(output, value->text);
    if (!is_value(piece, value)) return write_unescaped(output, value->text);
    // A field's quotes mean nothing in the middle of another field.
    if (is_nested(piece, value) && (output->escape != ESCAPE_CSV || output->end == output->part)) {
        if (!write_nested(output, piece, value->text)) return false;
    } else {
        write_value(output, piece, value->text);
    }
    if (output->escape == ESCAPE_URL) note_gap(output, piece);
    return true;
}

// Escapes the values in place, and adds up the room that the result may need.
static bool escape_values(Run *run, const Pieces *pieces, Value *values, size_t count, uint64_t *room) {
    Span whole = run->span;
    for (size_t i = 0; i < count; i++) {
        const Piece *piece = &pieces->items[i];
        // A field is escaped only as a whole.
        if (is_value(piece, &values[i]) && !is_nested(piece, &values[i]) && piece->escape != ESCAPE_CSV) {
            run->span = piece->span;
            if (!string_escape(run, piece->escape, &values[i])) return false;
            values[i].marks = 0;
        }
        if (!run_charge_decoding(run, values[i].text.length)) return false;
        *room += escape_part_room(pieces->escape, values[i].text.length);
    }
    run->span = whole;
    return true;
}

static bool join(Call *call) {
    size_t count = call->count - 1;
    const Pieces *pieces = (const Pieces *)call->operands[count].prepared;
    Escape escape = pieces->escape;
    uint64_t room = 0;
    char *bytes =
        escape_values(call->run, pieces, call->operands, count, &room) ? run_allocate(call->run, room, 1) : NULL;
    if (!bytes) return false;

    bool has_parts = escape_has_parts(escape) || escape == ESCAPE_JSON || escape == ESCAPE_CSV;
    Output output = {call->run, escape, bytes, bytes, bytes, .has_parts = has_parts};
    for (size_t i = 0; i < count; i++) {
        if (!write_piece(&output, &pieces->items[i], &call->operands[i])) return false;
    }
    return close_part(&output) && (!output.gap || refuse_gap(&output)) &&
           answer(call, (Value){KIND_STRING, pieces->marks, .text = written(&output, bytes)});
}

const Operator join_escaped = {.rows = ROWS({{KIND_STRING | KIND_PREPARED}, KIND_STRING, .run = join}),
                               .keeps_escape = true};
