// Reads the fixed text of a JSON or a shell template, to tell how each value must be escaped where it stands.
//
// It reads an outline of the template, in which each value is one HOLE. A shell's grammar is too large to follow, so
// only what dash and bash are known to read alike is passed over, and no value may come after anything else.
#ifndef EXPR_SYNTAX_QUOTING_H
#define EXPR_SYNTAX_QUOTING_H

#include "operations/escaping_join.h"

enum { HOLE = '\0' };

// Set the first two fields, and leave the rest zero.
typedef struct Quoting {
    Escape escape;
    Text outline;
    size_t offset;
    bool is_in_string; // of JSON
    // Of a shell's.
    uint32_t depth;
    bool is_in_word;      // so that a # starts no comment
    bool is_in_test;      // between [[ and ]]
    bool has_number_test; // there is an -eq or its like, which runs its operands as arithmetic
    bool awaits_document; // a here-document starts on the next line
} Quoting;

// Moves past the next hole, and sets the piece's `escape` and `nests`. If no escape would be safe there, it returns
// false, with words that follow "a value cannot be escaped".
bool quoting_place(Quoting *quoting, Piece *piece, Phrase *refusal);

// Whether the result can stand in another template without changing how the rest of that one is read. The outline
// must end in one more hole, which is the only one left.
bool quoting_can_nest(Quoting *quoting);

#endif
