// Keeps a value one value in a path, a URL, HTML, JSON, a command line or a header.
#ifndef EXPR_OPERATIONS_ESCAPING_H
#define EXPR_OPERATIONS_ESCAPING_H

#include "value/operator.h"

#define ESCAPE_NAMES "'path', 'url', 'html', 'json', 'shell' or 'line'"

// ESCAPE_NONE for any other name.
Escape escape_named(Text name);

// Escapes the characters of a string, in place.
bool string_escape(Run *run, Escape escape, Value *string);

// For a language whose own function differs from an escape in a few characters. It is given what usually stands for a
// character, and gives what shall. NULL is the character itself.
typedef const char *(*Amendment)(int32_t code, const char *usual);

// Appends the characters of `text` to `escaped`, with no quotes around them, and refuses none.
bool string_escape_amended(Run *run, Escape escape, Amendment amend, Text text, Value *escaped);

// Whether the escape also has a rule for each part of the result, whatever values that part is made of.
static inline bool escape_has_parts(Escape escape) { return escape == ESCAPE_PATH || escape == ESCAPE_URL; }

// Applies that rule to a file name, or to a segment of a URL's path, that stands at `bytes`. There must be room for one
// more byte. The name " Con.pdf" becomes "_Con.pdf", and ".." becomes "_".
bool escape_part(Run *run, Escape escape, char *bytes, size_t *length);

// ---- Joining the pieces of a template

// How one piece goes into the result, and where it stands in the template.
typedef struct Piece {
    Escape escape; // ESCAPE_NONE for fixed text, and for a trusted tag
    Span span;
} Piece;

// The Pieces of a template that has this escape, as a prepared constant.
Value pieces_prepare(Arena *arena, Escape escape, const Piece *pieces, size_t count);

// Takes a string for each piece, and then that constant.
extern const Operator join_escaped;

#endif
