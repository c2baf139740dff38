#include "patterns/pcre.h"

#include <stdlib.h>

#include "patterns/gist.h"

enum {
    OPTIONS = PCRE2_UTF | PCRE2_UCP | PCRE2_DOLLAR_ENDONLY | PCRE2_NEVER_BACKSLASH_C,
    // A callout holds its offset in the pattern in 16 bits.
    LONGEST_PATTERN = 32 * 1024,
    // Making machine code is not charged, and recurses into each copy of a repeated group.
    LARGEST_TRANSLATED_CODE = 32 * 1024,
    MOST_TRANSLATED_COPIES = 100,
    TRANSLATED_SPEED = 4, // it is at least this many times as quick as the interpreter
    // Compiling recurses on the C stack: into brackets, and from each reference into its group's brackets again.
    DEEPEST_BRACKETS = 100,
    DEEPEST_THROUGH_REFERENCES = 400,
    LEAST_USEFUL_LIMIT = 16, // on frames, for a search without callouts
    STUDY_BUFFER_SIZE = 8 * 1024,
};

// After this come the two codes, the items, the needs and the text. The codes point to PCRE2's static tables, and to an
// allocator that a search with its own context never calls, so they may be copied.
typedef struct Compiled {
    Pattern pattern;
    PatternPrices prices;
    // Offsets.
    uint32_t metered_code; // which calls out before each item
    uint32_t plain_code;   // which does not; or 0
    uint32_t items;
    uint32_t text; // what was compiled, if it may be made into machine code; or 0
    uint32_t hash; // of that
    bool is_ascii;
    Gist gist; // whose text follows that
} Compiled;

static const void *part_at(const Compiled *compiled, uint32_t offset) { return (const char *)compiled + offset; }

// ---- Compiling

static Phrase reason_for(int error) {
    Phrase reason = {""};
    pcre2_get_error_message(error, (PCRE2_UCHAR *)reason.text, sizeof reason.text);
    return reason;
}

// From 10.47, the offset of these errors is after the character at fault, and no longer at it. The library is asked for
// its release, since it may be newer than its header was.
static bool is_reported_late(int error) {
    static const int errors[] = {
        PCRE2_ERROR_CLASS_INVALID_RANGE,
        PCRE2_ERROR_CLASS_RANGE_ORDER,
        PCRE2_ERROR_ESCAPE_INVALID_IN_CLASS,
        PCRE2_ERROR_INVALID_AFTER_PARENS_QUERY,
        PCRE2_ERROR_INVALID_HEXADECIMAL,
        PCRE2_ERROR_INVALID_HYPHEN_IN_OPTIONS,
        PCRE2_ERROR_INVALID_OCTAL,
        PCRE2_ERROR_INVALID_SUBPATTERN_NAME,
        PCRE2_ERROR_POSIX_CLASS_NOT_IN_CLASS,
        PCRE2_ERROR_QUANTIFIER_INVALID,
        PCRE2_ERROR_UNKNOWN_ESCAPE,
        PCRE2_ERROR_UNKNOWN_POSIX_CLASS,
        PCRE2_ERROR_UNMATCHED_CLOSING_PARENTHESIS,
    };
    Phrase release = {""};
    pcre2_config(PCRE2_CONFIG_VERSION, release.text);
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        if (errors[i] == error) return strcmp(release.text, "10.47") >= 0;
    }
    return false;
}

COLD static void refuse(Run *run, Text source, Phrase reason, size_t offset) {
    Phrase place = {"at its end"};
    if (offset < source.length || run->conceals) {
        size_t before = text_count_characters(text_between(source, 0, size_least(offset, source.length)));
        place = phrase_format("near character %s", run_show_integer(run, (int64_t)before + 1).text);
    }
    run_fail(run, ERROR_VALUE, "the pattern %s is wrong %s: %s", run_show_text(run, source).text, place.text,
             reason.text);
}

