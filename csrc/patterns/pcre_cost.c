#include "patterns/pcre_cost.h"

// ---- Memory

static void *fill_block(Run *run, PatternBlock *block, size_t size) {
    if (size > block->size && !run_charge_memory(run, size - block->size, 1)) return NULL;
    if (block->size == 0) block->number = run->scratch.chunk_count++;
    if (size > block->size) block->size = size;
    block->memory = run->scratch.source->provide(run->scratch.source, block->number, size);
    return block->memory;
}

static void *allocate(size_t size, void *data) {
    PatternMemory *memory = data;
    if (size > memory->largest) memory->largest = size;
    if (LIKELY(size <= PATTERN_BUFFER_SIZE - memory->used)) {
        void *start = memory->buffer + memory->used;
        memory->used += arena_rounded(size);
        return start;
    }
    if (!run_charge_bytes(memory->run, size)) return NULL;
    PatternBlock *block = &memory->blocks[memory->blocks[0].memory != NULL];
    return block->memory ? run_allocate(memory->run, size, 1) : fill_block(memory->run, block, size);
}

static void release(void *start, void *data) { // NOLINT(bugprone-easily-swappable-parameters)
    PatternMemory *memory = data;
    PatternBlock *block = &memory->blocks[memory->blocks[0].memory != start];
    if (block->memory == start) block->memory = NULL;
}

pcre2_general_context *pattern_memory_start(PatternMemory *memory, Run *run) {
    memory->run = run;
    memory->used = memory->largest = 0;
    memory->blocks[0] = memory->blocks[1] = (PatternBlock){0};
    return pcre2_general_context_create(allocate, release, memory);
}

// ---- Prices

enum {
    TICKS_PER_STEP = 64,
    TICKS_PER_SEARCH = 128,
    TICKS_PER_CALLOUT = 20,
    TICKS_PER_BYTE = 6,
    TICKS_PER_CLASS_ENTRY = 4,
    TICKS_PER_LINK = 4, // from one bracket, alternative, frame or code point to the next
    FRAME_BYTES_PER_TICK = 8,
    SOUGHT_BYTES_PER_TICK = 32,

    // Compiling is partly quadratic: a bracket, a reference or a repeat may make it go through the rest of the source
    // or of the code. Each counts as so many bytes of those. Plain text never does, so a long list of words is cheap.
    SOURCE_BYTES_PER_DEAR_ITEM = 8,
    CODE_BYTES_PER_DEAR_ITEM = 16,
    STEPS_PER_PATTERN = 20,
    STEPS_PER_SOURCE_BYTE = 4,
    SOURCE_PAIRS_PER_STEP = 256,
    CODE_PAIRS_PER_STEP = 4096,

    LAST_CODE_POINT = 0x10FFFF,
    LAST_SHORT_ESCAPE = 0777,
    // Ignoring case adds the other cases of a range to its class, in pieces.
    CODE_POINTS_PER_PIECE = 64,
    MOST_PIECES = 200,
    LONGEST_CHEAP_FLAG_RUN = 8,
};

enum {
    IS_PRICED = 1 << 0,
    REPEATS = 1 << 1,
    BRANCHES = 1 << 2, // may step over every alternative
    CLOSES = 1 << 3,   // a group with a range in braces is that many groups, nested
    REFERS_BACK = 1 << 4,
    LOOKS_BEHIND = 1 << 5,
    RECURSES = 1 << 6, // looks through the open frames for a loop
    READS_CLUSTERS = 1 << 7,
    // Of the whole pattern only.
    RECURSES_UNSEEN = 1 << 8, // a recursion repeats, with no callout between the turns
    CHECKS_SCRIPTS = 1 << 9,
    SEEKS_FIRST = 1 << 10, // a letter, by one case and then the other: the first may be sought to the very end
    SEEKS_LAST = 1 << 11,
    IS_ANCHORED = 1 << 12,
    IS_UNKNOWN = 1 << 13, // of an item too
};

static bool has(Text text, const char *part) { return text_find(text, text_of(part), 0) != NOT_FOUND; }

static bool may_ignore_case(Text source) {
    bool is_in_options = false;
    for (size_t i = 1; i < source.length; i++) {
        char byte = source.bytes[i];
        if (is_in_options && byte == 'i') return true;
        is_in_options =
            (byte == '?' && source.bytes[i - 1] == '(') || (is_in_options && (byte == '^' || is_ascii_letter(byte)));
    }
    return false;
}

