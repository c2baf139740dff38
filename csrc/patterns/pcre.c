#include "patterns/pcre.h"

enum {
    OPTIONS = PCRE2_UTF | PCRE2_UCP | PCRE2_DOLLAR_ENDONLY | PCRE2_NEVER_BACKSLASH_C | PCRE2_AUTO_CALLOUT,
    // A callout holds its offset in the pattern in 16 bits.
    LONGEST_PATTERN = 32 * 1024,
    // Compiling recurses on the C stack: into brackets, and from each reference into its group's brackets again.
    DEEPEST_BRACKETS = 100,
    DEEPEST_THROUGH_REFERENCES = 400,
    STRAY_BYTE_STAND_IN = 0x1A,
};

static const pcre2_code *code_of(const Pattern *pattern) { return (const void *)(pattern + 1); }

static Phrase reason_for(int error) {
    Phrase reason = {""};
    pcre2_get_error_message(error, (PCRE2_UCHAR *)reason.text, sizeof reason.text);
    return reason;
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

static const Pattern *pack(Run *run, Text source, const pcre2_code *code) {
    static const PreparedType type = {.noun = "a pattern"};
    size_t code_size = 0;
    pcre2_pattern_info(code, PCRE2_INFO_SIZE, &code_size);
    size_t items_start = sizeof(Pattern) + arena_rounded(code_size);
    Pattern *pattern = run_prepare(run, &type, items_start + (source.length + 1) * sizeof(PatternItem));
    if (!pattern) return NULL;
    pattern->code_size = (uint32_t)arena_rounded(code_size);
    pcre2_pattern_info(code, PCRE2_INFO_CAPTURECOUNT, &pattern->group_count);
    // The copy points to PCRE2's static tables, and to an allocator that a search with its own context never calls.
    memcpy(pattern + 1, code, code_size);
    return pattern_price(run, source, code, &pattern->prices, (void *)((char *)pattern + items_start)) ? pattern : NULL;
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
    // PCRE2 may have been built with other defaults.
    pcre2_set_newline(context, PCRE2_NEWLINE_LF);
    pcre2_set_bsr(context, PCRE2_BSR_UNICODE);
    int error = 0;
    PCRE2_SIZE offset = 0;
    const pcre2_code *code = pcre2_compile((PCRE2_SPTR)source.bytes, source.length, OPTIONS, &error, &offset, context);
    if (code) return pack(run, source, code);
    bool refers_often = error == PCRE2_ERROR_PARENTHESES_NEST_TOO_DEEP && deepest < DEEPEST_BRACKETS;
    Phrase reason =
        refers_often ? (Phrase){"it refers to groups too often for brackets so deep; split it"} : reason_for(error);
    if (error != PCRE2_ERROR_HEAP_FAILED) refuse(run, source, reason, offset);
    return NULL;
}

// PCRE2's own way with bad UTF-8 splits the subject there, so that no match could span a stray byte.
static bool make_readable(Run *run, Text *subject) {
    if (!run_charge_decoding(run, subject->length)) return false;
    if (text_is_ascii(*subject) || text_is_utf8(*subject)) return true;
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
    search->pattern = pattern;
    search->subject = search->readable = subject;
    search->is_found = false;
    search->start = search->end = 0;
    pcre2_general_context *general = pattern_memory_start(&search->memory, run);
    search->context = pcre2_match_context_create(general);
    pcre2_set_callout(search->context, pattern_meter_callout, &search->meter);
    pcre2_set_match_limit(search->context, UINT32_MAX);
    search->data = pcre2_match_data_create(last_group + 1, general);
    const void *items = (const char *)code_of(pattern) + pattern->code_size;
    search->meter = (PatternMeter){.memory = &search->memory, .prices = &pattern->prices, .items = items};
    return search->data && make_readable(run, &search->readable) &&
           pattern_meter_start(&search->meter, search->readable);
}

COLD static bool give_up(Run *run, int error) {
    if (error == PCRE2_ERROR_CALLOUT || error == PCRE2_ERROR_NOMEMORY) return false;
    bool is_limit =
        error == PCRE2_ERROR_MATCHLIMIT || error == PCRE2_ERROR_DEPTHLIMIT || error == PCRE2_ERROR_HEAPLIMIT;
    return run_fail(run, is_limit ? ERROR_LIMIT : ERROR_VALUE, "the pattern cannot be matched: %s",
                    reason_for(error).text);
}

bool pattern_search_next(PatternSearch *search) {
    Text text = search->readable;
    size_t from = search->end;
    uint32_t options = PCRE2_NO_UTF_CHECK | (search->is_found && search->start == from ? PCRE2_NOTEMPTY_ATSTART : 0);
    if (!pattern_meter_search(&search->meter, text, from)) return false;
    int outcome = pcre2_match(code_of(search->pattern), (PCRE2_SPTR)text.bytes, text.length, from, options,
                              search->data, search->context);
    search->is_found = outcome >= 0;
    if (!search->is_found) return outcome == PCRE2_ERROR_NOMATCH || give_up(search->memory.run, outcome);
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(search->data);
    search->start = ends[0];
    search->end = ends[1];
    return (from <= ends[0] && ends[0] <= ends[1]) ||
           run_fail(search->memory.run, ERROR_VALUE, "the pattern cannot be matched: it reaches \\K in a lookaround");
}

Text pattern_search_group(const PatternSearch *search, uint32_t group) {
    const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(search->data) + 2 * (size_t)group;
    return ends[0] < ends[1] ? text_between(search->subject, ends[0], ends[1]) : text_of("");
}
