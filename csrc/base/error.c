#include "base/error.h"

#include <stdio.h>

enum { LONGEST_QUOTATION = 56, LONGEST_PLAIN_TEXT = 96 };

const char *error_kind_name(ErrorKind kind) {
    static const char *const names[] = {"syntax", "name", "type", "value", "limit", "host", "exception"};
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
