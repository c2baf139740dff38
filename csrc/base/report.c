#include "base/report.h"

// In bytes before the caret, and in characters for the whole line.
enum { LONGEST_LEAD = 60, LONGEST_LINE = 96 };

_Static_assert((LONGEST_CHARACTER + 2) * LONGEST_LINE + 32 <= EXCERPT_SIZE, "a line and its caret must fit");

Position position_at_start(Text source) {
    Text mark = text_of("\xEF\xBB\xBF");
    size_t offset = text_starts_with(source, mark) ? mark.length : 0;
    return (Position){source, offset, 1, 1, offset};
}

void position_move(Position *position, size_t offset) {
    if (offset < position->offset) *position = position_at_start(position->source);
    while (position->offset < offset) {
        Character character = text_decode(position->source, position->offset);
        position->offset += character.length;
        position->column++;
        if (character.code == '\r' && text_at(position->source, position->offset) == '\n') position->offset++;
        if (is_line_end(character.code)) {
            position->line++;
            position->column = 1;
            position->line_offset = position->offset;
        }
    }
}

static void append(Excerpt *excerpt, Text text) {
    memcpy(excerpt->text + excerpt->length, text.bytes, text.length);
    excerpt->length += text.length;
}

static void repeat(Excerpt *excerpt, char byte, size_t count) {
    memset(excerpt->text + excerpt->length, byte, count);
    excerpt->length += count;
}

Glyph glyph_at(Text text, size_t offset) {
    Character character = text_decode(text, offset);
    size_t end = offset + character.length;
    if (is_space(character.code)) return (Glyph){text_of(" "), 1, end};
    if (is_unprintable(character.code)) return (Glyph){text_of("\uFFFD"), 1, end};
    return (Glyph){text_between(text, offset, end), (size_t)character_width(character.code), end};
}

static size_t first_offset_shown(const Position *position) {
    if (position->offset - position->line_offset <= LONGEST_LEAD) return position->line_offset;
    size_t offset = position->offset - LONGEST_LEAD * 2 / 3;
    while (offset < position->offset && (position->source.bytes[offset] & 0xC0) == 0x80) offset++;
    return offset;
}

void excerpt_draw(Excerpt *excerpt, const Position *position, size_t end) {
    Text source = position->source;
    size_t offset = first_offset_shown(position);
    excerpt->length = 0;
    append(excerpt, text_of(offset > position->line_offset ? "  ..." : "  "));

    size_t indent = excerpt->length;
    size_t underlined = 0;
    for (size_t shown = 0; offset < source.length && !is_line_end(source.bytes[offset]); shown++) {
        if (shown == LONGEST_LINE) {
            append(excerpt, text_of("..."));
            break;
        }
        Glyph glyph = glyph_at(source, offset);
        append(excerpt, glyph.shown);
        if (offset < position->offset) {
            indent += glyph.width;
        } else if (offset < end) {
            underlined += glyph.width;
        }
        offset = glyph.end;
    }
    append(excerpt, text_of("\n"));
    repeat(excerpt, ' ', indent);
    append(excerpt, text_of("^"));
    repeat(excerpt, '~', underlined > 0 ? underlined - 1 : 0);
}
