// The searcher is an Aho-Corasick automaton behind a filter. An automaton must wait for each move before it can make
// the next, and most of a subject starts no literal. So the filter, whose reads do not wait for each other, finds the
// places where one may start, and the automaton runs only from those. Both ignore case; a literal that does not is
// compared once more when it is found.
#include "patterns/searcher.h"

#include "base/bounds.h"

enum {
    WINDOW = 8, // how many pairs of bytes the filter looks at, from each start
    LEAST_FILTER_BITS = 7,
    MOST_FILTER_BITS = 12,
    LONGEST_SHORT_LITERAL = 4,
    MOVES_PER_STEP = 8,
    SKIMMED_BYTES_PER_STEP = 128,
    CASE_BIT = 0x20,
    NO_SPELLING = 0,
};

// ---- One literal

static inline bool is_at(Literal literal, const char *bytes) {
    Text found = {bytes, literal.text.length};
    return literal.ignores_case ? text_equal_ignoring_ascii_case(found, literal.text) : text_equal(found, literal.text);
}

// Only a place that has the literal's first and last bytes is tried. They are looked for at sixteen places at once.
bool literal_is_in(Literal literal, Text subject, uint64_t *steps) {
    if (literal.text.length > subject.length) return false;
    size_t last = literal.text.length - 1;
    size_t count = subject.length - last;
    char blur = literal.ignores_case ? CASE_BIT : 0;
    char head = (char)(literal.text.bytes[0] | blur);
    char tail = (char)(literal.text.bytes[last] | blur);
    size_t start = 0;
    uint64_t tries = 0;
    bool is_found = false;
    while (start < count && !is_found) {
        size_t end = count;
#if defined(__SSE2__) || defined(__ARM_NEON)
        typedef char Block __attribute__((vector_size(16)));
        typedef uint64_t Halves __attribute__((vector_size(sizeof(Block))));
        if (count >= sizeof(Block)) {
            // The last block overlaps the one before it.
            size_t at = size_least(start, count - sizeof(Block));
            Block heads;
            Block tails;
            memcpy(&heads, subject.bytes + at, sizeof heads);
            memcpy(&tails, subject.bytes + at + last, sizeof tails);
            Halves hits = (Halves)(((heads | blur) == head) & ((tails | blur) == tail));
            end = at + sizeof(Block);
            if (LIKELY(!(hits[0] | hits[1]))) start = end;
        }
#endif
        for (; start < end && !is_found; start++) {
            if ((subject.bytes[start] | blur) != head || (subject.bytes[start + last] | blur) != tail) continue;
            tries++;
            is_found = is_at(literal, subject.bytes + start);
        }
    }
    *steps += 1 + start / SKIMMED_BYTES_PER_STEP + tries / 2;
    return is_found;
}

// ---- The block

// A state stands for a prefix of some literal. States are numbered breadth first from the empty one, so the children of
// one are a row that ends where those of the next begin.
typedef struct State {
    uint32_t children;
    uint32_t fallback; // for the longest prefix that this one ends with: "he" for "she"
    uint32_t depth;
    uint32_t ending; // the first literal that ends here, from 1; or 0
} State;

// One for each literal.
typedef struct Ending {
    uint32_t next; // another that ends at the same place, from 1; or 0
    uint32_t length;
    uint32_t spelling; // where its bytes are in the block, if their case matters; or NO_SPELLING
} Ending;

typedef struct Automaton {
    State *states; // and one more, to end the last row of children
    Ending *endings;
    char *labels; // the byte that leads to each state
} Automaton;

static inline Automaton automaton_of(const Searcher *searcher) {
    State *states = (State *)(searcher->filter + ((size_t)1 << searcher->filter_bits));
    Ending *endings = (Ending *)(states + searcher->state_count + 1);
    return (Automaton){states, endings, (char *)(endings + searcher->literal_count)};
}

