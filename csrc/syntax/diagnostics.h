// The problems that parsing and checking find in one source.
#ifndef EXPR_SYNTAX_DIAGNOSTICS_H
#define EXPR_SYNTAX_DIAGNOSTICS_H

#include "base/arena.h"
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
} Diagnostics;

// Keep a problem, if it is wanted. A warning's kind is that of the error it could lead to.
COLD PRINTF_LIKE(4) void diagnose(Diagnostics *diagnostics, ErrorKind kind, Span span, const char *format, ...);
COLD PRINTF_LIKE(4) void warn(Diagnostics *diagnostics, ErrorKind kind, Span span, const char *format, ...);

// Whether to search for a nearest name. Only the first few problems get one: a source can hold 100,000 unknown names.
bool diagnostics_allow_hint(Diagnostics *diagnostics);

// Puts the problems in source order.
void diagnostics_sort(Diagnostics *diagnostics);

// The error that comes first in the source. There must be one, and no warnings.
void diagnostics_first_error(const Diagnostics *diagnostics, Error *error);

#endif