// The highest code point at which a range could end, given what follows its hyphen.
static uint32_t range_end(Text rest) {
    while (is_among(text_at(rest, 0), " \t")) rest = text_from(rest, 1);
    if (text_starts_with(rest, text_of("\\x{"))) {
        size_t digits = 0;
        while (is_among(text_at(rest, 3 + digits), "0123456789abcdefABCDEF")) digits++;
        return digits > 5 ? LAST_CODE_POINT : (1U << (4 * digits)) - 1;
    }
    if (text_at(rest, 0) == '\\') {
        rest = text_from(rest, 1);
        if (is_among(text_at(rest, 0), "oNQE")) return LAST_CODE_POINT;
        if (is_among(text_at(rest, 0), "x01234567")) return LAST_SHORT_ESCAPE;
    }
    return rest.length > 0 ? (uint32_t)text_decode(rest, 0).code : 0;
}

bool pattern_charge_source(Run *run, Text source) {
    uint64_t length = source.length;
    uint64_t dear = 0;
    for (size_t i = 0; i < source.length; i++)
        dear += is_among(source.bytes[i], "([\\") ? SOURCE_BYTES_PER_DEAR_ITEM : 0;
    uint64_t steps =
        STEPS_PER_PATTERN + STEPS_PER_SOURCE_BYTE * length + count_least(dear, length) * length / SOURCE_PAIRS_PER_STEP;
    // The other case of each code point in a range is looked up.
    bool ignores_case = may_ignore_case(source);
    for (size_t i = 0; ignores_case && i < source.length; i++) {
        if (source.bytes[i] == '-') steps += range_end(text_from(source, i + 1)) * TICKS_PER_LINK / TICKS_PER_STEP;
    }
    return run_charge(run, steps);
}

// How many entries a class may have to try in turn. Plain ASCII is in a bitmap, and costs nothing.
static uint32_t class_entries(Text item, bool ignores_case) {
    uint32_t entries = 0;
    for (size_t i = 0; i < item.length; i += text_decode(item, i).length) {
        char byte = item.bytes[i];
        char next = text_at(item, i + 1);
        if (byte == '\\' || byte == '[') entries += is_among(next, "hHvV:") ? 8 : is_ascii_letter(next);
        if (!is_ascii(byte) || (byte == '\\' && is_digit(next))) entries++;
        if (!ignores_case) continue;
        if (!is_ascii(byte) || is_among(byte, "\\kKsS")) entries++;
        if (byte == '-') entries += count_least(range_end(text_from(item, i + 1)) / CODE_POINTS_PER_PIECE, MOST_PIECES);
    }
    return entries;
}

// The largest number in a quantifier's braces; an upper bound counts only if it is wanted.
static uint16_t count_in_braces(Text item, bool wants_upper) {
    uint64_t count = 0;
    uint64_t number = 0;
    bool is_counting = false;
    for (size_t i = 0; i < item.length; i++) {
        char byte = item.bytes[i];
        if (is_counting && is_digit(byte)) {
            number = count_least(number * 10 + (uint64_t)(byte - '0'), UINT16_MAX);
            count = count_greatest(count, number);
        } else if (byte != ' ' && byte != '\t') {
            bool is_code = i == 2 && item.bytes[0] == '\\' && is_among(item.bytes[1], "xo");
            is_counting = (byte == '{' && !is_code) || (byte == ',' && is_counting && wants_upper);
            number = 0;
        }
    }
    return (uint16_t)count;
}

static unsigned habits_of_escape(Text item) {
    char letter = text_at(item, 1);
    if (letter == 'X') return READS_CLUSTERS;
    if (letter == 'g' && is_among(text_at(item, 2), "<'")) return RECURSES;
    if (is_among(letter, "FIiJjLlMmOqTUuYy")) return IS_UNKNOWN;
    return is_among(letter, "123456789gk") ? REFERS_BACK : 0;
}

