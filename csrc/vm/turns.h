// The turns of a loop over a list. Its state stands in the registers, so a turn can pause like any other code:
//
//         OPEN   the list is measured
//     turn:
//         NEXT   the next element is fetched; or, at the end, on to done
//         ...    the body
//         TAKE   its value goes into the result; back to turn, unless that has decided it
//     done:
#ifndef EXPR_VM_TURNS_H
#define EXPR_VM_TURNS_H

#include "data/container.h"
#include "vm/machine.h"

typedef struct Loop {
    Value result;
    Value element;
    Value list;
    size_t length;
    size_t next;
    size_t cost; // of the body's instructions, which nothing else pays for

    // As they stood when the turn began.
    Checkpoint memory;
    size_t held; // the host's mark; see value/run.h
    uint32_t memo_count;
} Loop;

enum { LOOP_REGISTERS = (sizeof(Loop) + sizeof(Value) - 1) / sizeof(Value) };

// `operands` are the list, the first result, and the cost of a turn. A fourth, the list as written, is for messages.
bool loop_open(Run *run, Loop *loop, const Value *operands);

// Notes how things stand before the next element is fetched.
static inline void loop_mark(Machine *machine, Loop *loop) {
    loop->memory = run_checkpoint(&machine->run);
    loop->held = elements_mark(&machine->run);
    loop->memo_count = machine->memo_count;
}

// Fetches the next element, of which there must be one.
bool loop_begin_turn(Machine *machine, Loop *loop);

// Gives the loop's operator its operands for this turn.
static inline void loop_operands(const Loop *loop, const Value *value, Value operands[TURN_OPERAND_COUNT]) {
    value_copy(&operands[TURN_VALUE], value);
    value_copy(&operands[TURN_ELEMENT], &loop->element);
    value_copy(&operands[TURN_RESULT], &loop->result);
}

// Takes the result of a turn, and frees what the turn used if nothing needs it. False if the loop is over.
bool loop_end_turn(Machine *machine, Loop *loop, const Value *result);

// Adds to the run's fault which element each loop around `at` had reached, as far out as the innermost pending place.
// Returns whether there was any.
COLD bool loop_name_elements(Machine *machine, const Instruction *at);

#endif
