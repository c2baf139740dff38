// Guesses why a source does not parse, when the cause is a habit from somewhere else.
#ifndef EXPR_SYNTAX_NEAR_MISS_H
#define EXPR_SYNTAX_NEAR_MISS_H

#include "syntax/lexer.h"

bool looks_like_utf16(Text source);

// Given that the current token was unexpected: true, with `error` filled in, if a decimal comma or another language's
// operator stands there.
bool find_near_miss(const Lexer *lexer, Error *error);

#endif
