// Runs a rule set's candidates in list order, with one set of inputs.
#ifndef EXPR_RULES_SEARCH_H
#define EXPR_RULES_SEARCH_H

#include "vm/machine.h"

typedef struct Search {
    struct Cursor *cursors; // a heap of the open buckets, with the earliest rule on top
    uint32_t cursor_count;
    uint32_t rule; // that the last outcome was for
    bool is_between_rules;
} Search;

// For a machine that has just been started on a rule set.
void search_start(Search *search, Machine *machine);

// Goes on to the next rule that matches or fails, or to a pause. OUTCOME_MISS means that no rule is left.
Outcome search_run(Search *search, Machine *machine);

// Called before an instruction that may spend: gives a rule its own budgets, the first time that it needs them. False
// if what earlier rules left behind has been cleared away, and this one is to start again.
bool search_pay_for_rule(Machine *machine);

#endif
