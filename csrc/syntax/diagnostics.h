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
    uint32_t most_nodes; // at this many, the parser stops with a limit error; 0 for no bound
    struct Notes *notes; // where the parser keeps what the editing tools need; or NULL
} Diagnostics;

// Sets `most_nodes` so that a tool stays within limits.memory. `node_cost` is all the bytes that it takes for a node,
// the parser's own included. It is an estimate, for tools that cannot be cut short as binding/api/meter.h does it.
void diagnostics_bound(Diagnostics *diagnostics, const Limits *limits, size_t node_cost);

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

#endif
