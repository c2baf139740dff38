// What a pattern costs. PCRE2's own match limit does not bound time, so it is made to call out before each item of the
// pattern. That pays for the distance moved since the last call, and in advance for all that the item could scan
// without moving: a{60000} may read 59,999 characters and then fail where it stood.
//
// Prices are in ticks, of about a nanosecond. The pattern's text is read loosely, and a doubt raises the price.
#ifndef EXPR_LIBRARY_PATTERN_COST_H
#define EXPR_LIBRARY_PATTERN_COST_H

#include "library/pattern_memory.h"

// One character, class, bracket or the like, with its quantifier.
typedef struct PatternItem {
    uint16_t habits; // the ways in which it works unseen
    uint16_t count;  // the number in its braces
} PatternItem;

typedef struct PatternPrices {
    uint32_t callout;
    uint32_t byte;
    uint32_t frame_size;
    uint32_t alternatives;
    uint32_t lookbehind; // the longest, in characters
    uint32_t last_byte;  // one that every match has
    uint32_t habits;     // of the whole pattern
} PatternPrices;

// Pays for the searches of one subject.
typedef struct PatternMeter {
    const PatternMemory *memory;
    const PatternPrices *prices;
    const PatternItem *items;
    size_t position;
    size_t next_last_byte; // where the pattern's `last_byte` comes next
    uint64_t owed;         // ticks that do not yet make a step
    // Bounds on the subject's clusters, for \X.
    size_t longest_cluster;
    size_t longest_flag_run;
    size_t flag_count;
} PatternMeter;

// Pays for compiling, before it is done.
bool pattern_charge_source(Run *run, Text source);

// How many items may refer to a group or call one.
uint32_t pattern_count_references(Text source);

// Pays the rest, and sets the prices and `items`, which has a place for each offset in the source and for its end.
bool pattern_price(Run *run, Text source, const pcre2_code *code, PatternPrices *prices, PatternItem *items);

// Completes a meter whose first three fields are set. The subject is valid UTF-8.
bool pattern_meter_start(PatternMeter *meter, Text subject);

// Pays for beginning a search at `start`.
bool pattern_meter_search(PatternMeter *meter, Text subject, size_t start);

// PCRE2's callout. Out of steps, it sets the run's fault and ends the match with PCRE2_ERROR_CALLOUT.
int pattern_meter_callout(pcre2_callout_block *block, void *data);

#endif
