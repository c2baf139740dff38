#include "rules/search.h"

#include "rules/index.h"
#include "syntax/dialect.h"
#include "vm/entries.h"
#include "vm/probes.h"

// A place in a list of rules. A fork starts as the list of all its rules, and is opened only when the first of them is
// due. If its subject cannot be probed then, the rules run one by one until one of them has read it.
typedef struct Cursor {
    uint32_t rule;
    uint32_t place;
    uint32_t end;
    uint32_t fork; // that is still to be opened, or 0
    Link sibling;  // that is still to be added, or 0
} Cursor;

static const Fork *fork_at(const uint32_t *index, uint32_t place) { return (const Fork *)(index + place); }

static void add_cursor(Search *search, const uint32_t *index, Link link) {
    if (!link) return;
    Cursor cursor = {.place = link};
    if (link & LINK_IS_FORK) {
        const Fork *fork = fork_at(index, link &= ~LINK_IS_FORK);
        cursor = (Cursor){fork->first_rule, fork->rules, 0, fork->method == METHOD_LIST ? 0 : link, fork->sibling};
    } else {
        cursor.rule = index[link];
    }
    cursor.end = index[cursor.place - 1];
    uint32_t place = search->cursor_count++;
    for (; place > 0 && search->cursors[(place - 1) / 2].rule > cursor.rule; place = (place - 1) / 2)
        search->cursors[place] = search->cursors[(place - 1) / 2];
    search->cursors[place] = cursor;
}

static void replace_top(Search *search, Cursor cursor) {
    Cursor *heap = search->cursors;
    uint32_t place = 0;
    for (uint32_t child; (child = 2 * place + 1) < search->cursor_count; place = child) {
        child += child + 1 < search->cursor_count && heap[child + 1].rule < heap[child].rule;
        if (cursor.rule <= heap[child].rule) break;
        heap[place] = heap[child];
    }
    heap[place] = cursor;
}

static void remove_top(Search *search) {
    if (--search->cursor_count > 0) replace_top(search, search->cursors[search->cursor_count]);
}

