#include "vm/turns.h"

// About what the host takes to keep one value alive.
enum { HELD_VALUE_SIZE = 32 };

bool loop_open(Run *run, Loop *loop, const Value *operands) {
    size_t length = 0;
    if (!run_charge(run, 1) || !list_length(run, &operands[0], &length)) return false;
    loop->list = operands[0];
    loop->result = operands[1];
    loop->cost = (size_t)operands[2].integer;
    loop->length = length;
    loop->next = 0;
    return true;
}

bool loop_begin_turn(Machine *machine, Loop *loop) {
    Run *run = &machine->run;
    loop_mark(machine, loop);
    if (!list_item(run, &loop->list, loop->next, &loop->element) || !run_charge(run, loop->cost)) return false;
    loop->next++;
    return true;
}

bool loop_end_turn(Machine *machine, Loop *loop, const Value *result) {
    Run *run = &machine->run;
    bool is_decided = result->kind == KIND_BOOLEAN && result->boolean != loop->result.boolean;
    bool has_grown = result->kind == KIND_ARRAY && result->list.count > loop->result.list.count;
    value_copy(&loop->result, result);
    // What the last turn used stays, for a trace to show.
    if (is_decided || loop->next == loop->length) return false;

    // What was remembered in this turn is kept for the whole evaluation.
    if (machine->memo_count != loop->memo_count) return true;
    if (!has_grown) run_go_back(run, &loop->memory);
    if (has_grown && (result->list.items[result->list.count - 1].kind & (KIND_STRING | KINDS_CONTAINER))) {
        run->memory_left -= count_least(run->memory_left, (elements_mark(run) - loop->held) * HELD_VALUE_SIZE);
    } else {
        elements_release(run, loop->held);
    }
    return true;
}

static const char *ordinal_suffix(size_t count) {
    static const char *const suffixes[] = {"th", "st", "nd", "rd"};
    return suffixes[count % 10 > 3 || count % 100 / 10 == 1 ? 0 : count % 10];
}

// A loop is around `at` if its TAKE comes later, and jumps back to before it.
bool loop_name_elements(Machine *machine, const Instruction *at) {
    const Activation *now = &machine->now;
    const Program *program = now->program;
    const Entry *entry = program_entry_at(program, at);
    const Instruction *start = program->code + entry->start;
    const Instruction *pending = machine->open ? machine->open->pending.at : NULL;
    if (pending && pending->op == OP_RECALL) start = pending;
    bool has_named = false;
    for (const Instruction *take = at; take < program->code + entry->end; take++) {
        if (take->op != OP_TAKE || take + take->to >= at || take + take->to < start) continue;
        const Instruction *open = take + take->to - 1;
        Text list = activation_value(now, program->lists[open->a + open->b - 1])->text;
        if (list.length == 0) continue;
        size_t count = ((const Loop *)(now->base + take->b))->next;
        error_append(&machine->run.fault.error, " (in %s[%zu], the %zu%s element)", phrase_plain(list).text, count - 1,
                     count, ordinal_suffix(count));
        has_named = true;
    }
    return has_named;
}