static unsigned habits_of_bracket(Text item) {
    char third = text_at(item, 2);
    char fourth = text_at(item, 3);
    // Lookbehinds have names as well, such as (*plb:.
    if (text_at(item, 1) == '*') return LOOKS_BEHIND | (has(item, "sr:") || has(item, "run:") ? CHECKS_SCRIPTS : 0);
    if (text_at(item, 1) != '?') return 0;
    if (!is_ascii_letter(third) && !is_digit(third) && !is_among(third, ":|>=!*<'&+-^#()")) return IS_UNKNOWN;
    if (third == '<' && is_among(fourth, "=!*")) return LOOKS_BEHIND;
    if (third == 'P') return fourth == '=' ? REFERS_BACK : fourth == '>' ? RECURSES : 0;
    return is_among(third, "0123456789R&+") || (third == '-' && is_digit(fourth)) ? RECURSES : 0;
}

uint32_t pattern_count_references(Text source) {
    uint32_t count = 0;
    for (size_t i = 0; i < source.length; i++) {
        Text start = text_between(source, i, size_least(i + sizeof "(?-1", source.length));
        unsigned habits = start.bytes[0] == '\\'  ? habits_of_escape(start)
                          : start.bytes[0] == '(' ? habits_of_bracket(start)
                                                  : 0;
        count += (habits & (REFERS_BACK | RECURSES)) != 0;
    }
    return count;
}

// An item is what lies between two callouts: "a+", "[0-9]{4}", "(?<=" or ")*".
static unsigned habits_of(Text item) {
    char first = text_at(item, 0);
    unsigned habits = first == '\\'  ? habits_of_escape(item)
                      : first == '(' ? BRANCHES | habits_of_bracket(item)
                      : first == ')' ? BRANCHES | CLOSES
                      : first == '|' ? BRANCHES
                                     : 0;
    for (size_t i = 1; i < item.length; i++) {
        if (is_among(item.bytes[i], "*+{")) habits |= REPEATS;
    }
    return habits | ((habits & RECURSES) && (habits & REPEATS) ? RECURSES_UNSEEN : 0);
}

typedef struct Survey {
    Text source;
    bool ignores_case;
    PatternPrices *prices;
    PatternItem *items;
    uint32_t most_entries;
    uint64_t dear_count; // of items that are neither one character nor a bar, with all their copies
} Survey;

static int price_item(pcre2_callout_enumerate_block *block, void *data) {
    Survey *survey = data;
    PatternItem *item = &survey->items[block->pattern_position];
    Text text = text_from(survey->source, block->pattern_position);
    text.length = size_least(text.length, block->next_item_length);
    survey->dear_count +=
        (text.length > 1 && text.length > text_decode(text, 0).length) || is_among(text_at(text, 0), "()");
    // A repeated group is compiled many times over.
    if (item->habits & IS_PRICED) return 0;
    item->habits = (uint16_t)(IS_PRICED | habits_of(text));
    item->count = count_in_braces(text, item->habits & (CLOSES | RECURSES));
    survey->prices->habits |= item->habits;
    survey->prices->copies += item->habits & CLOSES ? item->count : 0;
    survey->prices->alternatives += text_at(text, 0) == '|';
    // An item from a newer PCRE2, such as (?[…]), is taken for a class in which each byte is a further entry.
    bool is_unknown = item->habits & IS_UNKNOWN;
    if (is_unknown || text_at(text, 0) == '[') {
        uint64_t entries = class_entries(text, survey->ignores_case) + (is_unknown ? text.length : 0);
        survey->most_entries = (uint32_t)count_greatest(survey->most_entries, entries);
    }
    return 0;
}

uint32_t pcre_fact(const pcre2_code *code, uint32_t what) {
    uint32_t number = 0;
    pcre2_pattern_info(code, what, &number);
    return number;
}

size_t pcre_size(const pcre2_code *code, uint32_t what) {
    size_t size = 0;
    pcre2_pattern_info(code, what, &size);
    return size;
}

