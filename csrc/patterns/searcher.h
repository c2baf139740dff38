// Finds any number of literals in one pass over a subject, in linear time. It needs no PCRE2.
//
//     Scan scan = scan_start(searcher, subject, run->steps_left);
//     while (scan_next(&scan)) note(scan.literal, scan.end);
//     return run_charge(run, scan.steps);
#ifndef EXPR_PATTERNS_SEARCHER_H
#define EXPR_PATTERNS_SEARCHER_H

#include "value/value.h"

typedef struct Literal {
    Text text;         // never empty
    bool ignores_case; // of ASCII letters
} Literal;

// Looks for one short literal, with nothing prepared, and adds what that cost to `steps`.
bool literal_is_in(Literal literal, Text subject, uint64_t *steps);

enum { SEARCHER_BUCKETS = 8 };

// One block, with no pointer into itself or to the literals: it may be copied.
typedef struct Searcher {
    Prepared prepared;
    uint64_t past_end; // the filter's entry for what lies beyond the subject
    uint32_t filter_bits;
    uint32_t state_count;
    uint32_t literal_count;
    uint64_t filter[]; // and then the states, the endings, the labels and the spellings
} Searcher;

// Makes the searcher in `home`, with working space from `scratch`, which may be the same. It takes at most 18 bytes for
// each byte of the literals, and 12 for each literal. One that is given twice is found twice.
const Searcher *searcher_build(Arena *home, Arena *scratch, const Literal *literals, uint32_t count);

typedef struct Scan {
    uint32_t literal; // the one that was found, from 0
    size_t end;       // where it ends in the subject
    uint64_t steps;   // what the scan has cost so far
    // The rest is the scan's own.
    const Searcher *searcher;
    Text subject;
    uint64_t most_steps;
    uint64_t verdicts; // of the filter, on the last eight starts
    size_t filtered;   // how many bytes it has read. The last start that it let through is eight before that.
    uint32_t state;
    uint32_t ending; // the next to report here, from 1; or 0
} Scan;

Scan scan_start(const Searcher *searcher, Text subject, uint64_t most_steps);

// Moves to the next place where a literal ends, overlapping ones included. False when there is none, or when `steps`
// has passed `most_steps`.
bool scan_next(Scan *scan);

#endif
