// String literals, and the tags in a source.
#ifndef EXPR_SYNTAX_STRINGS_H
#define EXPR_SYNTAX_STRINGS_H

#include "syntax/parser.h"

// ---- String literals, in the style that the dialect describes.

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

// ---- Tags

// A node that reads the tag at `span`.
Node *node_tag(Parser *parser, Span span, const Reading *reading);

// The `parse_substitution` hook for strings that hold tags.
Node *parse_quoted_tag(Parser *parser, size_t start, size_t *end);

// In a string or a template, a tag that lacks a colon or a tilde is legal plain text, and surely a mistake. Warns if
// the tilde at this offset is part of one.
void warn_of_broken_tag(Parser *parser, size_t tilde);

// The whole source as a FORM_PASTE; NULL if it has no tags, and so can be parsed at once.
Node *parse_tags_to_paste(Parser *parser);

// ---- Templates: text with tags and {{ expressions }} in it. See template.c.

// The first tag from `start` on, or the first "{{" if the options allow expressions. It is empty, and at the end of the
// source, if there is neither.
Span template_find_value(Text source, size_t start, const Options *options);

// Whether the current token starts a "}}". What follows that is text again, so the lexer must not move past it.
bool template_is_at_closing(const Parser *parser);

// The whole source, as text with its tags and expressions replaced.
Node *parse_template(Parser *parser);

#endif
