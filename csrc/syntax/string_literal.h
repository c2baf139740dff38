// String literals, in the style that the dialect describes.
#ifndef EXPR_SYNTAX_STRING_LITERAL_H
#define EXPR_SYNTAX_STRING_LITERAL_H

#include "syntax/parser.h"

// The prefix hook for a double quote. A string ends on the line where it starts.
Node *parse_string(Parser *parser);

// The length of the quote that closes a string at `offset`, or 0. A typographic one closes only a string that one
// opened.
size_t closing_quote_length(Text source, size_t offset, bool is_typographic);

// What the byte after a backslash stands for, or -1.
int find_escape(Text escapes, char letter);

// For a `join_pieces` node: adds fixed text; and gives the simplest node that means the same as all its pieces,
// unless the parser is taking notes.
void add_text_piece(Parser *parser, Node *pieces, Text text);
Node *close_pieces(Parser *parser, Node *pieces, Span span);

#endif