// 0 if there is none.
static inline uint32_t child_of(const Automaton *automaton, const State *state, char byte) {
    enum { MOST_TO_STEP_THROUGH = 4 };
    uint32_t count = state[1].children - state->children;
    const char *labels = automaton->labels + state->children;
    if (count > MOST_TO_STEP_THROUGH) {
        const char *found = memchr(labels, byte, count);
        return found ? (uint32_t)(found - automaton->labels) : 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (labels[i] == byte) return state->children + i;
    }
    return 0;
}

// ---- The filter
//
// The literals are shared among eight buckets. The filter has an entry for each pair of bytes, by its hash, in which
// bit b of byte k says: no literal in bucket b has this pair at offset k. For "Opera" in bucket 0, bit 0 is cleared in
// byte 0 of "op", in byte 1 of "pe", and so on; and in bytes 4 to 7 of every entry, since anything may follow.

static inline size_t entry_for(uint32_t filter_bits, const char pair[2]) {
    uint16_t bytes = 0;
    memcpy(&bytes, pair, sizeof bytes);
    return (uint32_t)((bytes | (CASE_BIT * 0x101U)) * 0x9E3779B1U) >> (32 - filter_bits);
}

static uint64_t filter_bit(size_t bucket, size_t offset) { return (uint64_t)1 << (offset * SEARCHER_BUCKETS + bucket); }

static size_t length_in_window(const Literal *literal) { return size_least(literal->text.length, WINDOW + 1); }

static void add_to_filter(Searcher *searcher, const Literal *literal, size_t bucket) {
    Text text = literal->text;
    for (size_t offset = 0; offset + 1 < length_in_window(literal); offset++)
        searcher->filter[entry_for(searcher->filter_bits, text.bytes + offset)] &= ~filter_bit(bucket, offset);
    for (int next = 0; text.length == 1 && next <= UINT8_MAX; next++)
        searcher->filter[entry_for(searcher->filter_bits, (char[]){text.bytes[0], (char)next})] &=
            ~filter_bit(bucket, 0);
    for (size_t offset = text.length > 1 ? text.length - 1 : 1; offset < WINDOW; offset++)
        searcher->past_end &= ~filter_bit(bucket, offset);
}

// A bucket is as weak as its shortest literal. So each short length has one to itself, and the other literals fill the
// rest evenly, in order of length.
static void fill_filter(Searcher *searcher, const Literal *literals) {
    size_t size = (size_t)1 << searcher->filter_bits;
    memset(searcher->filter, UINT8_MAX, size * sizeof *searcher->filter);
    searcher->past_end = UINT64_MAX;
    size_t first_bucket = 0;
    uint64_t long_count = searcher->literal_count;
    uint64_t done = 0;
    for (size_t length = 1; length <= WINDOW + 1; length++) {
        for (uint32_t i = 0; i < searcher->literal_count; i++) {
            if (length_in_window(&literals[i]) != length) continue;
            uint64_t share = length > LONGEST_SHORT_LITERAL ? done * (SEARCHER_BUCKETS - first_bucket) / long_count : 0;
            add_to_filter(searcher, &literals[i], first_bucket + (size_t)share);
            done++;
        }
        if (length > LONGEST_SHORT_LITERAL) continue;
        first_bucket += done > 0;
        long_count -= done;
        done = 0;
    }
    for (size_t i = 0; i < size; i++) searcher->filter[i] &= searcher->past_end;
}

