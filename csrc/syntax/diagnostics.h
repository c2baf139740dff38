// The problems that parsing and checking find in one source.
#ifndef EXPR_SYNTAX_DIAGNOSTICS_H
#define EXPR_SYNTAX_DIAGNOSTICS_H

#include "base/arena.h"
#include "base/bounds.h"
#include "base/error.h"

typedef struct Problem {
    ErrorKind kind;
    bool is_warning;
    Span span;
    const char *message;
} Problem;

typedef struct Diagnostics {
    Arena *arena;
    // The kinds of error that are kept. The others are left for evaluation to find, if it reaches them.
    unsigned wanted;
    bool wants_warnings;
    Problem *problems;
    uint32_t count;
    uint32_t error_count;
    uint32_t hint_count;
    uint64_t *allowance; // in a book: how many bytes of named constants its sources may still take in
    struct Notes *notes; // where the parser keeps what the editing tools need; or NULL
} Diagnostics;

// The error for a source that is too much for a tool.
COLD void error_set_too_large(Error *error, Span span, const Limits *limits);

// Keep a problem, if it is wanted. A warning's kind is that of the error it could lead to.
COLD PRINTF_LIKE(4) void diagnose(Diagnostics *diagnostics, ErrorKind kind, Span span, const char *format, ...);
COLD PRINTF_LIKE(4) void warn(Diagnostics *diagnostics, ErrorKind kind, Span span, const char *format, ...);

// Whether to search for a nearest name. Only the first few problems get one: a source can hold 100,000 unknown names.
bool diagnostics_allow_hint(Diagnostics *diagnostics);

// Puts the problems in source order.
void diagnostics_sort(Diagnostics *diagnostics);

// The error that comes first in the source. There must be one, and no warnings.
void diagnostics_first_error(const Diagnostics *diagnostics, Error *error);

// ---- Notes
//
// What the parser notes for the editing tools. Its tree is shaped for evaluation, and the notes say what the author
// wrote. Nothing is noted unless Diagnostics.notes asks for it.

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
