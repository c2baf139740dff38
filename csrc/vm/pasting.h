// The option tags = "text": the tags' text is pasted into the source, which is compiled and run in its place.
#ifndef EXPR_VM_PASTING_H
#define EXPR_VM_PASTING_H

#include "vm/machine.h"

typedef struct Pasting {
    Activation caller; // at its PASTE
    Kinds final_kinds; // the caller's
    struct Pasted *tags;
    size_t count;
    bool has_secret;
} Pasting;

// The way back from text to instructions, which the generator leaves at the site of a PASTE.
typedef struct Compiler {
    // A program in `arena`; or NULL, with `error` filled in.
    const Program *(*compile)(Text pasted, const Options *options, Arena *arena, Error *error);
} Compiler;

// Makes the pasted source the machine's program. `texts` has a string for each tag.
bool pasting_begin(Machine *machine, const Compiler *compiler, const Value *texts);

// These go back to the caller: with the pasted source's value, or with its fault placed in the source as written.
void pasting_return(Machine *machine, Value value);
void pasting_fail(Machine *machine);

#endif
