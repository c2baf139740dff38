// Compiles a list of rules into one program, with an index.
#ifndef EXPR_RULES_RULE_SET_H
#define EXPR_RULES_RULE_SET_H

#include "codegen/compile.h"
#include "rules/requirements.h"

typedef struct RuleSetBuilder {
    Emitter emitter;
    Terms terms;
    Requirements *requirements; // of each rule
    size_t source_length;
} RuleSetBuilder;

void rule_set_start(RuleSetBuilder *builder, const Options *options, Arena *arena);

// Compiles one more rule, with `scratch` for its tree. False, with `error` filled in, if it is refused.
bool rule_set_add(RuleSetBuilder *builder, Text source, Arena scratch, Error *error);

// The index of `count` rules, which are the entries from `first` on. Their terms must have been linked.
const Prepared *rules_index(Emitter *emitter, const Requirements *rules, uint32_t first, uint32_t count, Arena scratch);

// The program, in the builder and its arena.
Program *rule_set_finish(RuleSetBuilder *builder, Arena scratch);

#endif
