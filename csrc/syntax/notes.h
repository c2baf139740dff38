// What the parser notes for the editing tools. Its tree is shaped for evaluation, and the notes say what the author
// wrote. Nothing is noted unless Diagnostics.notes asks for it.
#ifndef EXPR_SYNTAX_NOTES_H
#define EXPR_SYNTAX_NOTES_H

#include "base/error.h"

// The kinds of node that `expr.parse` shows, and their names.
#define ROLES(X)                \
    X(CONSTANT, "constant")     \
    X(INPUT, "input")           \
    X(LOCAL, "local")           \
    X(OPERATOR, "operator")     \
    X(CHAIN, "chain")           \
    X(CALL, "call")             \
    X(METHOD, "call")           \
    X(MEMBER, "member")         \
    X(SUBSCRIPT, "subscript")   \
    X(SLICE, "slice")           \
    X(POSITION, "position")     \
    X(CHOICE, "choice")         \
    X(STRING, "string")         \
    X(TEMPLATE, "template")     \
    X(TOUCHING, "touching")     \
    X(ARRAY, "array")           \
    X(RANGE, "range")           \
    X(DICTIONARY, "dictionary") \
    X(TYPE, "type")             \
    X(LET, "let")               \
    X(TRY, "try")               \
    X(TRAP, "trap")             \
    X(EXCEPTION, "exception")   \
    X(STATEMENT, "statement")

#define ROLE_CONSTANT_FOR(name, text) ROLE_##name,

typedef enum Role {
    ROLE_NONE,
    ROLE_WRITTEN, // the author wrote it, though it is hidden; its form or another note gives its kind
    ROLES(ROLE_CONSTANT_FOR) ROLE_SPACED_NAME, // of a function. It is about no node: the blanks in the name must stay.
                                               // These two are about a token, which must stay first on its line.
    ROLE_AFTER_DECLARATION,
    ROLE_AFTER_BREAK,
} Role;

typedef struct Note {
    Role role;
    uint32_t node; // its id
    Span name;     // empty if it has none
} Note;

// Of two notes on one node, the later holds.
typedef struct Notes {
    Note *items;
    uint32_t count;
} Notes;

#endif
