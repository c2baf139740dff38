// Turns a checked tree into instructions. Conditions become jumps, so a Boolean is stored only where one is needed.
#ifndef EXPR_CODEGEN_GENERATOR_H
#define EXPR_CODEGEN_GENERATOR_H

#include "codegen/terms.h"

typedef enum Purpose {
    PURPOSE_RESULT, // the code ends the evaluation with the source's value
    PURPOSE_RULE,   // it gives a verdict on the source as a condition, and ends with the one for "no match"
    PURPOSE_NAME,   // it leaves the value, perhaps undecided, for the code that the caller emits next
} Purpose;

typedef struct Job {
    const Tree *tree;
    const Type *types;
    Purpose purpose;
    Sharing sharing; // may be zeroed
    uint32_t first_register;
    bool traces; // the code reports each node as it goes, and nothing is folded
} Job;

typedef struct Generated {
    Operand value;   // for PURPOSE_NAME
    uint32_t steps;  // what running the code once is worth
    Name *sure_name; // one that the code works out on every path, or NULL
} Generated;

// Adds the tree's code to the program's last entry. A term's number is the `b` of its instructions until it is linked.
Generated generate(Emitter *emitter, const Job *job, Arena *arena);

// Emits a FORGET for each term of a list: before their time, or after it.
void generate_forgetting(Emitter *emitter, const Term *locals, bool is_after);

// Emits what calls a name whose parameters have their values, or that has none. Returns where its value then is, which
// for the first kind is `free`.
Operand generate_use(Emitter *emitter, const Name *name, Operand free, Site site);

#endif
