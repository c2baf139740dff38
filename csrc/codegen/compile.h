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
    bool is_accepted;
} Compiled;

// Diagnostics that keep the errors for which these options refuse a source.
Diagnostics diagnostics_for(const Options *options, Arena *arena);

// Parses and checks a source for the emitter's program. It is accepted, and can be generated, unless the diagnostics
// get an error.
Compiled compile_tree(Emitter *emitter, Text source, SourceKind kind, Diagnostics *diagnostics);

// A whole program for one source, in `arena`; or NULL, with `error` filled in.
Program *compile_program(Text source, SourceKind kind, const Options *options, const Bindings *bindings, Arena *arena,
                         Error *error);

// Hands `write` each line of the program's listing, with no line end. A heading comes before each rule's code.
typedef void (*ListingWriter)(void *context, Text line);
void listing_write(const Program *program, ListingWriter write, void *context);

#endif
