// Runs the rules that the index cannot rule out, in list order, with one set of inputs.
#ifndef EXPR_RULES_SEARCH_H
#define EXPR_RULES_SEARCH_H

#include "vm/machine.h"

typedef struct Search {
    struct Cursor *cursors; // a heap of the lists and forks that are open, with the earliest rule on top
    uint32_t cursor_count;
    uint32_t rule;          // that the last outcome was for
    uint32_t next;          // the first that has not yet had its turn
    uint64_t failed_probes; // a bit for each subject; two that share one are only slower
    bool is_between_rules;
    bool relies_on_terms; // a fork has gone by the value of a term that is no input
} Search;

// For a machine that has just been started on a rule set.
void search_start(Search *search, Machine *machine);

// Goes on to the next rule that matches or fails, or to a pause. OUTCOME_MISS means that no rule is left.
Outcome search_run(Search *search, Machine *machine);

#endif