bool pattern_price(Run *run, Text source, const pcre2_code *code, PatternPrices *prices, PatternItem *items) {
    *prices = (PatternPrices){.frame_size = (uint32_t)pcre_size(code, PCRE2_INFO_FRAMESIZE),
                              .alternatives = 1,
                              .length = (uint32_t)source.length,
                              .last_byte = pcre_fact(code, PCRE2_INFO_LASTCODEUNIT),
                              .lookbehind = pcre_fact(code, PCRE2_INFO_MAXLOOKBEHIND)};
    Survey survey = {source, may_ignore_case(source), prices, items, 0, 0};
    pcre2_callout_enumerate(code, price_item, &survey);
    // Backtracking tries a class again with no callout of its own, so the dearest class sets every price.
    uint32_t class_price = survey.most_entries * TICKS_PER_CLASS_ENTRY;
    prices->callout = TICKS_PER_CALLOUT + prices->frame_size / FRAME_BYTES_PER_TICK + class_price;
    prices->byte = TICKS_PER_BYTE + class_price;
    if (pcre_fact(code, PCRE2_INFO_ALLOPTIONS) & PCRE2_ANCHORED) prices->habits |= IS_ANCHORED;
    if (prices->habits & READS_CLUSTERS) prices->byte += TICKS_PER_BYTE;
    if (survey.ignores_case && pcre_fact(code, PCRE2_INFO_FIRSTCODETYPE) == 1) prices->habits |= SEEKS_FIRST;
    if (survey.ignores_case && pcre_fact(code, PCRE2_INFO_LASTCODETYPE) == 1) prices->habits |= SEEKS_LAST;

    uint64_t size = pcre_size(code, PCRE2_INFO_SIZE);
    uint64_t dear = count_least(survey.dear_count * CODE_BYTES_PER_DEAR_ITEM, size);
    return run_charge(run, size / DECODED_BYTES_PER_STEP + dear * size / CODE_PAIRS_PER_STEP);
}

// ---- The meter

// Some of what is charged has been done already, so a failure leaves nothing to spend on trying again.
static inline bool pay(PatternMeter *meter, uint64_t ticks) {
    Run *run = meter->memory->run;
    ticks += meter->owed;
    meter->owed = ticks % TICKS_PER_STEP;
    if (LIKELY(run_charge(run, ticks / TICKS_PER_STEP))) return true;
    run->steps_left = 0;
    return false;
}

static bool is_half_of_flag(int32_t code) { return code >= 0x1F1E6 && code <= 0x1F1FF; }

// No cluster goes on past two ASCII characters in a row, but for CR LF.
static void measure_clusters(PatternMeter *meter, Text subject) {
    size_t cluster = 0;
    size_t flag_run = 0;
    for (size_t i = 0; i < subject.length;) {
        Character character = text_decode(subject, i);
        if (i > 0 && character.length == 1 && is_ascii(subject.bytes[i - 1])) cluster = 1;
        cluster += character.length;
        flag_run = is_half_of_flag(character.code) ? flag_run + 1 : 0;
        meter->flag_count += flag_run > LONGEST_CHEAP_FLAG_RUN;
        meter->longest_cluster = (size_t)count_greatest(meter->longest_cluster, cluster);
        meter->longest_flag_run = (size_t)count_greatest(meter->longest_flag_run, flag_run);
        i += character.length;
    }
}

bool pattern_meter_start(PatternMeter *meter, Text subject) {
    // A scan is paid for when it has ended, so the longest must be affordable.
    Run *run = meter->memory->run;
    meter->length = subject.length;
    if ((uint64_t)subject.length * meter->prices->byte / TICKS_PER_STEP > run->steps_left) return run_out_of_steps(run);
    if (!(meter->prices->habits & READS_CLUSTERS)) return true;
    if (!run_charge_decoding(run, subject.length)) return false;
    measure_clusters(meter, subject);
    return true;
}

// The limit counts PCRE2's frames, afresh for each start. Between two frames it moves only forward, through the subject
// and the pattern, and that gives the most that a search could take. Few come near it, so a search pays the usual
// price, and is trusted for the worst case with a share of the budget that shrinks as the run goes on:
//
//     paid * limits.steps / (TRUST_DIVISOR * steps spent so far)
//
// Over a whole run these shares add up to ln(limits.steps) / TRUST_DIVISOR of the budget: about as much again.
double pattern_meter_limit(PatternMeter *meter, size_t start) {
    enum { TRUST_DIVISOR = 16 };
    const PatternPrices *prices = meter->prices;
    const Run *run = meter->memory->run;
    if (prices->habits & (RECURSES | READS_CLUSTERS | CHECKS_SCRIPTS | IS_UNKNOWN)) return 0;
    double paid = (double)meter->paid + (double)TICKS_PER_SEARCH / TICKS_PER_STEP;
    double budget = (double)run->options->limits.steps;
    double spent = budget - (double)run->steps_left + (double)TICKS_PER_SEARCH / TICKS_PER_STEP;
    double trusted = paid * budget / (TRUST_DIVISOR * spent) * TICKS_PER_STEP;
    meter->paid = 0;

    double starts = prices->habits & IS_ANCHORED ? 1 : (double)(meter->length - start) + 1;
    double frame = prices->callout + (double)meter->length * prices->byte + prices->length;
    return trusted / (starts * frame);
}

