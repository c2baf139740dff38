#include "rules/search.h"

#include "rules/index.h"

// In steps and bytes together: how much earlier rules may have used before it is worth reading the inputs again.
enum { MOST_LITTER = 1 << 16 };

typedef struct Cursor {
    uint32_t rule;
    const uint32_t *rest;
} Cursor;

void search_start(Search *search, Machine *machine) {
    Run *run = &machine->run;
    const Program *program = machine->now.program;
    Cursor *cursors = arena_allocate(&run->scratch, program->index->group_count * sizeof *cursors);
    *search = (Search){cursors, 0, 0, program->entry_count == 0};
    machine_finish_with(machine, program->options.dialect->condition, 0);
    machine->floor = run->scratch;
    machine->held_floor = run->host->mark(run);
    machine->paying = program->entries;
    machine->litter = 0;
}

bool search_pay_for_rule(Machine *machine) {
    Run *run = &machine->run;
    const Program *program = machine->now.program;
    const Entry *following = machine->paying + 1;
    if (following == program->entries + program->entry_count || machine->now.next < program->code + following->start)
        return true;

    machine->paying = activation_entry(&machine->now);
    machine->litter +=
        (run->options->limits.steps - run->steps_left) + (run->options->limits.memory - run->memory_left);
    run_refill(run);
    if (machine->litter <= MOST_LITTER) return true;

    // So far this rule has only read inputs and compared them, which it can do again unnoticed.
    machine->litter = 0;
    run->host->release(run, machine->held_floor);
    machine_restart(machine);
    machine->now.next = program->code + machine->paying->start;
    return false;
}

static void push_cursor(Search *search, Cursor cursor) {
    uint32_t place = search->cursor_count++;
    for (; place > 0 && search->cursors[(place - 1) / 2].rule > cursor.rule; place = (place - 1) / 2) {
        search->cursors[place] = search->cursors[(place - 1) / 2];
    }
    search->cursors[place] = cursor;
}

static void advance_top_cursor(Search *search) {
    Cursor *heap = search->cursors;
    Cursor cursor = *heap[0].rest ? (Cursor){*heap[0].rest, heap[0].rest + 1} : heap[--search->cursor_count];
    uint32_t place = 0;
    for (uint32_t child; (child = 2 * place + 1) < search->cursor_count; place = child) {
        child += child + 1 < search->cursor_count && heap[child + 1].rule < heap[child].rule;
        if (cursor.rule <= heap[child].rule) break;
        heap[place] = heap[child];
    }
    heap[place] = cursor;
}

static void open_group(Search *search, const Activation *now, const IndexedRule *leader) {
    const RuleIndex *index = now->program->index;
    const Witness *witness = &index->witnesses[leader->witnesses - 1];
    const Value *key = activation_value(now, witness->input);
    for (; witness->kinds; witness++) {
        if (!(activation_value(now, witness->input)->kind & witness->kinds)) key = NULL;
    }
    const Bucket *bucket = rule_index_bucket(now->program, search->rule, key);
    if (bucket->first) push_cursor(search, (Cursor){bucket->first, index->members + bucket->rest});
}

// Puts the machine at the first candidate after the rule that has just ended. False if there is none.
static bool go_to_next_rule(Search *search, Machine *machine) {
    const Program *program = machine->now.program;
    if (program->entry_count == 0) return false;
    const IndexedRule *rules = program->index->rules;
    if (rules[search->rule].witnesses) open_group(search, &machine->now, &rules[search->rule]);
    while (search->cursor_count > 0 && search->cursors[0].rule <= search->rule) advance_top_cursor(search);

    uint32_t next = rules[search->rule].next_sure;
    if (search->cursor_count > 0 && search->cursors[0].rule < next) next = search->cursors[0].rule;
    if (next == program->entry_count) return false;
    machine->now.next = program->code + rules[next].start;
    machine->handler = NULL;
    // These would otherwise be waited for one after another.
    PREFETCH((const char *)machine->now.next + CACHE_LINE_SIZE);
    PREFETCH(program->constants + rules[next].first_constant);
    PREFETCH(program->constants + rules[next].first_constant + 1);
    return true;
}

Outcome search_run(Search *search, Machine *machine) {
    for (;;) {
        if (search->is_between_rules && !go_to_next_rule(search, machine)) return OUTCOME_MISS;
        search->is_between_rules = false;
        Outcome outcome = machine_run(machine);
        search->is_between_rules = outcome != OUTCOME_PAUSE;
        const Activation *now = &machine->now;
        if (outcome == OUTCOME_MATCH || outcome == OUTCOME_MISS) {
            search->rule = (uint32_t)now->next->a;
        } else if (outcome != OUTCOME_PAUSE) {
            search->rule = (uint32_t)(activation_entry(now) - now->program->entries);
        }
        if (outcome == OUTCOME_VALUE) outcome = machine->result->boolean ? OUTCOME_MATCH : OUTCOME_MISS;
        if (outcome != OUTCOME_MISS) return outcome;
    }
}
