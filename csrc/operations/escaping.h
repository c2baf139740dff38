// Keeps a value one value in a path, a URL, HTML, JSON, a command line, a header or CSV.
#ifndef EXPR_OPERATIONS_ESCAPING_H
#define EXPR_OPERATIONS_ESCAPING_H

#include "value/operator.h"

#define ESCAPE_NAMES "'path', 'url', 'html', 'json', 'shell', 'line' or 'csv'"
#define FIELD_SEPARATORS ",;\t\r\n"

enum { LONGEST_FILE_NAME = 255 };

// ESCAPE_NONE for any other name.
Escape escape_named(Text name);

// Escapes the characters of a string, in place.
bool string_escape(Run *run, Escape escape, Value *string);

// For a language whose own function differs from an escape in a few characters. It is given what usually stands for a
// character, and gives what shall. NULL is the character itself.
typedef const char *(*Amendment)(int32_t code, const char *usual);

// Appends the characters of `text` to `escaped`, with no quotes around them, and refuses none.
bool string_escape_amended(Run *run, Escape escape, Amendment amend, Text text, Value *escaped);

// Whether a value that stands alone must go through escape_part as well as through string_escape.
static inline bool escape_has_parts(Escape escape) { return escape == ESCAPE_PATH || escape == ESCAPE_URL; }

// Applies the rule for one part of a result, in place, whatever values that part is made of: a file name, a segment of
// a URL's path, a word outside JSON's quotes or a field of CSV. The name " Con.pdf" becomes "_Con.pdf", and ".." "_".
bool escape_part(Run *run, Escape escape, char *bytes, size_t *length);

// The same for a field, which may be wanted in quotes even if it needs none. Returns its length.
size_t escape_field(char *bytes, size_t length, bool wants_quotes);

// The room that those two need.
static inline uint64_t escape_part_room(Escape escape, uint64_t length) {
    return escape == ESCAPE_CSV ? 2 * length + sizeof "\"'\"" : length + 1;
}

#endif
