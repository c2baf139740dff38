// What `check` finds in a table: rows that are never taken, rows that overlap, and gaps.
//
// It may miss some, but what it reports is true. Each comes with subjects that show it, and those have been put through
// the table as any others would be.
#ifndef EXPR_TABLES_REVIEW_H
#define EXPR_TABLES_REVIEW_H

#include "tables/loading.h"

typedef enum Flaw {
    FLAW_EMPTY,    // the row matches nothing
    FLAW_HIDDEN,   // other rows are always taken before it
    FLAW_OVERLAP,  // an earlier row matches too
    FLAW_GAP,      // no row matches
    FLAW_UNRANKED, // its first output is not in the order
    FLAW_COUNT,
} Flaw;

typedef struct TableFinding {
    Flaw flaw;
    uint32_t row;
    Cover others;
    // By column: the subject as a message shows it, or "" where it does not matter. NULL if none could be found, which
    // only a hidden row survives.
    const Phrase *subjects;
} TableFinding;

typedef enum Rivalry {
    RIVALS_NONE,  // all the rows that match are taken
    RIVALS_HIDE,  // the first is
    RIVALS_CLASH, // two are an error
    RIVALS_CLASH_IF_DIFFERENT,
} Rivalry;

typedef struct Reviewer {
    Rivalry rivalry;
    // If there are any, rows hide each other by the place of their first output among these, and only then by their
    // own.
    const Text *order;
    uint32_t order_count;
    bool seeks_gaps;
    uint64_t steps;                                                         // for each kind of flaw
    void (*report)(struct Reviewer *reviewer, const TableFinding *finding); // gets the first few of each flaw

    // What the review adds.
    uint32_t totals[FLAW_COUNT];
    bool has_more_gaps; // than were counted
    bool ran_out;       // of steps
} Reviewer;

// `loader` is the one that made the table, with `warns`.
void table_review(Reviewer *reviewer, const Loader *loader, const Table *table);

#endif
