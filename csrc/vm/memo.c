#include "vm/memo.h"

typedef struct Failure {
    const Fault *fault;
    Text written;   // the input or the term, as the source that failed has it
    uint32_t start; // of that in its source
} Failure;

// Only the outermost work changes the arenas round; what is nested in it finds them so.
static void begin_keeping(Machine *machine) {
    Keep *keep = machine->keep;
    if (!keep || machine->open) return;
    Arena scratch = machine->run.scratch;
    machine->run.scratch = keep->arena;
    keep->arena = scratch;
    keep->memory_left = machine->run.memory_left;
}

static void end_keeping(Machine *machine) {
    Keep *keep = machine->keep;
    if (!keep || machine->open) return;
    keep->room -= count_least(keep->room, keep->memory_left - machine->run.memory_left);
    begin_keeping(machine);
}

bool memo_admit(Machine *machine, const Input *input, Value *value) {
    begin_keeping(machine);
    bool is_admitted = input_admit(&machine->run, input, value);
    end_keeping(machine);
    return is_admitted;
}

static Span span_at(const Machine *machine, const Instruction *at) {
    return site_span(program_site_at(machine->now.program, at));
}

static Text written_at(const Machine *machine, const Instruction *at) {
    return span_text(program_entry_at(machine->now.program, at)->source, span_at(machine, at));
}

int32_t term_begin(Machine *machine, Value *place) {
    const Instruction *at = machine->now.next;
    // A message may quote the source, so it serves only where the term is written just the same.
    if (place->kind == KIND_FAILED && text_equal(place->failure->written, written_at(machine, at))) {
        memo_fail_again(machine, place);
        return 0;
    }
    if (machine->keep && machine->keep->room == 0) return 1;
    begin_keeping(machine);
    memo_open(machine, place, at);
    machine->memo_count++;
    return 1;
}

void term_end(Machine *machine) {
    const Instruction *at = machine->now.next++;
    if (machine->open != activation_value(&machine->now, at->b)) return;
    value_copy(memo_close(machine), activation_value(&machine->now, at->a));
    end_keeping(machine);
}

static Value failure_at(Machine *machine, const Instruction *at, const Fault **kept) {
    Run *run = &machine->run;
    if (run->fault.error.kind == ERROR_LIMIT) return (Value){.kind = KIND_UNREAD};
    if (!*kept) *kept = arena_copy(&run->scratch, &run->fault, sizeof run->fault);
    Failure failure = {*kept, written_at(machine, at), span_at(machine, at).start};
    machine->memo_count++;
    return (Value){KIND_FAILED, .failure = arena_copy(&run->scratch, &failure, sizeof failure)};
}

void memo_fail_input(Machine *machine, Value *place) {
    begin_keeping(machine);
    *place = failure_at(machine, machine->now.next, &(const Fault *){NULL});
    end_keeping(machine);
}

void memo_fail(Machine *machine, const Fault **kept) {
    Value failed = failure_at(machine, machine->open->pending.at, kept);
    *memo_close(machine) = failed;
    end_keeping(machine);
}

// If `date(a.b)` has failed at its "b" in one rule, it fails at the "b" of each rule that has it.
void memo_fail_again(Machine *machine, const Value *place) {
    const Failure *failure = place->failure;
    Span here = span_at(machine, machine->now.next);
    Fault *fault = &machine->run.fault;
    *fault = *failure->fault;
    Span there = fault->error.span;
    bool is_inside = machine->now.next->op == OP_RECALL && there.start >= failure->start &&
                     there.end <= failure->start + failure->written.length;
    uint32_t shift = here.start - failure->start;
    fault->error.span = is_inside ? (Span){there.start + shift, there.end + shift} : here;
}

void memo_abandon(Machine *machine) {
    while (machine->open) {
        memo_close(machine)->kind = KIND_UNREAD;
        end_keeping(machine);
    }
}
