// Which of many rules are worth running.
//
// The index is a tree of forks. A fork holds clauses whose next requirement is on one subject, and the subject's value
// picks the branches that can still be met. Each branch is a list of rules, or more forks on their next requirements:
//
//     user = "a" & pages > 10   (1)              user: "a" -> pages: above 10 -> 1
//     user = "a" & pages > 20   (2)                                  above 20 -> 2
//     user = "b" | pages = 1    (3)                    "b" -> 3
//                                                pages: 1 -> 3
//
// A clause that a fork leaves out has met, on the way there, only subjects that are known and of the right kinds. So a
// rule whose clauses are all left out would have been false, with no new question for the host, and no fault unless it
// ran into a limit. A fork may keep too many: it goes by hashes, and by the nearest floats of numbers. Whoever searches
// must therefore still test each rule that is offered.
#ifndef EXPR_INDEX_INDEX_H
#define EXPR_INDEX_INDEX_H

#include "index/requirement.h"
#include "value/run.h"

#define NO_RULE UINT32_MAX

typedef struct IndexPlan {
    const Requirements *rules;
    uint32_t rule_count;
    const Semantics *semantics;
    // By subject: whether a search can find its value. A clause ends before the first that it cannot. NULL if all can.
    const bool *can_find;
    // By rule, or NULL: is set for those that no search can leave out.
    bool *always_runs;
} IndexPlan;

// The index is one block in `arena`, which borrows nothing from the plan and may be copied. Only `size` bytes of it
// need be kept: the arena also gets the smaller blocks that it has outgrown. The two arenas must not share a source.
const Prepared *index_build(const IndexPlan *plan, Arena *arena, Arena scratch);

// The same, for a caller that has only one arena.
const Prepared *index_build_within(const IndexPlan *plan, Arena *arena);

// Offers, in list order, the rules that the index cannot rule out.
typedef struct Search {
    // A subject's value, or NULL while that is not known. The rules that ask about it are then offered one by one.
    const Value *(*find_subject)(struct Search *search, uint32_t subject);
    Run *run;
    Arena *arena;
    const uint32_t *index;
    struct Cursor *cursors; // a heap of the lists and forks that are open, with the earliest rule on top
    uint32_t cursor_count;
    uint32_t cursor_room;
} Search;

// The caller sets `find_subject`. The search takes memory from `arena` as it goes, so that must not be wound back until
// it is over. It spends the run's steps on looking through texts, but never fails the run.
void search_start(Search *search, const Prepared *index, Run *run, Arena *arena);

// The first rule from `from` on that may match or fail; or NO_RULE. `from` never goes back.
uint32_t search_next(Search *search, uint32_t from);

#endif