// PCRE2 starts no match between a CR and an LF unless the pattern names one of them, so that \sa would not be found in
// "\r\na". That is wanted only of an empty match, such as that of (?m)$.
static bool misses_line_feeds(Text source, const pcre2_code *code) {
    const uint8_t *first_bytes = NULL;
    pcre2_pattern_info(code, PCRE2_INFO_FIRSTBITMAP, (void *)&first_bytes);
    if (pcre_fact(code, PCRE2_INFO_HASCRORLF) || pcre_fact(code, PCRE2_INFO_FIRSTCODETYPE) != 0 ||
        (pcre_fact(code, PCRE2_INFO_ALLOPTIONS) & PCRE2_ANCHORED))
        return false;
    if (first_bytes) return first_bytes['\n' / 8] & (1 << '\n' % 8);
    return pcre_fact(code, PCRE2_INFO_MINLENGTH) > 0 || !memchr(source.bytes, '$', source.length);
}

// Closes any \Q or comment that a pattern has left open.
#define CLOSING_OPEN_ITEMS "\\E(?#\n(?#)"

// Adds a CR that is matched no times.
static bool name_a_line_end(Run *run, Text *source) {
    Text ending = text_of(CLOSING_OPEN_ITEMS "\\r{0}");
    char *bytes = run_allocate(run, source->length + ending.length, 1);
    if (!bytes) return false;
    memcpy((char *)memcpy(bytes, source->bytes, source->length) + source->length, ending.bytes, ending.length);
    *source = (Text){bytes, source->length + ending.length};
    return true;
}

// Copies something to the end of the block so far, and returns its offset.
static uint32_t put(Compiled *compiled, size_t *used, const void *part, size_t size) {
    size_t offset = *used;
    if (part) memcpy((char *)compiled + offset, part, size);
    *used += arena_rounded(size);
    return (uint32_t)offset;
}

// The JIT of several releases has been seen to disagree with its interpreter on some patterns that are not ordinary, or
// that can match no text.
static bool may_translate(const Compiled *compiled, const pcre2_code *plain) {
    return compiled->pattern.facts.is_ordinary && !pcre_fact(plain, PCRE2_INFO_MATCHEMPTY) &&
           pcre_size(plain, PCRE2_INFO_SIZE) <= LARGEST_TRANSLATED_CODE &&
           compiled->prices.copies <= MOST_TRANSLATED_COPIES;
}

// `text` is what PCRE2 has compiled for `source`. `plain` may be NULL.
OUT_OF_LINE static const Pattern *pack(Run *run, Text source, Text text, const pcre2_code *metered,
                                       const pcre2_code *plain) {
    static const PreparedType type = {.noun = "a pattern"};
    _Alignas(ARENA_ALIGNMENT) char buffer[STUDY_BUFFER_SIZE];
    Arena study = arena_over(buffer, sizeof buffer, run->scratch.source);
    study.chunk_count = run->scratch.chunk_count;
    Text needs;
    PatternFacts facts = pattern_study(source, &study, &needs);
    run->scratch.chunk_count = study.chunk_count;

    size_t used = sizeof(Compiled);
    size_t metered_size = pcre_size(metered, PCRE2_INFO_SIZE);
    // The plain code must not be what keeps a pattern from being folded.
    size_t plain_size = plain && metered_size < run->memory_left / 4 ? pcre_size(plain, PCRE2_INFO_SIZE) : 0;
    size_t items_size = (text.length + 1) * sizeof(PatternItem);
    size_t size = used + arena_rounded(metered_size) + arena_rounded(plain_size) + arena_rounded(items_size) +
                  arena_rounded(needs.length) + (plain_size ? 2 * text.length : 0);
    Compiled *compiled = run_prepare(run, &type, size);
    if (!compiled) return NULL;
    compiled->pattern.facts = facts;
    compiled->pattern.group_count = pcre_fact(metered, PCRE2_INFO_CAPTURECOUNT);
    compiled->metered_code = put(compiled, &used, metered, metered_size);
    if (plain_size) compiled->plain_code = put(compiled, &used, plain, plain_size);
    compiled->items = put(compiled, &used, NULL, items_size);
    compiled->pattern.needs = put(compiled, &used, needs.bytes, needs.length);
    PatternItem *items = (PatternItem *)part_at(compiled, compiled->items);
    if (!pattern_price(run, text, metered, &compiled->prices, items)) return NULL;
    if (plain_size && may_translate(compiled, plain)) {
        compiled->text = put(compiled, &used, text.bytes, text.length);
        compiled->hash = (uint32_t)text_hash(text, 0);
        compiled->is_ascii = pattern_is_ascii(text);
        if (compiled->is_ascii) compiled->gist = pattern_gist(text, (char *)compiled + compiled->text + text.length);
    }
    return &compiled->pattern;
}

