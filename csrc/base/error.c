#include "base/error.h"

#include <stdio.h>

enum { LONGEST_QUOTATION = 56, LONGEST_PLAIN_TEXT = 96 };

const char *error_kind_name(ErrorKind kind) {
    static const char *const names[] = {"syntax", "name", "type", "value", "limit", "host", "exception", "undecided"};
    return names[__builtin_ctz(kind)];
}

void error_format(Error *error, ErrorKind kind, Span span, const char *format, va_list arguments) {
    error->kind = kind;
    error->span = span;
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
}

bool error_set(Error *error, ErrorKind kind, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error_format(error, kind, span, format, arguments);
    va_end(arguments);
    return false;
}

void error_append(Error *error, const char *format, ...) {
    size_t used = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}

Phrase phrase_format(const char *format, ...) {
    Phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

static Phrase escape(int32_t code) {
    if (code == '\n') return (Phrase){"\\n"};
    if (code == '\r') return (Phrase){"\\r"};
    if (code == '\t') return (Phrase){"\\t"};
    if (code < 0x80 || code >= STRAY_BYTE) return phrase_format("\\x%02X", (unsigned)code & 0xFF);
    return phrase_format(code > 0xFFFF ? "\\U%08X" : "\\u%04X", (unsigned)code);
}

static Phrase shorten(Text text, size_t room) {
    Phrase phrase = {{0}};
    size_t used = 0;
    int32_t previous = ' ';
    for (size_t offset = 0; offset < text.length;) {
        Character character = text_decode(text, offset);
        Text shown = text_between(text, offset, offset + character.length);
        Phrase escaped;
        if (is_unprintable(character.code) || is_deceptive(previous, character.code)) {
            escaped = escape(character.code);
            shown = text_of(escaped.text);
        }
        if (used + shown.length > room) return phrase_format("%s...", phrase.text);
        memcpy(phrase.text + used, shown.bytes, shown.length);
        used += shown.length;
        offset += character.length;
        previous = character.code;
    }
    return phrase;
}

Phrase phrase_plain(Text text) { return shorten(text, LONGEST_PLAIN_TEXT); }

Phrase phrase_quoted(Text text, char quote) {
    return phrase_format("%c%s%c", quote, shorten(text, LONGEST_QUOTATION).text, quote);
}

// ---- Report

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

// ---- Spelling

enum { LONGEST_NAME = 48, MOST_EDITS = 3 };

// Insertions, deletions, replacements and swaps of neighbours, ignoring case.
static size_t count_edits(Text a, Text b) {
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t j = 0; j <= b.length; j++) rows[0][j] = j;
    for (size_t i = 1; i <= a.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        char here = ascii_lower(a.bytes[i - 1]);
        row[0] = i;
        for (size_t j = 1; j <= b.length; j++) {
            char there = ascii_lower(b.bytes[j - 1]);
            row[j] = size_least(size_least(row[j - 1], above[j]) + 1, above[j - 1] + (here != there));
            if (i > 1 && j > 1 && here == ascii_lower(b.bytes[j - 2]) && there == ascii_lower(a.bytes[i - 2])) {
                row[j] = size_least(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return rows[a.length % 3][b.length];
}

Speller speller_for(Text wanted) {
    return (Speller){.wanted = wanted, .best_distance = size_least(wanted.length / 3, MOST_EDITS)};
}

bool speller_offer(Speller *speller, Text candidate) {
    Text wanted = speller->wanted;
    size_t longer = wanted.length > candidate.length ? wanted.length : candidate.length;
    bool may_be_near =
        longer <= LONGEST_NAME && longer - size_least(wanted.length, candidate.length) <= speller->best_distance;
    if (may_be_near && !text_equal(wanted, candidate)) {
        size_t distance = count_edits(wanted, candidate);
        if (distance <= speller->best_distance) {
            Phrase quoted = phrase_quoted(candidate, '\'');
            // Ties go to the alphabet, because a Lua table lists its keys in no fixed order.
            if (distance < speller->best_distance || !speller->best.text[0] ||
                strcmp(quoted.text, speller->best.text) < 0) {
                speller->best = quoted;
                speller->best_distance = distance;
            }
        }
    }
    return ++speller->offers < MOST_SPELLING_CANDIDATES;
}

Phrase speller_hint(const Speller *speller) {
    return speller->best.text[0] ? phrase_format("; did you mean %s?", speller->best.text) : speller->best;
}

static bool is_in_key(char byte) { return is_ascii_letter(byte) || is_digit(byte) || byte == '_' || byte == '-'; }

Phrase hint_or_hyphens(Phrase hint, Text source, Span word) {
    enum { LONGEST_KEY = 48 };
    if (hint.text[0] || !is_in_key(text_at(source, word.start))) return hint;
    size_t start = word.start;
    size_t end = word.end;
    while (start > 0 && end - start < LONGEST_KEY && is_in_key(source.bytes[start - 1])) start--;
    while (end - start < LONGEST_KEY && is_in_key(text_at(source, end))) end++;
    if (start == 0 || source.bytes[start - 1] != '.' || end - start >= LONGEST_KEY) return hint;
    Text key = text_between(source, start, end);
    const char *hyphen = memchr(key.bytes, '-', key.length - 1);
    if (!hyphen || !is_ascii_letter(hyphen[1])) return hint;
    return phrase_format("; a hyphen subtracts, so write such a key as [\"%.*s\"]", TEXT_ARGUMENTS(key));
}
