#include "index/filters.h"

#include "base/collections.h"

enum {
    // A later need is the trigger only if this many times fewer filters have its literals.
    CLEARLY_RARER = 4,
    WORDS_PER_STEP = 32,
    NOTES_ON_STACK = 32,
};

// ---- Building

// A filter's needs, one after another: each a count and the numbers of that many literals.
typedef struct Draft {
    const uint32_t *words;
    uint32_t length;
    uint32_t trigger; // where that need starts
} Draft;

typedef struct Builder {
    Arena *arena;
    NameMap literal_numbers[2]; // by whether they ignore case
    Literal *literals;
    uint32_t literal_count;
    NameMap filter_numbers;
    Draft *drafts;
} Builder;

static uint32_t *allocate_counts(Arena *arena, size_t count) { return arena_zeros(arena, count * sizeof(uint32_t)); }

// The number that a name has, which is `next` if it is new.
static uint32_t number_for(NameMap *numbers, Text name, uint32_t next, Arena *arena) {
    void **place = name_map_place(numbers, arena, name);
    if (!*place) *place = arena_copy(arena, &next, sizeof next);
    return *(const uint32_t *)*place;
}

static uint32_t add_literal(Builder *builder, Literal literal) {
    uint32_t number = number_for(&builder->literal_numbers[literal.ignores_case], literal.text, builder->literal_count,
                                 builder->arena);
    if (number == builder->literal_count) {
        builder->literals = arena_make_room(builder->arena, builder->literals, number, sizeof literal);
        builder->literals[builder->literal_count++] = literal;
    }
    return number;
}

static uint32_t add_filter(Builder *builder, const Requirement *test) {
    size_t size = 0;
    for (uint32_t i = 0; i < test->count; i++) size += (1 + (size_t)test->needs[i].count) * sizeof(uint32_t);
    uint32_t *words = arena_allocate(builder->arena, size);
    uint32_t length = 0;
    for (const Need *need = test->needs; need < test->needs + test->count; need++) {
        words[length++] = need->count;
        for (uint32_t i = 0; i < need->count; i++) words[length++] = add_literal(builder, need->literals[i]);
    }
    uint32_t next = builder->filter_numbers.count;
    uint32_t number = number_for(&builder->filter_numbers, (Text){(const char *)words, size}, next, builder->arena);
    if (number == next) {
        builder->drafts = arena_make_room(builder->arena, builder->drafts, number, sizeof(Draft));
        builder->drafts[number] = (Draft){words, length, 0};
    }
    return number;
}

// A literal that many filters have is likely to be in many texts, as "/repos/" is beside "/issues/".
static void choose_triggers(const Builder *builder) {
    uint32_t *uses = allocate_counts(builder->arena, builder->literal_count);
    for (uint32_t number = 0; number < builder->filter_numbers.count; number++) {
        const Draft *draft = &builder->drafts[number];
        for (uint32_t need = 0; need < draft->length; need += 1 + draft->words[need]) {
            for (uint32_t i = 1; i <= draft->words[need]; i++) uses[draft->words[need + i]]++;
        }
    }
    for (uint32_t number = 0; number < builder->filter_numbers.count; number++) {
        Draft *draft = &builder->drafts[number];
        uint64_t fewest = UINT64_MAX;
        for (uint32_t need = 0; need < draft->length; need += 1 + draft->words[need]) {
            uint64_t total = 0;
            for (uint32_t i = 1; i <= draft->words[need]; i++) total += uses[draft->words[need + i]];
            if (total * CLEARLY_RARER > fewest) continue;
            fewest = total;
            draft->trigger = need;
        }
    }
}

// Adds each filter to the lists of its triggers, which `ends` follows. With no `words`, it only measures.
static void list_filters(const Builder *builder, uint32_t *ends, uint32_t *words) {
    for (uint32_t number = 0; number < builder->filter_numbers.count; number++) {
        const Draft *draft = &builder->drafts[number];
        const uint32_t *trigger = draft->words + draft->trigger;
        uint32_t others = draft->length - 1 - trigger[0];
        for (uint32_t i = 1; i <= trigger[0]; i++) {
            uint32_t place = ends[trigger[i]];
            ends[trigger[i]] += 2 + others;
            if (!words) continue;
            words[place] = number;
            words[place + 1] = 2 + others;
            memcpy(words + place + 2, draft->words, draft->trigger * sizeof *words);
            memcpy(words + place + 2 + draft->trigger, trigger + 1 + trigger[0],
                   (others - draft->trigger) * sizeof *words);
        }
    }
}