// Moves the filter to the first start from `from` on that it lets through, unless it is there already, and returns that
// start: the subject's length if there is none. Each byte of `verdicts` gathers the objections to one start, and has
// heard them all by the time that it has been shifted to the top.
static inline size_t next_start(Scan *scan, size_t from) {
    const uint64_t all_object = (uint64_t)UINT8_MAX << (SEARCHER_BUCKETS * (WINDOW - 1));
    const Searcher *searcher = scan->searcher;
    Text subject = scan->subject;
    uint32_t bits = searcher->filter_bits;
    uint64_t verdicts = scan->verdicts;
    size_t read = scan->filtered;
    while (read < from + WINDOW || verdicts >= all_object) {
        if (read + 1 < subject.length) {
            do {
                verdicts = verdicts << SEARCHER_BUCKETS | searcher->filter[entry_for(bits, subject.bytes + read++)];
            } while (verdicts >= all_object && read + 1 < subject.length);
        } else if (read < subject.length + WINDOW) {
            char last[2] = {text_at(subject, read)};
            verdicts = verdicts << SEARCHER_BUCKETS |
                       (read++ < subject.length ? searcher->filter[entry_for(bits, last)] : searcher->past_end);
        } else {
            break;
        }
    }
    scan->verdicts = verdicts;
    scan->filtered = read;
    return read - WINDOW;
}

// ---- Building the automaton

// Builds the tree of prefixes a level at a time. Each state of a level has a list of the literals that pass through it.
typedef struct Builder {
    const Literal *literals;
    uint32_t count;
    uint32_t *links; // to the next literal in a list, from 1; or 0
    uint32_t *lists; // the first literal of each state of this level
    uint32_t *next_lists;
    Automaton automaton; // zeroed, to count the states and no more
} Builder;

// Shares a state's literals among new children, which are numbered from `first`, and returns how many those are.
static uint32_t add_children(Builder *builder, State *state, uint32_t list, uint32_t *lists, uint16_t *places) {
    const Automaton *automaton = &builder->automaton;
    unsigned char labels[UINT8_MAX + 1];
    uint32_t count = 0;
    for (uint32_t number = list, next = 0; number; number = next) {
        next = builder->links[number - 1];
        Text text = builder->literals[number - 1].text;
        if (text.length == state->depth) {
            if (automaton->endings) automaton->endings[number - 1].next = state->ending;
            state->ending = number;
            continue;
        }
        unsigned char label = (unsigned char)ascii_lower(text.bytes[state->depth]);
        if (places[label] >= count || labels[places[label]] != label) {
            places[label] = (uint16_t)count;
            labels[count] = label;
            lists[count++] = 0;
        }
        builder->links[number - 1] = lists[places[label]];
        lists[places[label]] = number;
    }
    if (automaton->labels) memcpy(automaton->labels + state->children, labels, count);
    return count;
}

// Returns the number of states.
static uint32_t add_states(Builder *builder) {
    uint16_t places[UINT8_MAX + 1] = {0}; // of each label among the children in hand, if it is there
    for (uint32_t i = 0; i < builder->count; i++) builder->links[i] = i;
    builder->lists[0] = builder->count;
    uint32_t total = 1;
    for (uint32_t depth = 0, first = 0; first < total; depth++) {
        uint32_t end = total;
        for (uint32_t i = first; i < end; i++) {
            State state = {.children = total, .depth = depth};
            total +=
                add_children(builder, &state, builder->lists[i - first], builder->next_lists + (total - end), places);
            if (builder->automaton.states) builder->automaton.states[i] = state;
        }
        uint32_t *spare = builder->lists;
        builder->lists = builder->next_lists;
        builder->next_lists = spare;
        first = end;
    }
    if (builder->automaton.states) builder->automaton.states[total] = (State){.children = total};
    return total;
}

// A fallback is nearer to the root than its state, so it has been seen to first. Its endings follow the state's own.
static void add_fallbacks(const Automaton *automaton, uint32_t state_count) {
    State *states = automaton->states;
    for (uint32_t parent = 1; parent < state_count; parent++) {
        for (uint32_t child = states[parent].children; child < states[parent + 1].children; child++) {
            uint32_t shorter = parent;
            do {
                shorter = states[shorter].fallback;
                states[child].fallback = child_of(automaton, &states[shorter], automaton->labels[child]);
            } while (!states[child].fallback && shorter);
            uint32_t *last = &states[child].ending;
            while (*last) last = &automaton->endings[*last - 1].next;
            *last = states[states[child].fallback].ending;
        }
    }
}

