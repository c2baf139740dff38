#include "vm/entries.h"

#include "operations/strings.h"

// How much litter there may be before it is worth reading the inputs again.
enum { MOST_LITTER = 1 << 16 };

void entries_start(Machine *machine) {
    machine->floor = machine->run.scratch;
    machine->held_floor = machine->run.host->mark(&machine->run);
    machine->paid_until = machine->now.program->code;
    machine->probe_end = NULL;
    machine->has_forgotten_terms = false;
    machine->litter = machine->shared_size = 0;
}

bool entry_open_budgets(Machine *machine) {
    Run *run = &machine->run;
    const Program *program = machine->now.program;
    const Entry *entry = machine->paying = activation_entry(&machine->now);
    bool is_last = entry + 1 == program->entries + program->entry_count;
    machine->paid_until = program->code + (is_last ? program->code_count : entry[1].start);
    machine->litter +=
        (run->options->limits.steps - run->steps_left) + (run->options->limits.memory - run->memory_left);
    run_refill(run);
    if (machine->litter <= MOST_LITTER + machine->shared_size) return true;

    // So far this entry has only read inputs and compared them, which it can do again unnoticed.
    const Instruction *start = machine->probe_end ? machine->now.next : program->code + entry->start;
    machine->litter = machine->shared_size = 0;
    run->host->release(run, machine->held_floor);
    machine_restart(machine);
    machine->now.next = start;
    return false;
}

static Shared *next_shared(const Activation *now) { return (Shared *)(now->base + now->next->b); }

int32_t term_recall(Machine *machine) {
    Run *run = &machine->run;
    Shared *shared = next_shared(&machine->now);
    // A rule that cannot afford the term works it out again, to run out at the right place.
    // So does one that finds the term's spare room taken, which would otherwise pay for a copy when it appends.
    if (shared->value.kind == KIND_UNREAD || shared->steps > run->steps_left || shared->memory > run->memory_left ||
        (shared->room_in_use && shared->room_in_use != room_in_use(&shared->value))) {
        *shared = (Shared){{.kind = KIND_UNREAD}, run->steps_left, run->memory_left, 0};
        return 1;
    }
    run->steps_left -= shared->steps;
    run->memory_left -= shared->memory;
    machine->litter -= shared->steps + shared->memory;
    *activation_value(&machine->now, machine->now.next->a) = shared->value;
    return machine->now.next->to;
}

int32_t term_remember(Machine *machine) {
    Run *run = &machine->run;
    Shared *shared = next_shared(&machine->now);
    shared->steps -= run->steps_left;
    shared->memory -= run->memory_left;
    uint64_t size = machine->shared_size + shared->steps + shared->memory;
    if (size <= run->options->limits.memory) {
        machine->shared_size = size;
        value_copy(&shared->value, activation_value(&machine->now, machine->now.next->a));
        shared->room_in_use = room_in_use(&shared->value);
    }
    return 1;
}

void terms_forget(Machine *machine) {
    const Program *program = machine->now.program;
    if (!(program->options.semantics->kinds & KIND_TABLE)) return;
    Value *terms = (Value *)machine->now.base - program->kept_count;
    for (uint32_t i = 0; i < program->kept_count - program->input_count; i += VALUES_PER_SHARED)
        terms[i].kind = KIND_UNREAD;
    machine->shared_size = 0;
    machine->has_forgotten_terms = true;
}
