// What the host asked for when it compiled a source. A program keeps a copy.
#ifndef EXPR_VALUE_OPTIONS_H
#define EXPR_VALUE_OPTIONS_H

#include "base/bounds.h"
#include "value/type.h"

// What an input that nobody supplies is.
typedef enum Missing { MISSING_IS_ERROR, MISSING_IS_EMPTY, MISSING_IS_KEPT } Missing;

// How a value is escaped; see operations/escaping.h.
typedef enum Escape {
    ESCAPE_NONE,
    ESCAPE_PATH,
    ESCAPE_URL,
    ESCAPE_HTML,
    ESCAPE_JSON, // inside quotes
    ESCAPE_SHELL,
    ESCAPE_LINE,
    ESCAPE_CSV,
    ESCAPE_JSON_VALUE, // outside quotes. It has no name of its own.
} Escape;

typedef struct HostFunction {
    Text name;
    Text help;              // empty if it has none
    int reference;          // how the host finds it again
    const Type *parameters; // NULL if undeclared
    uint32_t parameter_count;
    uint32_t required_count; // the rest are optional
    const Type *result;      // NULL if undeclared
} HostFunction;

// The options that take memory. The host keeps them alive for as long as the program.
typedef struct Declarations {
    NameMap functions;        // of HostFunction
    NameMap folded_functions; // the same, by their names in lower case
    NameMap exceptions;
    NameMap trusted;             // components and tags that a template does not escape
    const HostFunction *escaper; // the option `escape`, if that is a function
    const HostFunction *zones;   // the option, or NULL
    const void *const *nulls;    // the addresses of the host's own nulls
    uint32_t null_count;
    const Type *inputs; // a record; NULL without the option `types`
} Declarations;

typedef struct Options {
    const struct Dialect *dialect;
    const Semantics *semantics;
    const Declarations *declarations;
    const NameMap *names;      // in a book: its names, each a Name (syntax/tree.h); otherwise NULL
    const NameMap *parameters; // the same for the parameters of the one that is being compiled, which come first
    const struct Builtin *const *library; // its groups of functions, up to a NULL
    const char *label;                    // what reports call the source
    // A zone's file as a string, or null; see data/zones.h. The host knows the call in progress by a run's `source`.
    Value (*read_system_zone)(ChunkSource *source, Text name);
    Limits limits;
    int64_t largest_integer;
    Missing missing;
    Escape escape;
    char decimal_mark; // '.' or ','; 0 if the host has not said
    bool is_template;
    bool has_expressions;   // a template may hold {{ }}
    bool is_strict;         // warnings are errors
    bool stops_at_error;    // a rule set gives its first error, and no rule
    bool checks_only_reads; // nothing is held to its declared type until it is read
    bool reads_variables;
    bool pastes_tags;
    bool coerces;
    bool reads_objects; // the host's own objects may serve as tables
    bool has_library;   // without it, `library` serves only to word the error for one of its names
} Options;

#endif