static bool needs_spelling(const Literal *literal) {
    for (size_t i = 0; i < literal->text.length && !literal->ignores_case; i++) {
        if (is_ascii_letter(literal->text.bytes[i])) return true;
    }
    return false;
}

const Searcher *searcher_build(Arena *home, Arena *scratch, const Literal *literals, uint32_t count) {
    static const PreparedType type = {.noun = "a searcher"};
    size_t room = (size_t)count + 1;
    uint32_t *work = arena_allocate(scratch, 3 * room * sizeof *work);
    Builder builder = {literals, count, work, work + room, work + 2 * room, {0}};
    Searcher head = {.filter_bits = LEAST_FILTER_BITS, .state_count = add_states(&builder), .literal_count = count};
    while (head.filter_bits < MOST_FILTER_BITS && (1U << head.filter_bits) < head.state_count) head.filter_bits++;

    size_t spelling = sizeof head + (sizeof(uint64_t) << head.filter_bits) +
                      (head.state_count + (size_t)1) * sizeof(State) + count * sizeof(Ending) + head.state_count;
    size_t size = spelling;
    for (uint32_t i = 0; i < count; i++) size += needs_spelling(&literals[i]) ? literals[i].text.length : 0;
    head.prepared = (Prepared){&type, size};
    Searcher *searcher = memcpy(arena_allocate(home, size), &head, sizeof head);
    builder.automaton = automaton_of(searcher);
    builder.automaton.labels[0] = '\0';
    for (uint32_t i = 0; i < count; i++) {
        Text text = literals[i].text;
        builder.automaton.endings[i] = (Ending){.length = (uint32_t)text.length, .spelling = NO_SPELLING};
        if (!needs_spelling(&literals[i])) continue;
        builder.automaton.endings[i].spelling = (uint32_t)spelling;
        memcpy((char *)searcher + spelling, text.bytes, text.length);
        spelling += text.length;
    }
    add_states(&builder);
    add_fallbacks(&builder.automaton, head.state_count);
    fill_filter(searcher, literals);
    return searcher;
}

// ---- Scanning

Scan scan_start(const Searcher *searcher, Text subject, uint64_t most_steps) {
    return (Scan){.steps = subject.length / BYTES_PER_STEP,
                  .searcher = searcher,
                  .subject = subject,
                  .most_steps = most_steps,
                  .verdicts = UINT64_MAX};
}

// Runs the automaton to the next state at which some literal ends; false if there is none. When it falls back to a
// prefix in which the filter sees no start, it gives that up and goes to the next start. It never moves backward.
static bool move_to_ending(Scan *scan, const Automaton *automaton) {
    const State *states = automaton->states;
    uint32_t state = scan->state;
    uint32_t ending = 0;
    size_t end = scan->end;
    uint64_t moves = 0;
    for (; !ending; moves++) {
        if (state == 0) end = next_start(scan, end);
        if (end == scan->subject.length) break;
        uint32_t child = child_of(automaton, &states[state], ascii_lower(scan->subject.bytes[end]));
        if (child || state == 0) {
            state = child;
            ending = states[state].ending;
            end++;
        } else {
            state = states[state].fallback;
            if (next_start(scan, end - states[state].depth) >= end) state = 0;
        }
    }
    scan->state = state;
    scan->ending = ending;
    scan->end = end;
    scan->steps += moves / MOVES_PER_STEP;
    return ending != 0;
}

bool scan_next(Scan *scan) {
    Automaton automaton = automaton_of(scan->searcher);
    while (scan->steps <= scan->most_steps && (scan->ending || move_to_ending(scan, &automaton))) {
        scan->literal = scan->ending - 1;
        const Ending *ending = &automaton.endings[scan->literal];
        scan->ending = ending->next;
        scan->steps += 1 + ending->length / BYTES_PER_STEP;
        const char *found = scan->subject.bytes + scan->end - ending->length;
        if (ending->spelling == NO_SPELLING ||
            memcmp(found, (const char *)scan->searcher + ending->spelling, ending->length) == 0)
            return true;
    }
    return false;
}
