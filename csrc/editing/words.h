// The formatter's first half: a source as words, each with what may stand before it.
#ifndef EXPR_EDITING_WORDS_H
#define EXPR_EDITING_WORDS_H

#include "editing/lexemes.h"
#include "syntax/diagnostics.h"

// How readily a line breaks before a word: the lowest ranks break first. Between these, a rank is RANKS_PER_DEPTH for
// each bracket around the word, plus one of the ranks that follow.
#define RANK_START 0U // of the source, or of what follows a declaration
#define RANK_LAST_RESORT (UINT32_MAX - 1)
#define RANK_NEVER UINT32_MAX
enum { RANK_AFTER_COMMA = 1, RANK_CLAUSE, RANKS_PER_DEPTH = 512 }; // an operator has RANK_CLAUSE + its precedence

// One lexeme; or all those of one literal, or of one name whose blanks matter.
typedef struct Word {
    uint32_t first; // its first lexeme; it ends where the next word starts
    uint32_t rank;
    bool is_comment : 1;
    bool is_line_comment : 1;
    bool is_spaced : 1;   // from the word before, if that is on the same line
    bool starts_line : 1; // however short the line before is
    bool is_in_type : 1;  // and not its first word
    bool follows_type : 1;
    bool follows_declaration : 1;
} Word;

// After the last word stands one more, which has no lexemes, and starts a line.
typedef struct Words {
    Text source;
    const Dialect *dialect;
    Lexemes lexemes;
    Word *items;
    uint32_t count;
} Words;

// For a source that has been parsed, and has left these notes.
Words words_of(Text source, const Notes *notes, const Options *options, Arena *arena);

#endif
