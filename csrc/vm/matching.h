// Runs a rule set: one program, with an entry for each rule, which ends in a VERDICT.
//
// The rules share the inputs and the terms (vm/memo.h), so those are fixed for the length of a search. Each rule has
// its own budgets and its own scratch. The index says which rules are worth running (index/index.h). To ask it, the
// search may "probe" a subject: work it out ahead of the rules, if that can be done unnoticed, with no callback.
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

typedef struct SetRun {
    Finder finder;
    Keep keep;
    bool is_in_rule; // it has paused there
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
