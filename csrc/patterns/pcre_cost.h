// Makes PCRE2 pay from the run's budgets. Its own match limit does not bound time, so it calls out before each item of
// a pattern. That pays for the distance moved since the last call, and in advance for all that the item could scan
// without moving: a{60000} may read 59,999 characters and then fail where it stood.
//
// Prices are in ticks, of about a nanosecond. The pattern's text is read loosely, and a doubt raises the price.
#ifndef EXPR_PATTERNS_PCRE_COST_H
#define EXPR_PATTERNS_PCRE_COST_H

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "value/run.h"

// ---- Memory: a buffer on the C stack, so that ordinary work allocates nothing, and then the run's scratch

// PCRE2 starts every match with 20 KiB of backtracking frames.
enum { PATTERN_BUFFER_SIZE = 22 * 1024 };

// A chunk of the scratch that holds one allocation.
typedef struct PatternBlock {
    void *memory; // NULL once it is freed
    size_t size;  // 0 before its first use
    uint32_t number;
} PatternBlock;

typedef struct PatternMemory {
    Run *run;
    size_t used;
    size_t largest; // of the allocations so far
    // The frames double as they grow. Taking turns in two chunks lets each outgrown copy go.
    PatternBlock blocks[2];
    _Alignas(ARENA_ALIGNMENT) char buffer[PATTERN_BUFFER_SIZE];
} PatternMemory;

// Nothing that is made from the context needs freeing, and small things cannot fail while the buffer is fresh. When
// PCRE2 reports that it has no memory, the run's fault is set.
pcre2_general_context *pattern_memory_start(PatternMemory *memory, Run *run);

// ---- Time

// What pcre2_pattern_info says, where that is a number or a size.
uint32_t pcre_fact(const pcre2_code *code, uint32_t what);
size_t pcre_size(const pcre2_code *code, uint32_t what);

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
    uint32_t copies;     // of groups that have a count in braces
    uint32_t lookbehind; // the longest, in characters
    uint32_t last_byte;  // one that every match has
    uint32_t length;     // of the source
    uint32_t habits;     // of the whole pattern
} PatternPrices;

// Pays for the searches of one subject.
typedef struct PatternMeter {
    const PatternMemory *memory;
    const PatternPrices *prices;
    const PatternItem *items;
    size_t length; // of the subject
    size_t position;
    uint64_t retraced;     // how far it has moved backward, in all
    uint64_t paid;         // steps for the subject that no search has yet been allowed anything for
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

// Pays the rest, and sets the prices and `items`, which has a zeroed place for each offset in the source and for its
// end.
bool pattern_price(Run *run, Text source, const pcre2_code *code, PatternPrices *prices, PatternItem *items);

// Completes a meter whose first three fields and `paid` are set. The subject is valid UTF-8.
bool pattern_meter_start(PatternMeter *meter, Text subject);

// The match limit under which a search from `start` needs no callouts; 0 if there is none. Such a search is paid for
// afterward, by the distance that it has come.
double pattern_meter_limit(PatternMeter *meter, size_t start);
bool pattern_meter_skim(PatternMeter *meter, size_t distance);

// Pays for beginning a search with callouts at `start`.
bool pattern_meter_search(PatternMeter *meter, size_t start);

// Whether the searches have gone over the subject again and again.
static inline bool pattern_meter_has_backtracked(const PatternMeter *meter) {
    return meter->retraced / 4 > meter->length;
}

// PCRE2's callout. Out of steps, it sets the run's fault and ends the match with PCRE2_ERROR_CALLOUT.
int pattern_meter_callout(pcre2_callout_block *block, void *data);

#endif
