// Tags that stand outside a string. The vendor would paste their text into the source; here it is read as the one
// constant that it spells, or else as a string, and so never as syntax.
#ifndef EXPR_DIALECTS_AUTOSTORE_BARE_TAGS_H
#define EXPR_DIALECTS_AUTOSTORE_BARE_TAGS_H

#include "syntax/parser.h"

// Parses a bare tag, or a run of tags and digits that touch.
Node *parse_bare_tags(Parser *parser);

bool node_is_bare_tag(const Node *node);

// Lets a bare tag be blank: it is then a KIND_ABSENT. Otherwise that is an error; and so it stays for a declared tag
// where a blank `misleads`.
void bare_tag_allow_blank(Node *node, bool misleads);

// Whether the option `types` declares the tag, or any of a run. For a node that has been checked.
bool bare_tag_is_declared(const Node *node);

// Fails if two strings are both amounts that bare tags hold, which as text would be ordered or joined wrongly.
bool refuse_amounts(Call *call);

// The `blame` hook: shows the text of the bare tags among the operands, and the mend.
void blame_bare_tags(Run *run, const Value *operands, size_t count);

#endif
