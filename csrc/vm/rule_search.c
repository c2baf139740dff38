#include "vm/rule_search.h"

#include "vm/rule_index.h"

// In steps and bytes together: how much earlier rules may have used before it is worth reading the inputs again.
enum { MOST_LITTER = 1 << 16 };

typedef struct Cursor {
    const uint32_t *next;
    const uint32_t *end;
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
    for (; place > 0 && *search->cursors[(place - 1) / 2].next > *cursor.next; place = (place - 1) / 2) {
        search->cursors[place] = search->cursors[(place - 1) / 2];
    }
    search->cursors[place] = cursor;
}

static void advance_top_cursor(Search *search) {
    Cursor *heap = search->cursors;
    Cursor cursor = ++heap[0].next == heap[0].end ? heap[--search->cursor_count] : heap[0];
    uint32_t place = 0;
    for (uint32_t child; (child = 2 * place + 1) < search->cursor_count; place = child) {
        child += child + 1 < search->cursor_count && *heap[child + 1].next < *heap[child].next;
        if (*cursor.next <= *heap[child].next) break;
        heap[place] = heap[child];
    }
    heap[place] = cursor;
}

static void open_group(Search *search, const Activation *now, const IndexedRule *leader) {
    const RuleIndex *index = now->program->index;
    const Witness *witnesses = &index->witnesses[leader->witness_start];
    const Value *key = activation_value(now, witnesses[0].input);
    for (uint32_t i = 0; i < leader->witness_count; i++) {
        if (!(activation_value(now, witnesses[i].input)->kind & witnesses[i].kinds)) key = NULL;
    }
    const Bucket *bucket = rule_index_bucket(now->program, search->rule, key);
    const uint32_t *members = index->members + bucket->start;
    if (bucket->count > 0) push_cursor(search, (Cursor){members, members + bucket->count});
}

// Puts the machine at the first candidate after the rule that has just ended. False if there is none.
static bool go_to_next_rule(Search *search, Machine *machine) {
    const Program *program = machine->now.program;
    if (program->entry_count == 0) return false;
    const IndexedRule *ended = &program->index->rules[search->rule];
    if (ended->witness_count > 0) open_group(search, &machine->now, ended);
    while (search->cursor_count > 0 && *search->cursors[0].next <= search->rule) advance_top_cursor(search);

    uint32_t next = ended->next_sure;
    if (search->cursor_count > 0 && *search->cursors[0].next < next) next = *search->cursors[0].next;
    if (next == program->entry_count) return false;
    machine->now.next = program->code + program->entries[next].start;
    machine->handler = NULL;
    return true;
}

Outcome search_run(Search *search, Machine *machine) {
    for (;;) {
        if (search->is_between_rules && !go_to_next_rule(search, machine)) return OUTCOME_MISS;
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
