// The interpreter. Its whole state is in this struct and the run's scratch, so it can stop at any instruction for the
// host and go on later.
#ifndef EXPR_VM_MACHINE_H
#define EXPR_VM_MACHINE_H

#include "vm/program.h"

typedef enum Outcome {
    OUTCOME_VALUE, // in `result`
    OUTCOME_FAULT, // in the run
    OUTCOME_PAUSE, // the host must call back, then run the machine again
    OUTCOME_MATCH, // a rule's verdict; see vm/matching.h
    OUTCOME_MISS,  // the other verdict
    OUTCOME_GO_ON, // only inside the machine
} Outcome;

// A program that is being run.
typedef struct Activation {
    const Program *program;
    const Instruction *next;
    const Entry *entry; // where `next` was when that was last asked
    char *base;         // inputs lie below it; registers above it, and then room for a list of operands
} Activation;

typedef struct Machine {
    Activation now;
    const Instruction *handler; // where a fault that can be mended goes, or NULL
    const Operator *finisher;   // applied to the source's value, unless that is one of `final_kinds`
    Kinds final_kinds;
    const Value *result;
    Value finished;          // what the finisher gave
    struct Pasting *pasting; // while pasted text is being evaluated
    struct Trace *trace;     // for a program that was generated to report to one
    Arena floor;             // for many evaluations in a row: the scratch to return to

    // For values that are worked out once; see vm/memo.h.
    Value *open;         // the innermost place that is being worked out, or NULL
    struct Keep *keep;   // where they go if they must outlast the scratch; or NULL
    uint32_t memo_count; // how many there have been, so that a loop can tell whether a turn has made one
    bool is_probing;

    Run run;
    // Only for a run that may call back: whether an operator is under way, and where memory stood before it.
    bool is_applying;
    Checkpoint before_operation;
} Machine;

// A book may have thousands of names, of which an evaluation reaches a few. So only the places of the first group are
// made unread at the start, and those of any other group when one of them is first wanted. A byte for each group, in
// the registers after the names', says whether that has been done.
enum { NAMES_PER_GROUP = 32 };

static inline uint32_t group_of(Operand place) { return (uint32_t)place / (NAMES_PER_GROUP * sizeof(Value)); }
static inline uint32_t group_count(const Program *program) { return program->name_count / NAMES_PER_GROUP + 1; }

static inline bool *ready_groups(const Activation *activation) {
    return (bool *)((Value *)activation->base + activation->program->name_count);
}

static inline void activation_forget_values(const Activation *activation) {
    const Program *program = activation->program;
    Value *base = (Value *)activation->base;
    const Value *end = base + count_least(program->name_count, NAMES_PER_GROUP);
    for (Value *place = base - program->kept_count; place < end; place++) place->kind = KIND_UNREAD;
    if (UNLIKELY(program->name_count > NAMES_PER_GROUP)) memset(ready_groups(activation), 0, group_count(program));
}

static inline Activation activation_for(const Program *program, Arena *arena) {
    Value *values = arena_allocate(arena, program->frame_size * sizeof(Value));
    Activation activation = {program, program->code + program->start, program->entries,
                             (char *)(values + program->kept_count)};
    activation_forget_values(&activation);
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
    run->may_call_back = run->paused = run->has_result = run->has_sifted = false;
    run_refill(run);
    machine->now = activation_for(program, &run->scratch);
    machine->handler = NULL;
    machine->final_kinds = KINDS_ANY | KIND_PREPARED;
    machine->open = NULL;
    machine->keep = NULL;
    machine->memo_count = 0;
    machine->is_probing = false;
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
    machine->now.next = machine->now.program->code + machine->now.program->start;
    machine->handler = NULL;
    activation_forget_values(&machine->now);
}

// Runs until there is an outcome. The host's side of vm/loop.h defines it.
Outcome machine_run(Machine *machine);

// Performs the next instruction, for all that the loop does not do itself: operator tables, calls and faults.
Outcome machine_step_slowly(Machine *machine);

// Reads an input into its place in the frame, as LOAD does. False if the run has failed or paused.
bool machine_load(Machine *machine, uint32_t number);

// For a LOAD that has.
COLD Outcome machine_stop_loading(Machine *machine);

// The source that the next instruction belongs to.
static inline const Entry *activation_entry(Activation *now) {
    size_t place = (size_t)(now->next - now->program->code);
    if (UNLIKELY(place < now->entry->start || place >= now->entry->end))
        now->entry = program_entry_at(now->program, now->next);
    return now->entry;
}

// For the option tags = "text": the tags' text is pasted into the source, which is compiled and run in its place.
typedef struct Pasting {
    Activation caller; // at its PASTE
    Kinds final_kinds; // the caller's
    struct Pasted *tags;
    size_t count;
    bool has_secret;
} Pasting;

// The way back from text to instructions, which the generator leaves at the site of a PASTE.
typedef struct Compiler {
    // A program in `arena`; or NULL, with `error` filled in.
    const Program *(*compile)(Text pasted, const Options *options, Arena *arena, Error *error);
} Compiler;

// Makes the pasted source the machine's program. `texts` has a string for each tag.
bool pasting_begin(Machine *machine, const Compiler *compiler, const Value *texts);

// These go back to the caller: with the pasted source's value, or with its fault placed in the source as written.
void pasting_return(Machine *machine, Value value);
void pasting_fail(Machine *machine);

#endif
