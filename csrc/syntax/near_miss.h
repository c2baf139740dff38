// Guesses why a source does not parse, when the cause is a habit from somewhere else.
#ifndef EXPR_SYNTAX_NEAR_MISS_H
#define EXPR_SYNTAX_NEAR_MISS_H

#include "syntax/lexer.h"

// How the dialect, or else the library, writes something; NULL if neither can.
const char *spelling_of(const Dialect *dialect, Meaning meaning);

bool looks_like_utf16(Text source);

// Given that the current token was unexpected: true, with `error` filled in, if a number as prose writes it, a keyword
// in the wrong case or another language's operator stands there.
bool find_near_miss(const Lexer *lexer, Error *error);

#endif