// PCRE2 may have been built with other defaults.
static void set_line_ends(pcre2_compile_context *context) {
    pcre2_set_newline(context, PCRE2_NEWLINE_ANYCRLF);
    pcre2_set_bsr(context, PCRE2_BSR_UNICODE);
}

const Pattern *pattern_compile(Run *run, Text source) {
    if (source.length > LONGEST_PATTERN) {
        run_fail(run, ERROR_VALUE, "the pattern %s is longer than %d bytes; split it into several",
                 run_show_text(run, source).text, LONGEST_PATTERN);
        return NULL;
    }
    if (!pattern_charge_source(run, source)) return NULL;
    PatternMemory memory;
    pcre2_compile_context *context = pcre2_compile_context_create(pattern_memory_start(&memory, run));
    size_t deepest = size_least(DEEPEST_BRACKETS, DEEPEST_THROUGH_REFERENCES / (pattern_count_references(source) + 1));
    pcre2_set_parens_nest_limit(context, (uint32_t)deepest);
    set_line_ends(context);
    int error = 0;
    PCRE2_SIZE offset = 0;
    Text text = source;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)text.bytes, text.length, OPTIONS | PCRE2_AUTO_CALLOUT, &error, &offset, context);
    if (code && misses_line_feeds(source, code)) {
        pcre2_code_free(code);
        if (!name_a_line_end(run, &text)) return NULL;
        code =
            pcre2_compile((PCRE2_SPTR)text.bytes, text.length, OPTIONS | PCRE2_AUTO_CALLOUT, &error, &offset, context);
    }
    if (code) {
        // A second compiling pays only for a pattern that will be used again, and the search can do without it.
        bool is_kept = !run->host;
        return pack(run, source, text, code,
                    is_kept ? pcre2_compile((PCRE2_SPTR)text.bytes, text.length, OPTIONS, &error, &offset, context)
                            : NULL);
    }
    if (offset > 0 && is_reported_late(error)) offset -= text_last_character(text_between(text, 0, offset)).length;
    bool refers_often = error == PCRE2_ERROR_PARENTHESES_NEST_TOO_DEEP && deepest < DEEPEST_BRACKETS;
    Phrase reason =
        refers_often ? (Phrase){"it refers to groups too often for brackets so deep; split it"} : reason_for(error);
    if (error != PCRE2_ERROR_HEAP_FAILED) refuse(run, source, reason, offset);
    return NULL;
}

// ---- Machine code

// The JIT notes how far a repeat near the start of a pattern has come, and does not try it again from an earlier place.
// After a group with choices that is wrong: in 10.42, ((?:b|)a|)c*?\w misses "a". It looks only four groups deep.
#define HIDING_START "(?:(?:(?:(?:(?:"
#define HIDING_END CLOSING_OPEN_ITEMS ")))))"

