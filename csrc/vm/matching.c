#include "vm/matching.h"

#include "vm/trace.h"

// The code of a term may stand in any entry of a book, and so may use the registers of a name that is under way.
// Returns a copy of them, and sets their size; NULL if there is no memory for that.
static void *save_registers(Machine *machine, const Instruction *recall, size_t *size) {
    const Instruction *remember = recall + recall->to - 1;
    *size = (size_t)(remember->to - recall->a);
    void *saved = run_allocate(&machine->run, *size, 1);
    return saved ? memcpy(saved, machine->now.base + recall->a, *size) : NULL;
}

// Works out a name or a term, from its NEED or its RECALL. The rules might never have reached it; so in a book, where
// they have the same budgets, it may use only a part of what is left.
static void probe_code(Machine *machine, const Instruction *start) {
    enum { PARTS = 4 };
    Run *run = &machine->run;
    size_t size = 0;
    const void *saved = !machine->keep && start->op == OP_RECALL ? save_registers(machine, start, &size) : NULL;
    if ((size > 0 && !saved) || (machine->keep && machine->keep->room == 0)) return;
    uint64_t spared_steps = machine->keep ? 0 : run->steps_left - run->steps_left / PARTS;
    uint64_t spared_memory = machine->keep ? 0 : run->memory_left - run->memory_left / PARTS;
    run->steps_left -= spared_steps;
    run->memory_left -= spared_memory;
    machine->is_probing = true;
    machine_run(machine);
    memo_abandon(machine);
    machine->is_probing = false;
    run->steps_left += spared_steps;
    run->memory_left += spared_memory;
    if (saved) memcpy(machine->now.base + start->a, saved, size);
}

// Runs the instructions that fill a subject's place, and then puts the machine back as it was. If they need a callback,
// the place stays unread. A fault is remembered there, for the first rule that does reach it.
static void probe(Machine *machine, const Subject *subject) {
    const Activation before = machine->now;
    const Instruction *handler = machine->handler;
    Value *open = machine->open;
    bool may_call_back = machine->run.may_call_back;
    const Instruction *start = machine->now.next = machine->now.program->code + subject->start;
    machine->handler = NULL;
    machine->open = NULL;
    machine->run.may_call_back = false;
    if (start->op == OP_LOAD) {
        if (!machine_load(machine, (uint32_t)start->b)) machine_stop_loading(machine);
    } else if (!machine->is_probing) {
        // One may not run inside another, as a long chain of decisions would then use up the C stack.
        probe_code(machine, start);
    }
    machine->run.may_call_back = may_call_back;
    machine->open = open;
    machine->handler = handler;
    machine->now = before;
}

static const Value *find_subject(Search *search, uint32_t number) {
    Finder *finder = (Finder *)search;
    Machine *machine = finder->machine;
    const Subject *subject = &machine->now.program->subjects[number];
    const Value *value =
        subject->place < 0 ? activation_value(&machine->now, subject->place) : memo_place(machine, subject->place);
    uint64_t bit = (uint64_t)1 << number % 64;
    if (value->kind == KIND_UNREAD && !(finder->failed_probes & bit)) {
        probe(machine, subject);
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

// ---- Decisions

// A trace is to show the rules as they are written, so it does without the index.
static bool find(Machine *machine, const Instruction *at) {
    Activation *now = &machine->now;
    DecisionRun *state = (DecisionRun *)(now->base + at->b);
    const Decision *decision = state->decision;
    uint32_t rule = machine->trace ? state->finder.next : search_next(&state->finder.search, state->finder.next);
    if (rule >= decision->rule_count) {
        now->next = at + at->to;
        return true;
    }
    const Entry *entry = &now->program->entries[decision->first_entry + rule];
    now->next = at;
    return entry_call(machine, activation_value(now, at->a), at, entry, now->program->code + entry->start);
}

static bool take_verdict(Machine *machine, const Instruction *verdict) {
    const Instruction *at = machine->open->pending.at;
    DecisionRun *state = (DecisionRun *)(machine->now.base + at->b);
    uint32_t rule = (uint32_t)verdict->a - state->decision->first_entry;
    state->finder.next = rule + 1;
    entry_return(machine, &(Value){KIND_BOOLEAN, .boolean = verdict->sense});
    *activation_value(&machine->now, at->a) = value_integer(rule);
    return verdict->sense || find(machine, at);
}

// Where no rule has been taken, the output is undecided for the same reason.
static bool dispatch(Machine *machine, const Instruction *at) {
    Activation *now = &machine->now;
    const Outputs *outputs = (const Outputs *)activation_value(now, at->b)->prepared;
    Value value = *activation_value(now, at->a);
    uint32_t number =
        value.kind == KIND_INTEGER ? outputs->pick(outputs, &machine->run, (uint32_t)value.integer, &value) : 0;
    if (number) {
        const Entry *entry = &now->program->entries[number];
        return entry_call(machine, activation_value(now, at->to), at, entry, now->program->code + entry->start);
    }
    *activation_value(now, at->to) = value;
    now->next++;
    return true;
}

bool decision_step(Machine *machine) {
    const Instruction *at = machine->now.next;
    if (at->op == OP_VERDICT) return take_verdict(machine, at);
    if (at->op == OP_DISPATCH) return dispatch(machine, at);
    if (at->op == OP_SEARCH) {
        DecisionRun *state = (DecisionRun *)(machine->now.base + at->b);
        state->decision = (const Decision *)activation_value(&machine->now, at->a)->prepared;
        state->finder.next = 0;
        if (!machine->trace) finder_start(&state->finder, machine, state->decision->index, &machine->run.scratch);
        at++;
    }
    return find(machine, at);
}

// ---- Sets

void set_start(SetRun *set, Machine *machine) {
    Run *run = &machine->run;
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
        set->is_in_rule = true; // beforehand, since a callback that yields does not come back here
        Outcome outcome = machine_run(machine);
        if (outcome == OUTCOME_PAUSE) return outcome;
        set->is_in_rule = false;

        bool is_verdict = outcome != OUTCOME_FAULT;
        set->finder.next =
            1 + (is_verdict ? (uint32_t)now->next->a : (uint32_t)(activation_entry(now) - now->program->entries));
        if (outcome != OUTCOME_MISS) return outcome;
    }
}
