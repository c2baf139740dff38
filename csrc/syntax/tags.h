// Sources that are text with tags in it.
#ifndef EXPR_SYNTAX_TAGS_H
#define EXPR_SYNTAX_TAGS_H

#include "syntax/parser.h"

// A node that reads the tag at `span`.
Node *node_tag(Parser *parser, Span span, const Reading *reading);

// The `parse_substitution` hook for strings that hold tags.
Node *parse_quoted_tag(Parser *parser, size_t start, size_t *end);

// The whole source, as text with its tags replaced.
Node *parse_template(Parser *parser);

// The whole source as a FORM_PASTE; NULL if it has no tags, and so can be parsed at once.
Node *parse_tags_to_paste(Parser *parser);

#endif