// The machine code points into PCRE2's own, which therefore cannot be a copy that moves. There is none where PCRE2 has
// no JIT, or where the system refuses memory that can be run.
static void *translate(Text text, uint32_t options) {
    size_t length = strlen(HIDING_START HIDING_END) + text.length;
    char *hidden = malloc(length + 1);
    pcre2_compile_context *context = pcre2_compile_context_create(NULL);
    pcre2_code *code = NULL;
    if (hidden && context) {
        memcpy(hidden, HIDING_START, sizeof HIDING_START);
        memcpy(hidden + strlen(HIDING_START), text.bytes, text.length);
        memcpy(hidden + strlen(HIDING_START) + text.length, HIDING_END, sizeof HIDING_END);
        set_line_ends(context);
        code = pcre2_compile((PCRE2_SPTR)hidden, length, options, &(int){0}, &(PCRE2_SIZE){0}, context);
    }
    pcre2_compile_context_free(context);
    free(hidden);
    if (code && pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) == 0 && pcre_size(code, PCRE2_INFO_JITSIZE) > 0)
        return code;
    pcre2_code_free(code);
    return NULL;
}

static void *translate_for_unicode(Text text) { return translate(text, OPTIONS); }
static void *translate_for_ascii(Text text) { return translate(text, OPTIONS & ~(PCRE2_UTF | PCRE2_UCP)); }
static void discard(void *code) { pcre2_code_free(code); }

// A pattern may have three. Without Unicode, \w, \d, (?i) and `.` need no tables and no decoding.
typedef enum Version { FOR_UNICODE, FOR_ASCII, OF_GIST } Version;

static const pcre2_code *machine_code_of(Run *run, const Compiled *compiled, Version version) {
    static const Translator for_unicode = {translate_for_unicode, discard};
    static const Translator for_ascii = {translate_for_ascii, discard};
    if (!compiled->text || !run->host) return NULL;
    Text text = {part_at(compiled, compiled->text), compiled->prices.length};
    if (version == OF_GIST) text = (Text){text.bytes + text.length, compiled->gist.length};
    return run->host->machine_code(run, version == FOR_UNICODE ? &for_unicode : &for_ascii, text,
                                   (uint32_t)hash_mix(compiled->hash, version));
}

// ---- Searching

// As the last group that is wanted: not even the place of the match is.
#define NO_GROUP UINT32_MAX

// PCRE2's own way with bad UTF-8 splits the subject there, so that no match could span a stray byte.
static bool make_readable(Run *run, PatternSearch *search) {
    Text *subject = &search->readable;
    if (!run_charge_decoding(run, subject->length)) return false;
    search->is_ascii = text_is_ascii(*subject);
    if (search->is_ascii || text_is_utf8(*subject)) return true;
    char *copy = run_allocate(run, subject->length, 1);
    if (!copy) return false;
    memcpy(copy, subject->bytes, subject->length);
    for (size_t i = 0; i < subject->length;) {
        Character character = text_decode(*subject, i);
        if (character.code >= STRAY_BYTE) copy[i] = STRAY_BYTE_STAND_IN;
        i += character.length;
    }
    subject->bytes = copy;
    return true;
}

bool pattern_search_start(PatternSearch *search, Run *run, const Pattern *pattern, Text subject, uint32_t last_group) {
    const Compiled *compiled = search->compiled = (const Compiled *)pattern;
    uint64_t steps = run->steps_left;
    search->is_found = search->is_metered = false;
    search->wants_place = last_group != NO_GROUP;
    search->subject = search->readable = subject;
    search->start = search->end = 0;
    if (!pattern_prospect(run, pattern, subject, &search->prospect)) return false;
    if (search->prospect == CANNOT_MATCH || (search->prospect == MUST_MATCH && last_group == NO_GROUP)) return true;

    pcre2_general_context *general = pattern_memory_start(&search->memory, run);
    search->context = pcre2_match_context_create(general);
    search->data = pcre2_match_data_create(last_group == NO_GROUP ? 1 : last_group + 1, general);
    if (!search->data || !make_readable(run, search)) return false;
    search->meter = (PatternMeter){&search->memory, &compiled->prices, part_at(compiled, compiled->items),
                                   .paid = steps - run->steps_left};
    return pattern_meter_start(&search->meter, search->readable);
}

