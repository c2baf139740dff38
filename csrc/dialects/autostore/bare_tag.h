// Tags that stand outside a string. The vendor would paste their text into the source; here it is read as the one
// constant that it spells, or else as a string, and so never as syntax.
#ifndef EXPR_DIALECTS_AUTOSTORE_BARE_TAG_H
#define EXPR_DIALECTS_AUTOSTORE_BARE_TAG_H

#include "syntax/parser.h"

// Parses a bare tag, or a run of tags and digits that touch.
Node *parse_bare_tags(Parser *parser);

bool node_is_bare_tag(const Node *node);

// Lets a bare tag be blank: it is then a KIND_ABSENT. Otherwise that is an error.
void bare_tag_allow_blank(Node *node);

#endif
