// Guesses at what an author meant, for a better message.
#ifndef EXPR_SYNTAX_MISTAKES_H
#define EXPR_SYNTAX_MISTAKES_H

#include "syntax/lexer.h"

// ---- Guesses why a source does not parse, when the cause is a habit from somewhere else

// How the dialect, or else the library, writes something; NULL if neither can.
const char *spelling_of(const Dialect *dialect, Meaning meaning);

bool looks_like_utf16(Text source);

// Given that the current token was unexpected: true, with `error` filled in, if a number as prose writes it, a keyword
// in the wrong case or another language's operator stands there.
bool find_near_miss(const Lexer *lexer, Error *error);

// ---- Numbers that are written as in prose, with their digits in groups: 1,250,000.50 or 1.000,50 or 1 000

// Given that the current token was unexpected: true, with `error` filled in, if it is a part of such a number.
bool find_digit_groups(const Lexer *lexer, Error *error);

// How sure one must be that a comma between two items of a list was meant to group digits.
typedef enum GroupEvidence {
    GROUPS_IF_PADDED,  // a group opens with 0, as in 1,050
    GROUPS_IF_TIGHTER, // that, or a space follows another of the list's commas, as in 1,250, 2,500
    GROUPS_IF_POSSIBLE,
} GroupEvidence;

// Looks for such a comma between the operands of `list`. `error` then says what it does, and what to write.
bool find_split_number(Text source, const Node *list, GroupEvidence evidence, Error *error);

// Warns of one, if warnings are wanted.
void warn_of_split_number(const Lexer *lexer, const Node *list, GroupEvidence evidence);

#endif
