#include "vm/matching.h"

#include "syntax/dialect.h"

// Runs the instructions that fill a subject's place, and then puts the machine back as it was. If they need a callback,
// the place stays unread. A fault is remembered there, for the first rule that does reach it.
static void probe(Machine *machine, const Subject *subject) {
    Run *run = &machine->run;
    const Activation before = machine->now;
    bool may_call_back = run->may_call_back;
    const Instruction *start = machine->now.next = machine->now.program->code + subject->start;
    run->may_call_back = false;
    machine->is_probing = true;
    if (start->op != OP_LOAD) {
        machine_run(machine);
        memo_abandon(machine);
    } else if (!machine_load(machine, (uint32_t)start->b)) {
        machine_stop_loading(machine);
    }
    machine->is_probing = false;
    run->may_call_back = may_call_back;
    machine->now = before;
}

static const Value *find_subject(Search *search, uint32_t number) {
    Finder *finder = (Finder *)search;
    Machine *machine = finder->machine;
    const Subject *subject = &machine->now.program->subjects[number];
    const Value *value = activation_value(&machine->now, subject->place);
    uint64_t bit = (uint64_t)1 << number % 64;
    if (value->kind == KIND_UNREAD && !(finder->failed_probes & bit)) {
        bool has_room = !machine->keep || machine->keep->room > 0;
        if (has_room) probe(machine, subject);
        if (value->kind == KIND_UNREAD) finder->failed_probes |= bit;
    }
    return value->kind == KIND_UNREAD ? NULL : value;
}

static void finder_start(Finder *finder, Machine *machine, const Prepared *index, Arena *arena) {
    finder->search.find_subject = find_subject;
    finder->machine = machine;
    finder->failed_probes = 0;
    finder->next = 0;
    search_start(&finder->search, index, &machine->run, arena);
}

void set_start(SetRun *set, Machine *machine) {
    Run *run = &machine->run;
    machine_finish_with(machine, run->options->dialect->condition, 0);
    set->keep = (Keep){arena_split(&run->scratch), .room = limits_tool_memory(&run->options->limits)};
    const Prepared *index = activation_value(&machine->now, machine->now.program->index)->prepared;
    finder_start(&set->finder, machine, index, &set->keep.arena);
    set->is_in_rule = false;
    set->held = run->host->mark(run);
    set->memo_count = 0;
    machine->keep = &set->keep;
    machine->floor = run->scratch;
}

// Frees what has been used since the last time, and fills the budgets again. The host's values are held as on a stack,
// so they must all stay if one of them may have been remembered.
static void clear_up(SetRun *set, Machine *machine) {
    Run *run = &machine->run;
    if (!run_has_spent(run)) return;
    if (set->memo_count == machine->memo_count) run->host->release(run, set->held);
    set->held = run->host->mark(run);
    set->memo_count = machine->memo_count;
    run->scratch = machine->floor;
    run_refill(run);
}

// Puts the machine at the next rule that may match or fail. False if there is none.
static bool go_to_next_rule(SetRun *set, Machine *machine) {
    Activation *now = &machine->now;
    machine->handler = NULL;
    clear_up(set, machine);
    uint32_t rule = search_next(&set->finder.search, set->finder.next);
    if (rule == NO_RULE) return false;
    clear_up(set, machine);
    now->entry = &now->program->entries[rule];
    now->next = now->program->code + now->entry->start;
    return true;
}

Outcome set_run(SetRun *set) {
    Machine *machine = set->finder.machine;
    Activation *now = &machine->now;
    for (;;) {
        if (!set->is_in_rule && !go_to_next_rule(set, machine)) return OUTCOME_MISS;
        Outcome outcome = machine_run(machine);
        set->is_in_rule = outcome == OUTCOME_PAUSE;
        if (set->is_in_rule) return outcome;

        bool is_verdict = outcome == OUTCOME_MATCH || outcome == OUTCOME_MISS;
        set->finder.next =
            1 + (is_verdict ? (uint32_t)now->next->a : (uint32_t)(activation_entry(now) - now->program->entries));
        if (outcome == OUTCOME_VALUE) outcome = machine->result->boolean ? OUTCOME_MATCH : OUTCOME_MISS;
        if (outcome != OUTCOME_MISS) return outcome;
    }
}
