// Finds the equality that a rule opens with, so that the rule can be skipped when that is sure to be false.
#ifndef EXPR_VM_GUARD_H
#define EXPR_VM_GUARD_H

#include "codegen/compile.h"

// An input that must have been read, and be of certain kinds, before anything is sure.
typedef struct Witness {
    Operand input;
    Kinds kinds;
} Witness;

enum { MOST_WITNESSES = 8 };

// If every witness holds and the first one equals none of the keys, the rule is false, has no fault, and reads no
// other input. There is more than one witness only where an AND evaluates both its operands.
typedef struct Guard {
    Witness witnesses[MOST_WITNESSES];
    uint32_t witness_count;
    Value *keys;
    uint32_t key_count;
} Guard;

// False if the rule has no guard. The keys are in `arena`, and borrow from the compiled source.
bool guard_find(const Compiled *rule, const Options *options, Arena *arena, Guard *guard);

#endif