COLD static bool give_up(const PatternSearch *search, int error) {
    Run *run = search->memory.run;
    if (error == PCRE2_ERROR_NOMEMORY ||
        (error == PCRE2_ERROR_CALLOUT && pattern_meter_has_backtracked(&search->meter))) {
        error_append(&run->fault.error, ", because the pattern backtracks; anchor it with ^, or write a repeat as ++ "
                                        "or *+ if it need give nothing back");
    }
    if (error == PCRE2_ERROR_CALLOUT || error == PCRE2_ERROR_NOMEMORY) return false;
    bool is_limit =
        error == PCRE2_ERROR_MATCHLIMIT || error == PCRE2_ERROR_DEPTHLIMIT || error == PCRE2_ERROR_HEAPLIMIT;
    return run_fail(run, is_limit ? ERROR_LIMIT : ERROR_VALUE, "the pattern cannot be matched: %s",
                    reason_for(error).text);
}

static int match(const PatternSearch *search, const pcre2_code *code, bool is_translated) {
    bool was_empty = search->is_found && search->start == search->end;
    return (is_translated ? pcre2_jit_match : pcre2_match)(
        code, (PCRE2_SPTR)search->readable.bytes, search->readable.length, search->end,
        PCRE2_NO_UTF_CHECK | (was_empty ? PCRE2_NOTEMPTY_ATSTART : 0), search->data, search->context);
}

// The quickest machine code that will do, if there is any. `limit` then becomes the match limit for it.
static const pcre2_code *choose_machine_code(const PatternSearch *search, double *limit) {
    const Compiled *compiled = search->compiled;
    Version version = compiled->is_ascii && search->is_ascii ? FOR_ASCII : FOR_UNICODE;
    double own_limit = *limit * TRANSLATED_SPEED;
    // The limit counts afresh at each start, and a gist that has lost its anchor has more of those.
    double gist_limit = compiled->gist.longest_line ? own_limit / ((double)search->readable.length + 1) : own_limit;
    if (version == FOR_ASCII && !search->wants_place && gist_limit >= LEAST_USEFUL_LIMIT &&
        gist_holds_for(compiled->gist, search->readable)) {
        version = OF_GIST;
        own_limit = gist_limit;
    }
    const pcre2_code *code =
        own_limit >= LEAST_USEFUL_LIMIT ? machine_code_of(search->memory.run, compiled, version) : NULL;
    if (code) *limit = own_limit;
    return code;
}

// Tries the machine code or the plain code, under a match limit that bounds its time. If that is not enough, the
// metered code starts again.
static int match_within_budget(PatternSearch *search) {
    const Compiled *compiled = search->compiled;
    PatternMeter *meter = &search->meter;
    double limit = search->is_metered || !compiled->plain_code ? 0 : pattern_meter_limit(meter, search->end);
    const pcre2_code *translated = choose_machine_code(search, &limit);
    if (limit >= LEAST_USEFUL_LIMIT) {
        pcre2_set_match_limit(search->context, limit < UINT32_MAX ? (uint32_t)limit : UINT32_MAX);
        int outcome = match(search, translated ? translated : part_at(compiled, compiled->plain_code), translated);
        size_t reached = outcome >= 0 ? pcre2_get_ovector_pointer(search->data)[1] : search->readable.length;
        if (!pattern_meter_skim(meter, reached - size_least(search->end, reached))) return PCRE2_ERROR_CALLOUT;
        if (outcome != PCRE2_ERROR_MATCHLIMIT && outcome != PCRE2_ERROR_JIT_STACKLIMIT) return outcome;
    }
    // This may be a pattern that the index has not seen, and its needs may spare it a long search.
    Run *run = search->memory.run;
    if (run->has_sifted) {
        run->has_sifted = false;
        if (!pattern_prospect(run, &compiled->pattern, search->subject, &search->prospect)) return PCRE2_ERROR_CALLOUT;
        if (search->prospect == CANNOT_MATCH) return PCRE2_ERROR_NOMATCH;
    }
    search->is_metered = true;
    pcre2_set_match_limit(search->context, UINT32_MAX);
    pcre2_set_callout(search->context, pattern_meter_callout, meter);
    return pattern_meter_search(meter, search->end) ? match(search, part_at(compiled, compiled->metered_code), false)
                                                    : PCRE2_ERROR_CALLOUT;
}

