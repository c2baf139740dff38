#include "vm/memo.h"

#include "vm/trace.h"

typedef struct Failure {
    const Fault *fault;
    Text written;   // the input or the term, as the source that failed has it
    uint32_t start; // of that in its source
    bool is_own;    // it arose there, and not in a name
} Failure;

static void swap_arenas(Machine *machine) {
    Arena scratch = machine->run.scratch;
    machine->run.scratch = machine->keep->arena;
    machine->keep->arena = scratch;
}

// Only the outermost work changes the arenas round; what is nested in it finds them so.
static void begin_keeping(Machine *machine, const Value *place) {
    Keep *keep = machine->keep;
    if (!keep || keep->keeper) return;
    swap_arenas(machine);
    keep->keeper = place;
    keep->memory_left = machine->run.memory_left;
}

static void end_keeping(Machine *machine, const Value *place) {
    Keep *keep = machine->keep;
    if (!keep || keep->keeper != place) return;
    swap_arenas(machine);
    keep->keeper = NULL;
    keep->room -= count_least(keep->room, keep->memory_left - machine->run.memory_left);
}

bool memo_admit(Machine *machine, const Input *input, Value *value) {
    begin_keeping(machine, value);
    bool is_admitted = input_admit(&machine->run, input, value);
    end_keeping(machine, value);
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
    bool is_local = at->sense;
    if (!is_local && machine->keep && machine->keep->room == 0) return 1;
    if (!is_local) begin_keeping(machine, place);
    memo_open(machine, place, at);
    machine->memo_count++;
    return 1;
}

void term_end(Machine *machine) {
    const Instruction *at = machine->now.next++;
    Value *place = activation_value(&machine->now, at->b);
    if (machine->open != place) return;
    value_copy(memo_close(machine), activation_value(&machine->now, at->a));
    end_keeping(machine, place);
}

// A local term is forgotten twice. Before its time, since a fault may have cut the last one short; and after it, with
// `sense`, so that it does not stop a loop from freeing the turn's memory.
void term_forget(Machine *machine) {
    const Instruction *at = machine->now.next;
    Value *place = activation_value(&machine->now, at->b);
    machine->memo_count -= at->sense && memo_is_known(place);
    place->kind = KIND_UNREAD;
}

// ---- Entries

Value *memo_place(Machine *machine, Operand operand) {
    const Activation *now = &machine->now;
    uint32_t name_count = now->program->name_count;
    uint32_t group = operand > 0 && operand < register_operand(name_count) ? group_of(operand) : 0;
    if (group > 0 && !ready_groups(now)[group]) {
        ready_groups(now)[group] = true;
        for (uint32_t i = group * NAMES_PER_GROUP; i < (group + 1) * NAMES_PER_GROUP && i < name_count; i++)
            ((Value *)now->base)[i].kind = KIND_UNREAD;
    }
    return activation_value(now, operand);
}

bool entry_call(Machine *machine, Value *place, const Instruction *at, const Entry *entry, const Instruction *code) {
    Activation *now = &machine->now;
    if (!run_charge(&machine->run, entry->cost)) return false;
    if (machine->trace) trace_call(machine, entry, place);
    memo_open(machine, place, at);
    now->entry = entry;
    now->next = code;
    return true;
}

void entry_return(Machine *machine, const Value *value) {
    if (machine->trace) trace_return(machine, value);
    machine->now.next = machine->open->pending.at + 1;
    value_copy(memo_close(machine), value);
}

// ---- Failures

static Value failure_at(Machine *machine, const Instruction *at, const Fault **kept) {
    Run *run = &machine->run;
    // What is run into a register is run again the next time; and a GATHER's failure ends the evaluation.
    bool is_remembered = at->op == OP_LOAD || at->op == OP_RECALL || at->op == OP_NEED;
    if (!is_remembered || run->fault.error.kind == ERROR_LIMIT) return (Value){.kind = KIND_UNREAD};
    bool is_own = at->op == OP_LOAD || run->fault.entry == program_entry_at(machine->now.program, at);
    // A term's fault that lies outside its text, as in the operand of a format, could not be placed in another source.
    Span span = span_at(machine, at);
    if (at->op == OP_RECALL && is_own &&
        (run->fault.error.span.start < span.start || run->fault.error.span.end > span.end))
        return (Value){.kind = KIND_UNREAD};
    if (!*kept) *kept = arena_copy(&run->scratch, &run->fault, sizeof run->fault);
    Failure failure = {*kept, written_at(machine, at), span.start, is_own && at->op != OP_NEED};
    machine->memo_count++;
    return (Value){KIND_FAILED, .failure = arena_copy(&run->scratch, &failure, sizeof failure)};
}

void memo_fail_input(Machine *machine, Value *place) {
    begin_keeping(machine, place);
    *place = failure_at(machine, machine->now.next, &(const Fault *){NULL});
    end_keeping(machine, place);
}

void memo_fail(Machine *machine, const Fault **kept) {
    Value *place = machine->open;
    if (machine->trace) trace_return(machine, NULL);
    Value failed = failure_at(machine, place->pending.at, kept);
    *memo_close(machine) = failed;
    end_keeping(machine, place);
}

// If `date(a.b)` has failed at its "b" in one rule, it fails at the "b" of each rule that has it.
void memo_fail_again(Machine *machine, const Value *place) {
    const Failure *failure = place->failure;
    Fault *fault = &machine->run.fault;
    *fault = *failure->fault;
    if (!failure->is_own) return;
    Span here = span_at(machine, machine->now.next);
    Span there = fault->error.span;
    uint32_t shift = here.start - failure->start;
    fault->error.span = machine->now.next->op == OP_RECALL ? (Span){there.start + shift, there.end + shift} : here;
    fault->entry = NULL;
}

void memo_abandon(Machine *machine) {
    while (machine->open) {
        Value *place = memo_close(machine);
        place->kind = KIND_UNREAD;
        end_keeping(machine, place);
    }
}
