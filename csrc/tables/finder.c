#include "tables/finder.h"

#include "index/filters.h"

enum { STEPS_PER_FIND = 2 };

typedef struct Placing {
    uint32_t length;
    ItemForm form;
} Placing;

// A column's items are all patterns, or else all literal.
struct Finder {
    const Searcher *searcher;
    const Placing *placings; // by item

    const Filters *filters;
    const Pattern *const *patterns; // by item
    // The items of each filter are a chain, which NO_ITEM ends. The last chain is of the patterns that need nothing.
    const uint32_t *first_items;
    const uint32_t *next_items;
};

#define NO_ITEM UINT32_MAX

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

// ---- Phrases, and items with a star

static Finder build_for_literals(const Sought *items, uint32_t count, Arena *home, Arena *work) {
    Literal *literals = arena_allocate(work, count * sizeof *literals);
    Placing *placings = arena_allocate(home, count * sizeof *placings);
    for (uint32_t i = 0; i < count; i++) {
        literals[i] = (Literal){items[i].key, false};
        placings[i] = (Placing){(uint32_t)items[i].key.length, items[i].form};
    }
    return (Finder){searcher_build(home, work, literals, count), placings, .filters = NULL};
}

// Thai, Lao, Japanese and Chinese put no blanks between words, so a word may end at any of their letters.
static bool is_in_word(int32_t code) {
    bool is_unspaced = (code >= 0x0E00 && code <= 0x0EFF) || (code >= 0x3040 && code <= 0x9FFF);
    return is_digit(code) || (is_letter(code) && !is_unspaced);
}

// Whether a word would be cut in two here. So "berg" is not whole in "bergen", but "c++" is in "c++17".
static bool cuts_word(Text text, size_t offset) {
    return offset > 0 && offset < text.length && is_in_word(text_decode(text, offset).code) &&
           is_in_word(text_last_character(text_between(text, 0, offset)).code);
}

static bool is_in_place(const Placing *placing, Text subject, size_t end) {
    size_t start = end - placing->length;
    if (placing->form == ITEM_WORDS) return !cuts_word(subject, start) && !cuts_word(subject, end);
    return placing->form == ITEM_PREFIX ? start == 0 : placing->form != ITEM_SUFFIX || end == subject.length;
}

static bool find_literals(Run *run, const Finder *finder, Text key, uint32_t most, Numbers *found) {
    enum { RECENT_COUNT = 64 };
    // A long subject has the same few items over and over. This keeps most of the repeats out.
    uint32_t recent[RECENT_COUNT] = {0};
    Scan scan = scan_start(finder->searcher, key, run->steps_left);
    while (!(most == 1 && found->count == 1) && scan_next(&scan)) {
        uint32_t *seen = &recent[scan.literal % RECENT_COUNT];
        if (*seen == scan.literal + 1 || !is_in_place(&finder->placings[scan.literal], key, scan.end)) continue;
        *seen = scan.literal + 1;
        if (!run_charge(run, STEPS_PER_FIND) || !numbers_add(run, found, scan.literal)) return false;
    }
    numbers_keep_distinct(run, found);
    return run_charge(run, scan.steps);
}

// ---- Patterns

#ifdef EXPR_WITH_PATTERNS

const Pattern *finder_compile(Run *run, Text source) { return pattern_compile(run, source); }

static const Requirement *needs_of(const Pattern *pattern, Arena *arena) {
    uint32_t count = pattern_need_count(pattern);
    Need *needs = arena_allocate(arena, count * sizeof *needs);
    for (uint32_t i = 0; i < count; i++) needs[i] = pattern_need(pattern, i, arena);
    return arena_copy(arena, &(Requirement){.demand = DEMAND_TEXT, .count = count, .needs = needs},
                      sizeof(Requirement));
}

static Finder build_for_patterns(const Sought *items, uint32_t count, Arena *home, Arena *work) {
    const Pattern **patterns = arena_allocate(home, count * sizeof(const Pattern *));
    const Requirement **tests = arena_allocate(work, count * sizeof(const Requirement *));
    uint32_t test_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        patterns[i] = items[i].pattern;
        if (pattern_need_count(patterns[i]) > 0) tests[test_count++] = needs_of(patterns[i], work);
    }
    uint32_t *filter_of_test = arena_allocate(work, test_count * sizeof(uint32_t));
    const Filters *filters = filters_build(tests, test_count, filter_of_test, work);

    uint32_t *first_items = arena_allocate(home, (filters->count + 1) * sizeof(uint32_t));
    uint32_t *next_items = arena_allocate(home, count * sizeof(uint32_t));
    for (uint32_t filter = 0; filter <= filters->count; filter++) first_items[filter] = NO_ITEM;
    for (uint32_t i = 0, test = 0; i < count; i++) {
        uint32_t *first = &first_items[pattern_need_count(patterns[i]) > 0 ? filter_of_test[test++] : filters->count];
        next_items[i] = *first;
        *first = i;
    }
    return (Finder){.filters = arena_copy(home, filters, filters->prepared.size), patterns, first_items, next_items};
}

typedef struct Candidates {
    Run *run;
    const Finder *finder;
    Numbers *items;
    bool has_failed;
} Candidates;

static void add_candidates(void *context, uint32_t filter) {
    Candidates *candidates = context;
    const Finder *finder = candidates->finder;
    for (uint32_t item = finder->first_items[filter]; item != NO_ITEM && !candidates->has_failed;
         item = finder->next_items[item])
        candidates->has_failed =
            !run_charge(candidates->run, STEPS_PER_FIND) || !numbers_add(candidates->run, candidates->items, item);
}

static bool find_patterns(Run *run, const Finder *finder, Text subject, uint32_t most, Numbers *found) {
    Candidates candidates = {run, finder, found, false};
    if (!filters_try(finder->filters, subject, run, &run->scratch, add_candidates, &candidates))
        return run_out_of_steps(run);
    add_candidates(&candidates, finder->filters->count);
    if (candidates.has_failed) return false;
    numbers_keep_distinct(run, found);

    uint32_t kept = 0;
    for (uint32_t i = 0; i < found->count && kept < most; i++) {
        const Pattern *pattern = finder->patterns[found->items[i]];
        bool is_found = pattern->facts.is_literal && pattern_need_count(pattern) > 0;
        if (!is_found && !pattern_matches(run, pattern, subject, &is_found)) return false;
        if (is_found) found->items[kept++] = found->items[i];
    }
    found->count = kept;
    return true;
}

#else

const Pattern *finder_compile(Run *run, Text source) {
    run_fail(run, ERROR_VALUE, "%s is a pattern, but this build of expr has none; it needs PCRE2",
             run_show_text(run, source).text);
    return NULL;
}

#endif

// ---- Either

const Finder *finder_build(const Sought *items, uint32_t count, Arena *home, Arena *work) {
#ifdef EXPR_WITH_PATTERNS
    Finder finder = (items[0].pattern ? build_for_patterns : build_for_literals)(items, count, home, work);
#else
    Finder finder = build_for_literals(items, count, home, work);
#endif
    return arena_copy(home, &finder, sizeof finder);
}

bool finder_search(Run *run, const Finder *finder, Text key, uint32_t most, Numbers *found) {
    *found = (Numbers){NULL, 0};
#ifdef EXPR_WITH_PATTERNS
    if (finder->filters) return find_patterns(run, finder, key, most, found);
#endif
    return find_literals(run, finder, key, most, found);
}
