// Compiling a pattern with PCRE2, and searching a subject with it, within the run's budgets.
//
// A search takes the first of these ways that it can, and all give the same answer:
//  1. The pattern's needs settle it; see patterns/pattern.h.
//  2. A constant pattern runs on a short subject under a match limit; as machine code, once it has been used often.
//  3. It runs with a callout before each item, which pays as it goes; see patterns/pcre_cost.h.
#ifndef EXPR_PATTERNS_PCRE_H
#define EXPR_PATTERNS_PCRE_H

#include "patterns/pattern.h"
#include "patterns/pcre_cost.h"

typedef struct PatternSearch {
    const struct Compiled *compiled;
    Text subject;
    Text readable; // the subject, with a control character for each stray byte
    Prospect prospect;
    bool is_found;
    bool is_ascii;
    bool wants_place; // of a match, and not only whether there is one
    bool is_metered;  // from now on
    size_t start;     // of the last match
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

// The first group from 1 on that took part in the match, or the first that has this name. The search must have been
// started for all the groups.
Text pattern_search_first_group(const PatternSearch *search);
Text pattern_search_named_group(const PatternSearch *search, Text name);

bool pattern_has_group_named(const Pattern *pattern, Text name);

#endif