bool pattern_meter_skim(PatternMeter *meter, size_t distance) {
    return pay(meter, TICKS_PER_SEARCH + (uint64_t)distance * meter->prices->byte);
}

bool pattern_meter_search(PatternMeter *meter, size_t start) {
    meter->position = start;
    size_t sought = meter->prices->habits & SEEKS_FIRST ? meter->length - start : 0;
    return pay(meter, TICKS_PER_SEARCH + meter->prices->callout + sought / SOUGHT_BYTES_PER_TICK);
}

static size_t longest_capture(const pcre2_callout_block *block) {
    size_t longest = 0;
    for (size_t group = 1; group < block->capture_top; group++) {
        const PCRE2_SIZE *ends = block->offset_vector + 2 * group;
        if (ends[1] > ends[0]) longest = (size_t)count_greatest(longest, ends[1] - ends[0]);
    }
    return longest;
}

// Before each attempt, PCRE2 may look this far for the last letter in the case in which it is written.
static size_t distance_to_last_byte(PatternMeter *meter, const pcre2_callout_block *block) {
    size_t from = size_least(block->start_match + 1, block->subject_length);
    if (meter->next_last_byte < from) {
        PCRE2_SPTR found = memchr(block->subject + from, (int)meter->prices->last_byte, block->subject_length - from);
        meter->next_last_byte = found ? (size_t)(found - block->subject) : block->subject_length;
    }
    return meter->next_last_byte - from;
}

// The most that the coming item could do before the next callout, apart from moving.
static uint64_t unseen_ticks(PatternMeter *meter, const pcre2_callout_block *block, PatternItem item) {
    const PatternPrices *prices = meter->prices;
    uint64_t position = block->current_position;
    uint64_t rest = block->subject_length - position;
    uint64_t bytes = item.habits & CLOSES ? item.count : count_least(item.count, rest);
    uint64_t links = item.habits & BRANCHES ? prices->alternatives : 0;
    if (item.habits & REFERS_BACK) bytes += count_least(((uint64_t)item.count + 1) * longest_capture(block), rest);
    if (item.habits & LOOKS_BEHIND) links += count_least(prices->lookbehind, position) * prices->alternatives;
    if (item.habits & RECURSES) links += item.count;
    if ((item.habits & RECURSES) || (prices->habits & RECURSES_UNSEEN))
        links += meter->memory->largest / prices->frame_size;
    if (item.habits & READS_CLUSTERS) {
        if (item.count > 1) bytes += count_least((uint64_t)item.count * meter->longest_cluster, rest);
        // Whether two halves make a flag is settled by counting all those before them.
        links += (uint64_t)meter->longest_flag_run * (item.habits & REPEATS ? meter->flag_count + 1 : 1);
    }
    if ((item.habits & CLOSES) && (prices->habits & CHECKS_SCRIPTS))
        bytes += 2 * (position - count_least(block->start_match, position) + prices->lookbehind);
    bool seeks = (prices->habits & SEEKS_LAST) && (block->callout_flags & PCRE2_CALLOUT_STARTMATCH);
    size_t sought = seeks ? distance_to_last_byte(meter, block) : 0;
    return bytes * prices->byte + links * TICKS_PER_LINK + sought / SOUGHT_BYTES_PER_TICK;
}

int pattern_meter_callout(pcre2_callout_block *block, void *data) {
    PatternMeter *meter = data;
    const PatternPrices *prices = meter->prices;
    size_t position = block->current_position;
    uint64_t distance = position > meter->position ? position - meter->position : meter->position - position;
    meter->retraced += position < meter->position ? distance : 0;
    meter->position = position;
    uint64_t ticks = prices->callout + distance * prices->byte;
    PatternItem item = meter->items[block->pattern_position];
    if (item.count > 0 || item.habits > (IS_PRICED | REPEATS) || (prices->habits & (RECURSES_UNSEEN | SEEKS_LAST)))
        ticks += unseen_ticks(meter, block, item);
    return pay(meter, ticks) ? 0 : PCRE2_ERROR_CALLOUT;
}
