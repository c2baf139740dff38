#include "operations/escaped_join.h"

#include "operations/string_operations.h"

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
    const Piece *pieces = (const Piece *)values[count].text.bytes;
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
    Escape escape = run->options->escape;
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

const Operator join_escaped = {.rows = ROWS({{KIND_STRING}, KIND_STRING, .run = join})};
