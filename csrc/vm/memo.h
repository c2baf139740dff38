// Values that are worked out at most once in an evaluation: inputs, a book's names, and shared terms.
//
// Each has a place in the frame, which goes from KIND_UNREAD through KIND_PENDING to its value; or to KIND_FAILED, with
// the fault that whoever else needs it then gets. Only a limit is not remembered, since the next rule of a set has
// budgets of its own. Work is charged once, to whoever does it.
//
// A name's code stands once. NEED jumps to it, and its GIVE comes back. No name uses itself, so each can have registers
// of its own, which lie above those of all the names that it uses. A name with parameters is RUN: the same, but each
// time, and into a register.
//
// A term's code (codegen/terms.h) stands wherever it is used, so that a fault points into the right source:
//
//         RECALL    r0, t0, done    if t0 is known, r0 = t0 and on to done
//         ...                       the term's code, which leaves its value in r0
//         REMEMBER  r0, t0
//     done:
//
// The pending places are chained, from Machine.open outwards. That chain is all the stack that the interpreter has.
#ifndef EXPR_VM_MEMO_H
#define EXPR_VM_MEMO_H

#include "vm/machine.h"

// A rule set frees each rule's scratch when the rule ends. So what is to be remembered is made in this arena, which
// changes places with the scratch for as long as that takes.
typedef struct Keep {
    Arena arena;
    uint64_t room;        // for terms, in bytes. When it is used up, those that are not yet known are no longer shared.
    const Value *keeper;  // the place for whose sake the arenas have changed places, or NULL
    uint64_t memory_left; // the run's, when the arenas changed places
} Keep;

static inline bool memo_is_known(const Value *place) { return place->kind & ~(Kinds)(KIND_PENDING | KIND_FAILED); }

// Begins the work on a place. A fault in it must mark the place before any handler outside hears of it, so the handler
// is set aside: in the place's marks, as a distance from `at`.
static inline void memo_open(Machine *machine, Value *place, const Instruction *at) {
    place->kind = KIND_PENDING;
    place->marks = machine->handler ? (uint32_t)(machine->handler - at) : 0;
    place->pending.at = at;
    place->pending.outer = machine->open;
    machine->open = place;
    machine->handler = NULL;
}

// Ends the work on the innermost place, which the caller must then fill.
static inline Value *memo_close(Machine *machine) {
    Value *place = machine->open;
    machine->handler = place->marks ? place->pending.at + place->marks : NULL;
    machine->open = place->pending.outer;
    return place;
}

// The place at an operand, made ready if it is a name's.
Value *memo_place(Machine *machine, Operand operand);

// input_admit, with a result that lasts.
bool memo_admit(Machine *machine, const Input *input, Value *value);

// RECALL, for a term that is not known. Returns how far to go on: 0 if it has failed before, and so fails again.
int32_t term_begin(Machine *machine, Value *place);

// REMEMBER and FORGET.
void term_end(Machine *machine);
void term_forget(Machine *machine);

// Goes to `code`, in another entry, which will fill the place and come back to the instruction after `at`. False if the
// run cannot pay for that.
bool entry_call(Machine *machine, Value *place, const Instruction *at, const Entry *entry, const Instruction *code);

// Comes back from there with a value.
void entry_return(Machine *machine, const Value *value);

// These remember the run's fault: for the input that the next instruction loads, and for the innermost pending place.
// `kept` starts as NULL, and lets several places share one copy.
COLD void memo_fail_input(Machine *machine, Value *place);
COLD void memo_fail(Machine *machine, const Fault **kept);

// Makes a remembered fault the run's, as if it had arisen at the next instruction.
COLD void memo_fail_again(Machine *machine, const Value *place);

// Makes every pending place unread again.
void memo_abandon(Machine *machine);

#endif
