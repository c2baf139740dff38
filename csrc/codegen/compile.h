// The way from a source to instructions: parse, check, generate.
#ifndef EXPR_CODEGEN_COMPILE_H
#define EXPR_CODEGEN_COMPILE_H

#include "check/checker.h"
#include "codegen/generator.h"
#include "syntax/parser.h"

// What each stage made of one source. It lives in the diagnostics' arena.
typedef struct Compiled {
    Tree tree;
    const Type *types; // NULL if it did not parse
    const Plan *plans; // NULL if it has an error
} Compiled;

// Diagnostics that keep the errors for which these options refuse a source.
Diagnostics diagnostics_for(const Options *options, Arena *arena);

// Adds a source to the emitter's program, unless the diagnostics get an error.
Compiled compile_entry(Emitter *emitter, Text source, SourceKind kind, Purpose purpose, Diagnostics *diagnostics);

// A whole program for one source, in `arena`; or NULL, with `error` filled in.
Program *compile_program(Text source, SourceKind kind, const Options *options, const Bindings *bindings, Arena *arena,
                         Error *error);

#endif
