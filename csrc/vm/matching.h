// Runs a list of rules, each an entry that ends in a VERDICT: a whole rule set, or one decision of a book.
//
// The rules share the inputs and the terms (vm/memo.h), so those are fixed for the length of a search. Each rule of
// a set has its own budgets and its own scratch. The index says which rules are worth running (index/index.h). To ask
// it, the search may "probe" a subject: work it out ahead of the rules, if that can be done unnoticed, with no
// callback.
#ifndef EXPR_VM_MATCHING_H
#define EXPR_VM_MATCHING_H

#include "index/index.h"
#include "vm/memo.h"

// A search of an index, whose subjects are in a machine's frame.
typedef struct Finder {
    Search search;
    Machine *machine;
    uint64_t failed_probes; // a bit for each subject; two that share one are only slower
    uint32_t next;          // the first rule that has not had its turn
} Finder;

// ---- Decisions
//
//         SEARCH    of a Decision
//         FIND      r0 = the next rule that holds, or on to none
//         ...
//         DISPATCH  r0 = what rule r0 gives for one output

typedef struct Decision {
    Prepared prepared;
    const Prepared *index;
    uint32_t first_entry;
    uint32_t rule_count;
} Decision;

// A decision that is being searched. It stands in the registers.
typedef struct DecisionRun {
    Finder finder;
    const Decision *decision;
} DecisionRun;

enum { DECISION_REGISTERS = (sizeof(DecisionRun) + sizeof(Value) - 1) / sizeof(Value) };

// What the rules of a decision give for one name.
typedef struct Outputs {
    Prepared prepared;
    // The number of the entry that works out a rule's value; or 0, with the value itself in `value`.
    uint32_t (*pick)(const struct Outputs *outputs, Run *run, uint32_t rule, Value *value);
} Outputs;

// Performs a SEARCH, a FIND, a DISPATCH or a rule's VERDICT. False if the run has failed.
bool decision_step(Machine *machine);

// ---- Sets

typedef struct SetRun {
    Finder finder;
    Keep keep;
    bool is_in_rule; // it goes on there after a pause or a yield
    // As they stood when the rules that have run since began.
    size_t held; // the host's mark; see value/run.h
    uint32_t memo_count;
} SetRun;

// For a machine that has just been started on a rule set.
void set_start(SetRun *set, Machine *machine);

// Goes on to the next rule that matches or fails, or to a pause. OUTCOME_MISS means that no rule is left.
Outcome set_run(SetRun *set);

// The rule that the last outcome was for, from 0.
static inline uint32_t set_rule(const SetRun *set) { return set->finder.next - 1; }

#endif