// Moves on to the first rule that is not before `wanted`. That is mostly the very next.
static void skip_to(Cursor *cursor, const uint32_t *index, uint32_t wanted) {
    uint32_t low = cursor->place + 1;
    for (uint32_t high = index[low] < wanted ? cursor->end : low; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (index[middle] < wanted) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    cursor->place = low;
    cursor->rule = index[low];
}

void search_start(Search *search, Machine *machine) {
    const Program *program = machine->now.program;
    const IndexHeader *header = (const IndexHeader *)program->index;
    *search =
        (Search){arena_allocate(&machine->run.scratch, header->most_open * sizeof(Cursor)), .is_between_rules = true};
    add_cursor(search, program->index, header->root);
    machine_finish_with(machine, program->options.dialect->condition, 0);
    entries_start(machine);
}

// The fork's subject, or NULL if it is not yet known.
static const Value *find_subject(Search *search, Machine *machine, const Fork *fork) {
    const Value *subject = activation_value(&machine->now, fork->subject);
    if (subject->kind != KIND_UNREAD) return subject;
    uint64_t bit = (uint64_t)1 << ((uint32_t)-fork->subject / sizeof(Value) % 64);
    if (search->failed_probes & bit) return NULL;
    if (fork->is_input) {
        probe_input(machine, fork->probe);
    } else {
        probe_term(machine, machine->now.program->code + fork->probe);
    }
    if (subject->kind != KIND_UNREAD) return subject;
    search->failed_probes |= bit;
    return NULL;
}

static bool is_affordable(const IndexHeader *header, const Fork *fork, const Value *subject) {
    uint64_t steps = subject->kind == KIND_STRING ? subject->text.length / SEARCHED_BYTES_PER_STEP : 0;
    if (fork->is_input) return steps <= header->steps_for_subject;
    const Shared *shared = (const Shared *)subject;
    return steps + shared->steps <= header->steps_for_subject && shared->memory <= header->memory_for_subject;
}

// False if the subject is unfit, so that the fork can rule nothing out.
static bool make_key(const Program *program, const Fork *fork, const Value *subject, KeyRoom *room, Text *key) {
    if (!(subject->kind & fork->kinds) || !is_affordable((const IndexHeader *)program->index, fork, subject))
        return false;
    if (fork->view == VIEW_ADDRESS) {
        Address address;
        if (!address_read(subject->text, &address)) return false;
        *key = (Text){memcpy(room->bytes, address.bytes, ADDRESS_SIZE), ADDRESS_SIZE};
    } else if (fork->method != METHOD_PASS) {
        *key = index_key(program->options.semantics, subject, room);
    }
    return true;
}

static Link look_up(const uint32_t *index, const Fork *fork, Text key) {
    if (key.length > fork->reach) return 0;
    uint32_t hash = index_hash(key, (View)fork->view, ((const IndexHeader *)index)->seed);
    for (size_t slot = hash;; slot++) {
        const uint32_t *pair = index + fork->table + 2 * (slot & (fork->size - 1));
        if (pair[0] == hash || pair[0] == 0) return pair[1];
    }
}

// How many of a tree's keys are not after this one.
static uint32_t find_stretch(const uint32_t *index, const Fork *fork, Text key) {
    uint32_t low = 0;
    for (uint32_t high = fork->size; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        const uint32_t *cut = index + index[fork->table + middle];
        if (text_compare((Text){(const char *)(cut + 1), cut[0]}, key) <= 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void add_ranges(Search *search, const uint32_t *index, const Fork *fork, Text key) {
    uint32_t node = fork->size + 1 + find_stretch(index, fork, key);
    for (uint32_t level = 0; level < fork->reach; level++, node /= 2)
        add_cursor(search, index, index[fork->table + fork->size + node]);
}

// The fork that a link leads to, if it is all that its branch has.
static const Fork *lone_fork(const uint32_t *index, Link link) {
    const Fork *fork = link & LINK_IS_FORK ? fork_at(index, link & ~LINK_IS_FORK) : NULL;
    return fork && !fork->sibling && fork->method != METHOD_LIST ? fork : NULL;
}

// Replaces the fork on top with its branches, going down as far as there is one way. False if its next rule must run
// instead.
static bool open_top(Search *search, Machine *machine) {
    const Program *program = machine->now.program;
    const uint32_t *index = program->index;
    const Fork *fork = fork_at(index, search->cursors->fork);
    for (Link link = 0;; fork = lone_fork(index, link)) {
        const Value *subject = fork ? find_subject(search, machine, fork) : NULL;
        KeyRoom room;
        Text key = text_of("");
        bool rejects_all = subject && subject->kind == KIND_NULL && fork->rejects_null &&
                           is_affordable((const IndexHeader *)index, fork, subject);
        if (!rejects_all && (!subject || !make_key(program, fork, subject, &room, &key))) {
            if (link) add_cursor(search, index, link);
            if (!link && subject) search->cursors->fork = 0;
            return link != 0;
        }
        if (!link) remove_top(search);
        search->relies_on_terms |= !fork->is_input;
        if (rejects_all) return true;
        if (fork->method == METHOD_TREE) add_ranges(search, index, fork, key);
        link = fork->method == METHOD_HASH ? look_up(index, fork, key) : fork->method == METHOD_PASS ? fork->table : 0;
        if (!link) return true;
    }
}

// Puts the machine at the next rule that may match or fail. False if there is none.
static bool go_to_next_rule(Search *search, Machine *machine) {
    const Program *program = machine->now.program;
    const uint32_t *index = program->index;
    machine->handler = NULL;
    if (machine->has_forgotten_terms && search->relies_on_terms) {
        search->relies_on_terms = false;
        search->cursor_count = 0;
        add_cursor(search, index, ((const IndexHeader *)index)->root);
    }
    machine->has_forgotten_terms = false;
    for (Cursor *top = search->cursors; search->cursor_count > 0;) {
        if (top->sibling) {
            // It starts at a later rule, so the top stays.
            Link sibling = top->sibling;
            top->sibling = 0;
            add_cursor(search, index, sibling);
        }
        if (top->rule < search->next) {
            skip_to(top, index, search->next);
            if (top->rule == NO_RULE) {
                remove_top(search);
            } else if (search->cursor_count > 1) {
                replace_top(search, *top);
            }
        } else if (!top->fork || !open_top(search, machine)) {
            machine->now.next = program->code + program->entries[top->rule].start;
            return true;
        }
    }
    return false;
}

Outcome search_run(Search *search, Machine *machine) {
    for (;;) {
        if (search->is_between_rules && !go_to_next_rule(search, machine)) return OUTCOME_MISS;
        search->is_between_rules = false;
        Outcome outcome = machine_run(machine);
        if (outcome == OUTCOME_PAUSE) return outcome;

        const Activation *now = &machine->now;
        bool is_verdict = outcome == OUTCOME_MATCH || outcome == OUTCOME_MISS;
        search->rule = is_verdict ? (uint32_t)now->next->a : (uint32_t)(activation_entry(now) - now->program->entries);
        search->next = search->rule + 1;
        search->is_between_rules = true;
        if (outcome == OUTCOME_VALUE) outcome = machine->result->boolean ? OUTCOME_MATCH : OUTCOME_MISS;
        if (outcome != OUTCOME_MISS) return outcome;
    }
}