const Filters *filters_build(const Requirement *const *tests, uint32_t count, uint32_t *numbers, Arena *arena) {
    Builder builder = {arena, .literal_count = 0};
    for (uint32_t i = 0; i < count; i++) numbers[i] = add_filter(&builder, tests[i]);
    choose_triggers(&builder);
    uint32_t *places = allocate_counts(arena, (size_t)builder.literal_count + 1);
    places[0] = builder.literal_count + 1;
    list_filters(&builder, places + 1, NULL);
    for (uint32_t i = 0; i < builder.literal_count; i++) places[i + 1] += places[i];

    static const PreparedType type = {"filters", false};
    const Searcher *searcher = searcher_build(arena, arena, builder.literals, builder.literal_count);
    size_t offset = arena_rounded(sizeof(Filters) + places[builder.literal_count] * sizeof(uint32_t));
    size_t size = offset + searcher->prepared.size;
    Filters *filters = arena_zeros(arena, size);
    *filters = (Filters){{&type, size}, builder.filter_numbers.count, builder.literal_count, (uint32_t)offset};
    memcpy(filters->words, places, ((size_t)builder.literal_count + 1) * sizeof *places);
    list_filters(&builder, places, filters->words);
    memcpy((char *)filters + offset, searcher, searcher->prepared.size);
    return filters;
}

// ---- Trying

// The literals that a text has: mostly a few, of very many.
typedef struct Notes {
    uint32_t *literals; // in the order in which they were found
    uint32_t count;
    uint32_t *slots; // each literal plus one, by hash. There are twice as many as there is room for literals.
    uint32_t room;   // a power of two
} Notes;

static uint32_t *find_note(const Notes *notes, uint32_t literal) {
    for (uint32_t slot = (uint32_t)hash_mix(0, literal);; slot++) {
        uint32_t *note = &notes->slots[slot & (2 * notes->room - 1)];
        if (*note == 0 || *note == literal + 1) return note;
    }
}

static void add_note(Notes *notes, uint32_t literal, Arena *arena) {
    uint32_t *note = find_note(notes, literal);
    if (*note) return;
    *note = literal + 1;
    notes->literals[notes->count++] = literal;
    if (notes->count < notes->room) return;
    notes->literals = arena_enlarge(arena, notes->literals, notes->count, sizeof literal);
    notes->room *= 2;
    notes->slots = allocate_counts(arena, 2 * (size_t)notes->room);
    for (uint32_t i = 0; i < notes->count; i++) *find_note(notes, notes->literals[i]) = notes->literals[i] + 1;
}

static bool meets_needs(const Notes *notes, const uint32_t *need, const uint32_t *end) {
    for (; need < end; need += 1 + need[0]) {
        uint32_t i = 1;
        while (i <= need[0] && !*find_note(notes, need[i])) i++;
        if (i > need[0]) return false;
    }
    return true;
}

bool filters_try(const Filters *filters, Text text, Run *run, Arena *arena,
                 void (*pass)(void *context, uint32_t filter), void *context) {
    uint32_t literals[NOTES_ON_STACK];
    uint32_t slots[2 * NOTES_ON_STACK] = {0};
    Notes notes = {literals, 0, slots, NOTES_ON_STACK};
    Scan scan = scan_start((const Searcher *)((const char *)filters + filters->searcher), text, run->steps_left);
    while (scan_next(&scan)) add_note(&notes, scan.literal, arena);
    if (scan.steps > run->steps_left) {
        run->steps_left = 0;
        return false;
    }

    run->has_sifted = true;
    uint64_t work = 0;
    for (uint32_t i = 0; i < notes.count; i++) {
        const uint32_t *places = &filters->words[notes.literals[i]];
        work += places[1] - places[0];
        for (const uint32_t *filter = filters->words + places[0]; filter < filters->words + places[1];
             filter += filter[1]) {
            if (meets_needs(&notes, filter + 2, filter + filter[1])) pass(context, filter[0]);
        }
    }
    run->steps_left -= count_least(scan.steps + work / WORDS_PER_STEP, run->steps_left);
    return true;
}
