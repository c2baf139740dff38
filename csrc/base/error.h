// The one error type, and the pieces that its messages are made of.
#ifndef EXPR_BASE_ERROR_H
#define EXPR_BASE_ERROR_H

#include <stdarg.h>

#include "base/attributes.h"
#include "base/text.h"

// Bits, so that a set of kinds is a mask.
typedef enum ErrorKind {
    ERROR_NONE = 0,
    ERROR_SYNTAX = 1 << 0,
    ERROR_NAME = 1 << 1,
    ERROR_TYPE = 1 << 2,
    ERROR_VALUE = 1 << 3,
    ERROR_LIMIT = 1 << 4,
    ERROR_HOST = 1 << 5,
    ERROR_EXCEPTION = 1 << 6,
    ERROR_UNDECIDED = 1 << 7, // a name of a book was asked for, and no rule gave it a value
    EVERY_ERROR = (1 << 8) - 1,
} ErrorKind;

// Byte offsets into a source, from 0; `end` is one past the last byte.
typedef struct Span {
    uint32_t start;
    uint32_t end;
} Span;

// Every variable part of a message is a Phrase, so a message never outgrows its buffer.
enum { PHRASE_SIZE = 112, MESSAGE_SIZE = 512 };

typedef struct Error {
    ErrorKind kind;
    Span span;
    char message[MESSAGE_SIZE];
} Error;

// A short C string that can be returned by value and passed straight to a message.
typedef struct Phrase {
    char text[PHRASE_SIZE];
} Phrase;

static inline Span span_of(size_t start, size_t end) { return (Span){(uint32_t)start, (uint32_t)end}; }
static inline Text span_text(Text source, Span span) { return text_between(source, span.start, span.end); }

// The name that the API gives to a kind.
const char *error_kind_name(ErrorKind kind);

void error_format(Error *error, ErrorKind kind, Span span, const char *format, va_list arguments);

// Fills in `error` and returns false, for the caller to return in turn.
COLD PRINTF_LIKE(4) bool error_set(Error *error, ErrorKind kind, Span span, const char *format, ...);

// Adds to the end of the message.
COLD PRINTF_LIKE(2) void error_append(Error *error, const char *format, ...);

PRINTF_LIKE(1) Phrase phrase_format(const char *format, ...);

// Someone else's text, made fit for a message: one line of valid UTF-8, cut short if it is long, with an escape
// for each character that the eye would miss.
Phrase phrase_plain(Text text);

// The same, between two `quote` characters.
Phrase phrase_quoted(Text text, char quote);

// ---- Lines, columns and the caret drawing. They are worked out only for an error that someone will see

// A place in a source. Lines and columns count from 1, and columns count characters.
typedef struct Position {
    Text source;
    size_t offset;
    size_t line;
    size_t column;
    size_t line_offset;
} Position;

enum { EXCERPT_SIZE = 640 };

// Two indented lines: the source around a span, and a caret under it.
typedef struct Excerpt {
    char text[EXCERPT_SIZE];
    size_t length;
} Excerpt;

// A character as a terminal is to show it: itself, or a stand-in for one that would upset the terminal.
typedef struct Glyph {
    Text shown;
    size_t width; // in columns
    size_t end;   // of the character
} Glyph;

Glyph glyph_at(Text text, size_t offset);

Position position_at_start(Text source);

// Locating many errors in order is one pass over the source; moving back starts it again.
void position_move(Position *position, size_t offset);

// Draws the span from `position` up to the offset `end`. A long line is cut down to the part around the caret.
void excerpt_draw(Excerpt *excerpt, const Position *position, size_t end);

// ---- Spelling
//
// Finds the known name that a misspelt one is nearest to.

// No more names than this are weighed, so that a hint never costs much.
enum { MOST_SPELLING_CANDIDATES = 2000 };

typedef struct Speller {
    Text wanted;
    Phrase best;
    size_t best_distance;
    size_t offers;
} Speller;

Speller speller_for(Text wanted);

// Weighs one known name; the speller keeps a copy if it is the best. False once it wants no more.
bool speller_offer(Speller *speller, Text candidate);

// "; did you mean 'name'?", or nothing if no name was near enough.
Phrase speller_hint(const Speller *speller);

// For a `word` of the source that names nothing: `hint` if it is not empty. Otherwise, if the word is a piece of a key
// with hyphens, as "x" and "api" are in header.x-api-key, how to write that key.
Phrase hint_or_hyphens(Phrase hint, Text source, Span word);

#endif
