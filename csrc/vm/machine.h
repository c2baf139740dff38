// The interpreter. Its whole state is in this struct and the run's scratch, so it can stop at any instruction for the
// host and go on later.
#ifndef EXPR_VM_MACHINE_H
#define EXPR_VM_MACHINE_H

#include "vm/program.h"

typedef enum Outcome {
    OUTCOME_VALUE, // in `result`
    OUTCOME_FAULT, // in the run
    OUTCOME_PAUSE, // the host must call back, then run the machine again
    OUTCOME_MATCH, // a rule's verdict; see vm/entries.h
    OUTCOME_MISS,  // the other verdict; or the end of a probe, as in vm/probes.h
    OUTCOME_GO_ON, // only inside the machine
} Outcome;

// A program that is being run.
typedef struct Activation {
    const Program *program;
    const Instruction *next;
    char *base; // inputs lie below it; registers above it, and then room for a list of operands
} Activation;

typedef struct Machine {
    Activation now;
    const Instruction *handler; // where an exception goes, or NULL
    const Operator *finisher;   // applied to the source's value, unless that is one of `final_kinds`
    Kinds final_kinds;
    const Value *result;
    Value finished;          // what the finisher gave
    uint32_t load_count;     // of inputs, so that a loop can tell whether a turn has read one
    struct Pasting *pasting; // while pasted text is being evaluated
    struct Trace *trace;     // for a program that was generated to report to one

    // For many evaluations in a row: the state to return to.
    Arena floor;
    size_t held_floor; // the host's mark; see value/run.h

    // For a program of many entries; see vm/entries.h.
    const Entry *paying;           // whose budgets are being spent
    const Instruction *paid_until; // the end of its code
    const Instruction *probe_end;  // while a term is probed; otherwise NULL
    bool has_forgotten_terms;      // since the search last looked
    uint64_t litter;      // steps and bytes that earlier entries have used: a bound on what they have left behind
    uint64_t shared_size; // how much of that has gone into shared terms

    Run run;
    // Only for a run that may call back: whether an operator is under way, and where memory stood before it.
    bool is_applying;
    Checkpoint before_operation;
} Machine;

static inline void activation_forget_inputs(const Activation *activation) {
    for (Value *input = (Value *)activation->base - activation->program->kept_count; input < (Value *)activation->base;
         input++)
        input->kind = KIND_UNREAD;
}

static inline Activation activation_for(const Program *program, Arena *arena) {
    Value *values = arena_allocate(arena, program->frame_size * sizeof(Value));
    Activation activation = {program, program->code, (char *)(values + program->kept_count)};
    activation_forget_inputs(&activation);
    return activation;
}

static inline Value *activation_value(const Activation *activation, Operand operand) {
    return (Value *)((operand_is_constant(operand) ? (char *)activation->program->constants - 1 : activation->base) +
                     operand);
}

// Readies the machine to give the program's value. Only what a short evaluation needs is written.
static inline void machine_start(Machine *machine, const Program *program, const Host *host, Arena scratch) {
    Run *run = &machine->run;
    run->options = &program->options;
    run->host = host;
    run->scratch = scratch;
    run->may_call_back = run->paused = run->has_result = false;
    run_refill(run);
    machine->now = activation_for(program, &run->scratch);
    machine->handler = NULL;
    machine->final_kinds = KINDS_ANY;
    machine->load_count = 0;
    machine->pasting = NULL;
    machine->trace = NULL;
}

// Makes the result the value as `finisher` gives it. That is the value itself for `final_kinds`.
static inline void machine_finish_with(Machine *machine, const Operator *finisher, Kinds final_kinds) {
    machine->finisher = finisher;
    machine->final_kinds = final_kinds;
}

// Gives back the steps and the memory of an operation that a yield has cut short, since it will start again.
static inline void machine_undo_operation(Machine *machine) {
    machine->run.steps_left = machine->run.steps_left_before_operation;
    if (machine->is_applying) run_go_back(&machine->run, &machine->before_operation);
    machine->is_applying = false;
}

// Readies a machine that has stopped to evaluate its program anew, with its scratch back at the floor.
static inline void machine_restart(Machine *machine) {
    machine->run.scratch = machine->floor;
    run_refill(&machine->run);
    machine->now.next = machine->now.program->code;
    machine->handler = NULL;
    activation_forget_inputs(&machine->now);
}

// An input is read once and then kept. But another may have its name, and a read that fails may be tried again: after
// a TRY, or by the next rule.
static inline bool machine_may_read_again(const Machine *machine, const Input *input) {
    return input->shares_name || machine->handler || machine->now.program->index;
}

Outcome machine_run(Machine *machine);

// Reads an input into its place in the frame, as LOAD does. False if the run has failed or paused.
bool machine_load(Machine *machine, uint32_t number);

// The source that the next instruction belongs to.
const Entry *activation_entry(const Activation *activation);

#endif
