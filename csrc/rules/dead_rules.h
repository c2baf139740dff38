// Finds the rules of a list that can never hold, or never be the first to. It assumes that each input is of the type
// that the rules compare it with. It may miss a dead rule, but never takes a live one for dead.
#ifndef EXPR_RULES_DEAD_RULES_H
#define EXPR_RULES_DEAD_RULES_H

#include "index/requirement.h"
#include "value/options.h"

// One of the tests that a rule's outermost ANDs join.
typedef struct Conjunct {
    Requirement requirement;
    Span span; // of its subject
    bool is_whole;
} Conjunct;

typedef struct Claim {
    Conjunct *items;
    uint32_t count;
    bool is_exact; // the rule holds whenever they are all met
    bool is_false;
} Claim;

typedef enum Fate {
    FATE_ALIVE,
    FATE_NEVER_HOLDS,
    FATE_NEVER_FIRST,
    FATE_UNKNOWN, // the search ran out of steps here; later rules have only been looked at alone
} Fate;

typedef struct Finding {
    Fate fate;
    Span subject;     // of a rule that never holds: what no value will do for; empty if it is simply false
    uint32_t earlier; // for a rule that is never first: one that holds whenever it does
} Finding;

// Returns a finding for each rule.
const Finding *find_dead_rules(const Claim *rules, uint32_t count, const Options *options, Arena *arena);

#endif
