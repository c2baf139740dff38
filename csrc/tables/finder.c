#include "tables/finder.h"

#include "patterns/searcher.h"

// What it means to find one of the searcher's literals.
typedef struct Trigger {
    uint32_t item;
    uint32_t length;
    ItemForm form;
} Trigger;

struct Finder {
    const Searcher *searcher;
    const Trigger *triggers;        // by literal
    const Pattern *const *patterns; // by item; NULL unless the items are patterns
    Numbers unfiltered;             // the patterns that need no literal
};

bool numbers_add(Run *run, Numbers *numbers, uint32_t number) {
    // An array that doubles leaves its smaller copies behind.
    if (!run_charge_memory(run, 4, sizeof number)) return false;
    numbers->items = arena_make_room(&run->scratch, numbers->items, numbers->count, sizeof number);
    numbers->items[numbers->count++] = number;
    return true;
}

static int order_numbers(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) - (*(const uint32_t *)a < *(const uint32_t *)b);
}

void numbers_keep_distinct(Run *run, Numbers *numbers) {
    Checkpoint checkpoint = run_checkpoint(run);
    sort_stably(&run->scratch, numbers->items, numbers->count, sizeof(uint32_t), order_numbers);
    run_go_back(run, &checkpoint);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < numbers->count; i++) {
        if (kept == 0 || numbers->items[kept - 1] != numbers->items[i]) numbers->items[kept++] = numbers->items[i];
    }
    numbers->count = kept;
}

#ifdef EXPR_WITH_PATTERNS

const Pattern *finder_compile(Run *run, Text source) { return pattern_compile(run, source); }

// Keeps the candidates whose patterns match.
static bool run_patterns(Run *run, const Finder *finder, Text subject, uint32_t most, Numbers *candidates) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < candidates->count && kept < most; i++) {
        bool is_found = false;
        Checkpoint checkpoint = run_checkpoint(run);
        if (!pattern_matches(run, finder->patterns[candidates->items[i]], subject, &is_found)) return false;
        run_go_back(run, &checkpoint);
        if (is_found) candidates->items[kept++] = candidates->items[i];
    }
    candidates->count = kept;
    return true;
}

#else

const Pattern *finder_compile(Run *run, Text source) {
    run_fail(run, ERROR_VALUE, "%s is a pattern, but this build of expr has none; it needs PCRE2",
             run_show_text(run, source).text);
    return NULL;
}

#define run_patterns(run, finder, subject, most, candidates) true

#endif

// ---- Building

typedef struct Literals {
    Literal *literals;
    Trigger *triggers;
    uint32_t count;
} Literals;

static void add_literal(Literals *list, Arena *work, Literal literal, uint32_t item, ItemForm form) {
    list->literals = arena_make_room(work, list->literals, list->count, sizeof(Literal));
    list->triggers = arena_make_room(work, list->triggers, list->count, sizeof(Trigger));
    list->literals[list->count] = literal;
    list->triggers[list->count++] = (Trigger){item, (uint32_t)literal.text.length, form};
}

const Finder *finder_build(const Sought *items, uint32_t count, Arena *home, Arena *work) {
    Literals list = {.count = 0};
    const Pattern **patterns = items[0].pattern ? arena_allocate(home, count * sizeof(const Pattern *)) : NULL;
    Numbers unfiltered = {arena_allocate(work, count * sizeof(uint32_t)), 0};
    for (uint32_t i = 0; i < count; i++) {
        if (!patterns) {
            add_literal(&list, work, (Literal){items[i].key, false}, i, items[i].form);
            continue;
        }
        patterns[i] = items[i].pattern;
        Need need = pattern_need_count(patterns[i]) > 0 ? pattern_need(patterns[i], 0, work) : (Need){NULL, 0};
        if (need.count == 0) unfiltered.items[unfiltered.count++] = i;
        for (uint32_t k = 0; k < need.count; k++) add_literal(&list, work, need.literals[k], i, ITEM_PATTERN);
    }
    unfiltered.items = arena_copy(home, unfiltered.items, unfiltered.count * sizeof(uint32_t));
    Finder finder = {searcher_build(home, work, list.literals, list.count),
                     arena_copy(home, list.triggers, list.count * sizeof(Trigger)), patterns, unfiltered};
    return arena_copy(home, &finder, sizeof finder);
}

// ---- Searching

static bool is_in_word(int32_t code) { return is_digit(code) || is_letter(code); }

// Whether a word would be cut in two here. So "berg" is not whole in "bergen", but "c++" is in "c++17".
static bool cuts_word(Text text, size_t offset) {
    return offset > 0 && offset < text.length && is_in_word(text_decode(text, offset).code) &&
           is_in_word(text_last_character(text_between(text, 0, offset)).code);
}

static bool is_in_place(const Trigger *trigger, Text subject, size_t end) {
    size_t start = end - trigger->length;
    if (trigger->form == ITEM_WORDS) return !cuts_word(subject, start) && !cuts_word(subject, end);
    return trigger->form == ITEM_PREFIX ? start == 0 : trigger->form != ITEM_SUFFIX || end == subject.length;
}

bool finder_search(Run *run, const Finder *finder, Text key, uint32_t most, Numbers *found) {
    enum { RECENT_COUNT = 64, STEPS_PER_FIND = 2 };
    // A long subject has the same few items over and over. This keeps most of the repeats out.
    uint32_t recent[RECENT_COUNT] = {0};
    *found = (Numbers){NULL, 0};
    Scan scan = scan_start(finder->searcher, key, run->steps_left);
    while (scan_next(&scan)) {
        const Trigger *trigger = &finder->triggers[scan.literal];
        uint32_t *seen = &recent[trigger->item % RECENT_COUNT];
        if (*seen == trigger->item + 1 || !is_in_place(trigger, key, scan.end)) continue;
        *seen = trigger->item + 1;
        if (!run_charge(run, STEPS_PER_FIND) || !numbers_add(run, found, trigger->item)) return false;
        if (most == 1 && !finder->patterns) break;
    }
    if (!run_charge(run, scan.steps + finder->unfiltered.count)) return false;
    for (uint32_t i = 0; i < finder->unfiltered.count; i++) {
        if (!numbers_add(run, found, finder->unfiltered.items[i])) return false;
    }
    numbers_keep_distinct(run, found);
    return !finder->patterns || run_patterns(run, finder, key, most, found);
}