bool pattern_search_next(PatternSearch *search) {
    if (search->prospect == CANNOT_MATCH) return true;
    size_t from = search->end;
    int outcome = match_within_budget(search);
    search->is_found = outcome >= 0;
    if (!search->is_found) return outcome == PCRE2_ERROR_NOMATCH || give_up(search, outcome);
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(search->data);
    search->start = ends[0];
    search->end = ends[1];
    return (from <= ends[0] && ends[0] <= ends[1]) ||
           run_fail(search->memory.run, ERROR_VALUE, "the pattern cannot be matched: it reaches \\K in a lookaround");
}

bool pattern_matches(Run *run, const Pattern *pattern, Text subject, bool *is_found) {
    Checkpoint checkpoint = run_checkpoint(run);
    PatternSearch search;
    bool is_done = pattern_search_start(&search, run, pattern, subject, NO_GROUP) &&
                   (search.prospect == MUST_MATCH || pattern_search_next(&search));
    *is_found = is_done && (search.prospect == MUST_MATCH || search.is_found);
    run_go_back(run, &checkpoint);
    return is_done;
}

// ---- Groups

Text pattern_search_group(const PatternSearch *search, uint32_t group) {
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(search->data) + 2 * (size_t)group;
    return ends[0] < ends[1] ? text_between(search->subject, ends[0], ends[1]) : text_of("");
}

static bool took_part(const PatternSearch *search, uint32_t group) {
    return pcre2_get_ovector_pointer(search->data)[2 * (size_t)group] != PCRE2_UNSET;
}

Text pattern_search_first_group(const PatternSearch *search) {
    for (uint32_t group = 1; group <= search->compiled->pattern.group_count; group++) {
        if (took_part(search, group)) return pattern_search_group(search, group);
    }
    return text_of("");
}

// The first group that has this name and, if there is a search, took part in its match; or 0. Under (?J), several may
// have one name. An entry of PCRE2's table is a group's number in two bytes, and then its name.
static uint32_t find_group(const Compiled *compiled, Text name, const PatternSearch *search) {
    const pcre2_code *code = part_at(compiled, compiled->metered_code);
    PCRE2_SPTR entry = NULL;
    pcre2_pattern_info(code, PCRE2_INFO_NAMETABLE, (void *)&entry);
    uint32_t size = pcre_fact(code, PCRE2_INFO_NAMEENTRYSIZE);
    for (uint32_t left = pcre_fact(code, PCRE2_INFO_NAMECOUNT); left > 0; left--, entry += size) {
        uint32_t group = (uint32_t)entry[0] << 8 | entry[1];
        if (text_equal(name, text_of((const char *)entry + 2)) && (!search || took_part(search, group))) return group;
    }
    return 0;
}

Text pattern_search_named_group(const PatternSearch *search, Text name) {
    uint32_t group = find_group(search->compiled, name, search);
    return group ? pattern_search_group(search, group) : text_of("");
}

bool pattern_has_group_named(const Pattern *pattern, Text name) {
    return find_group((const Compiled *)pattern, name, NULL) != 0;
}
