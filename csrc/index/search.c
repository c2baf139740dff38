#include "index/filters.h"
#include "index/layout.h"
#include "notation/web.h"
#include "operations/unicode.h"

Text index_key(const Semantics *semantics, const Value *value, KeyRoom *room) {
    if (value->kind == KIND_STRING) return value->text;
    Value number = value->kind == KIND_BOOLEAN   ? value_integer(value->boolean)
                   : value->kind == KIND_DECIMAL ? semantics_export_number(semantics, value)
                                                 : *value;
    // Adding zero turns a negative zero into the ordinary one.
    double real = (number.kind == KIND_FLOAT ? number.real : (double)number.integer) + 0.0;
    uint64_t bits = 0;
    memcpy(&bits, &real, sizeof bits);
    // The bits of positive floats are in order already, and those of negative ones backwards.
    bits = real < 0 ? ~bits : bits | (uint64_t)1 << 63;
#pragma GCC unroll 8 // which lets the compiler make one store of it
    for (size_t i = 0; i < sizeof bits; i++) room->bytes[i] = (char)(bits >> (56 - 8 * i));
    return (Text){room->bytes, sizeof bits};
}

uint32_t index_hash(Text key, View view, uint32_t seed) {
    uint32_t hash = (uint32_t)(view == VIEW_PLAIN ? text_hash(key, seed) : text_hash_folded(key, seed));
    return hash ? hash : 1;
}

enum { FIRST_CURSOR_ROOM = 8 };

// A place in a list of rules. A fork starts as the list of all its rules, and is opened only when the first of them is
// due. If its subject is not known then, the rules run one by one until one of them has read it.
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
    if (search->cursor_count == search->cursor_room) {
        search->cursors = arena_enlarge(search->arena, search->cursors, search->cursor_room, sizeof cursor);
        search->cursor_room *= 2;
    }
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

void search_start(Search *search, const Prepared *index, Run *run, Arena *arena) {
    Cursor *cursors = arena_allocate(arena, FIRST_CURSOR_ROOM * sizeof *cursors);
    *search = (Search){search->find_subject, run, arena, (const uint32_t *)index, cursors, 0, FIRST_CURSOR_ROOM};
    add_cursor(search, search->index, ((const IndexHeader *)index)->root);
}

// False if the subject is unfit, so that the fork can rule nothing out.
static bool make_key(const Search *search, const Fork *fork, const Value *subject, KeyRoom *room, Text *key) {
    if (!(subject->kind & fork->kinds)) return false;
    if (fork->view == VIEW_HOST) return hostname_find(subject->text, key);
    if (fork->view == VIEW_PATH) return path_read(subject->text, key);
    if (fork->view == VIEW_ADDRESS) {
        Address address;
        if (!address_read(subject->text, &address)) return false;
        *key = (Text){memcpy(room->bytes, address.bytes, ADDRESS_SIZE), ADDRESS_SIZE};
    } else if (fork->method != METHOD_PASS) {
        *key = index_key(search->run->options->semantics, subject, room);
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

typedef struct Passing {
    Search *search;
    const Link *links;
} Passing;

static void add_passed(void *context, uint32_t filter) {
    const Passing *passing = context;
    add_cursor(passing->search, passing->search->index, passing->links[filter]);
}

// If the text is too long to look through, all the fork's rules stay.
static void add_filtered(Search *search, const uint32_t *index, const Fork *fork, Text text) {
    const Filters *filters = (const Filters *)(index + fork->reach);
    if (!filters_try(filters, text, search->run, search->arena, add_passed, &(Passing){search, index + fork->table}))
        add_cursor(search, index, fork->rules);
}

// The fork that a link leads to, if it is all that its branch has.
static const Fork *lone_fork(const uint32_t *index, Link link) {
    const Fork *fork = link & LINK_IS_FORK ? fork_at(index, link & ~LINK_IS_FORK) : NULL;
    return fork && !fork->sibling && fork->method != METHOD_LIST ? fork : NULL;
}

// Replaces the fork on top with its branches, going down as far as there is one way. False if its next rule must run
// instead.
static bool open_top(Search *search) {
    const uint32_t *index = search->index;
    const Fork *fork = fork_at(index, search->cursors->fork);
    for (Link link = 0;; fork = lone_fork(index, link)) {
        const Value *subject = fork ? search->find_subject(search, fork->subject) : NULL;
        KeyRoom room;
        Text key = text_of("");
        bool rejects_all = subject && subject->kind == KIND_NULL && fork->rejects_null;
        if (!rejects_all && (!subject || !make_key(search, fork, subject, &room, &key))) {
            if (link) add_cursor(search, index, link);
            if (!link && subject) search->cursors->fork = 0;
            return link != 0;
        }
        if (!link) remove_top(search);
        if (rejects_all) return true;
        if (fork->method == METHOD_TREE) add_ranges(search, index, fork, key);
        if (fork->method == METHOD_SCAN) add_filtered(search, index, fork, key);
        link = fork->method == METHOD_HASH ? look_up(index, fork, key) : fork->method == METHOD_PASS ? fork->table : 0;
        if (!link) return true;
    }
}

uint32_t search_next(Search *search, uint32_t from) {
    while (search->cursor_count > 0) {
        Cursor *top = search->cursors;
        if (top->sibling) {
            Link sibling = top->sibling;
            top->sibling = 0;
            add_cursor(search, search->index, sibling);
        } else if (top->rule < from) {
            skip_to(top, search->index, from);
            if (top->rule == NO_RULE) {
                remove_top(search);
            } else if (search->cursor_count > 1) {
                replace_top(search, *top);
            }
        } else if (!top->fork || !open_top(search)) {
            return top->rule;
        }
    }
    return NO_RULE;
}
