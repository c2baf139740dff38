// Follows the quotes in the fixed text of a JSON or a shell template, to tell what a tag stands in.
#ifndef EXPR_SYNTAX_QUOTING_H
#define EXPR_SYNTAX_QUOTING_H

#include "value/options.h"

enum { DEEPEST_QUOTING = 32 };

// A zeroed one is at the start of a template.
typedef struct Quoting {
    char open[DEEPEST_QUOTING]; // what has been opened and not closed, each by the character that stands for it
    size_t depth;
    char previous;        // the last character; an underscore stands for a tag, and for one that was escaped
    bool awaits_document; // a shell's here-document starts on the next line
} Quoting;

void quoting_follow(Quoting *quoting, Escape escape, Text text);

// How a tag is escaped here. `refusal` is set, to words that follow "a tag cannot be escaped", if no way would be safe.
Escape quoting_escape(const Quoting *quoting, Escape escape, const char **refusal);

// Moves past a tag.
static inline void quoting_pass_tag(Quoting *quoting) { quoting->previous = '_'; }

#endif
