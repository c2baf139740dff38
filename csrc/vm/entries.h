// A rule set is one program with an entry for each rule. They share its inputs, but each has its own budgets.
//
// What an entry has allocated is not freed when it ends, since the inputs may point to it. That is "litter". When there
// is too much, it is all cleared away at once, and the inputs are read again.
//
// Entries also share terms: paths and pure calls that several of them have. The first to reach one works it out, and
// the rest pay what that cost and take its value.
//
//         RECALL    r0, term, done
//         ...       the term's code, which leaves its value in r0
//         REMEMBER  r0, term
//     done:
#ifndef EXPR_VM_ENTRIES_H
#define EXPR_VM_ENTRIES_H

#include "vm/machine.h"

// A term's place in the frame.
typedef struct Shared {
    Value value;
    // What it cost; or while it is being worked out, what the budgets were when it began.
    uint64_t steps;
    uint64_t memory;
    size_t room_in_use; // when it was worked out; see operations/strings.h
} Shared;

enum { VALUES_PER_SHARED = (sizeof(Shared) + sizeof(Value) - 1) / sizeof(Value) };

// For a machine that has just been started. What it has allocated so far is no litter, and stays.
void entries_start(Machine *machine);

// The slow half of entry_pay.
bool entry_open_budgets(Machine *machine);

// Called before an instruction that may spend: gives an entry its own budgets, the first time that it needs them. False
// if what earlier ones left behind has been cleared away, and this one is to start again.
static inline bool entry_pay(Machine *machine) {
    return machine->now.next < machine->paid_until || entry_open_budgets(machine);
}

// These perform the next instruction, and return how far to go on.
int32_t term_recall(Machine *machine);
int32_t term_remember(Machine *machine);

// Before a host function is called. It may change a table that a term has read.
void terms_forget(Machine *machine);

#endif
