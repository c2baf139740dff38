// The forms that give names: LET, EXCEPTION, and TRY with its traps.
#ifndef EXPR_DIALECTS_NEON_DECLARATIONS_H
#define EXPR_DIALECTS_NEON_DECLARATIONS_H

#include "syntax/parser.h"

// The parser's `state`.
typedef struct Scope {
    NameMap exceptions;
    // The parser's depth while it is in a LET's expression and in no bracket; otherwise NO_LET.
    uint32_t let_depth;
} Scope;

#define NO_LET UINT32_MAX

// The declarations, and then the expression.
Node *neon_parse_source(Parser *parser);

// From TRY, inside its brackets.
Node *neon_parse_try(Parser *parser);

// A type, as the hidden constant that holds its code; see dialects/neon/typing.h.
Node *neon_parse_type(Parser *parser);

// Whether the current token, a bracket, opens a line and so ends the LET before it.
bool neon_ends_let(const Parser *parser);

#endif
