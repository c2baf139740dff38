// Tags in a source.
#ifndef EXPR_SYNTAX_TAGS_H
#define EXPR_SYNTAX_TAGS_H

#include "syntax/parser.h"

// A node that reads the tag at `span`.
Node *node_tag(Parser *parser, Span span, const Reading *reading);

// The `parse_substitution` hook for strings that hold tags.
Node *parse_quoted_tag(Parser *parser, size_t start, size_t *end);

// In a string or a template, a tag that lacks a colon or a tilde is legal plain text, and surely a mistake. Warns if
// the tilde at this offset is part of one.
void warn_of_broken_tag(Parser *parser, size_t tilde);

// The whole source as a FORM_PASTE; NULL if it has no tags, and so can be parsed at once.
Node *parse_tags_to_paste(Parser *parser);

#endif
