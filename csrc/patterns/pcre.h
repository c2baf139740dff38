// Compiling a pattern with PCRE2, and searching a subject with it, within the run's budgets.
#ifndef EXPR_PATTERNS_PCRE_H
#define EXPR_PATTERNS_PCRE_H

#include "patterns/pcre_cost.h"

// The start of a compiled pattern. PCRE2's code follows, and then the items.
typedef struct Pattern {
    Prepared prepared;
    PatternPrices prices;
    uint32_t code_size;
    uint32_t group_count;
} Pattern;

// NULL if the run has failed. A bad pattern is a value error.
const Pattern *pattern_compile(Run *run, Text source);

typedef struct PatternSearch {
    const Pattern *pattern;
    Text subject;
    Text readable; // the subject, with a control character for each stray byte
    bool is_found;
    size_t start; // of the last match
    size_t end;
    pcre2_match_context *context;
    pcre2_match_data *data;
    PatternMeter meter;
    PatternMemory memory;
} PatternSearch;

// Groups up to `last_group`, which the pattern must have, can be read after each match.
bool pattern_search_start(PatternSearch *search, Run *run, const Pattern *pattern, Text subject, uint32_t last_group);

// Looks for the first match, or the one after the last, and sets `is_found`. False if the run has failed.
bool pattern_search_next(PatternSearch *search);

// What a group matched: nothing if it took no part. Group 0 is the whole match.
Text pattern_search_group(const PatternSearch *search, uint32_t group);

#endif
