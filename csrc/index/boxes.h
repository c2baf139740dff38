// The geometry behind the review of rules and of tables: which boxes hide or overlap another, and what none covers.
//
// Each subject is an axis, whose values have been numbered in order. A rule is then a box, or a few: on each axis that
// it tests, the numbers that it allows. With weights cut at 5 and 20, and the countries FI and SE:
//
//     weight    0: below 5    1: from 5 to 20    2: above 20          country = "SE" AND weight >= 5
//     country   0: any other  1: FI              2: SE                is the box {weight: [1, 3), country: [2, 3)}
#ifndef EXPR_INDEX_BOXES_H
#define EXPR_INDEX_BOXES_H

#include "base/arena.h"

// The numbers from `low` to just before `high`.
typedef struct Range {
    uint32_t low;
    uint32_t high;
} Range;

// What a box allows on one axis.
typedef struct Side {
    uint32_t axis;
    uint32_t count;
    const Range *ranges; // in order, neither empty nor touching
} Side;

// It allows everything on an axis for which it has no side.
typedef struct Box {
    const Side *sides; // each on an axis of its own, in any order; none is empty, or reaches outside the space
    uint32_t count;
    uint32_t rule;
    uint32_t outcome; // boxes that have the same one may overlap
} Box;

// ---- Sides

// Sorts the ranges, and joins those that overlap or touch.
Side side_of_ranges(uint32_t axis, Range *ranges, uint32_t count, Arena *arena);

// What is in both; and what is in the first alone. Either may be empty.
Side side_within(const Side *side, const Side *other, Arena *arena);
Side side_without(const Side *side, const Side *other, Arena *arena);

// ---- Questions

// Boxes, arranged so that those at a point are found quickly.
typedef struct BoxTree BoxTree;

// `space` has, by axis, all the numbers that there are, which must be some. It and the boxes, which must be in the
// order of their rules, are borrowed. All the questions together may take `steps`, of some 100 ns each.
BoxTree *boxes_arrange(const Box *boxes, uint32_t count, const Side *space, uint32_t axis_count, uint64_t steps,
                       Arena *arena);

// Once this is so, the questions find nothing more. What they have found is still true.
bool boxes_ran_out(const BoxTree *tree);

enum { MOST_COVERING = 4 };

// A zeroed one is empty.
typedef struct Cover {
    uint32_t rules[MOST_COVERING]; // in order
    uint32_t count;
    bool has_more;
} Cover;

// Whether the boxes of earlier rules leave no point of `box`, which need not be in the tree. If so, they are added to
// `cover`: the earliest that is enough alone, or else some that are enough together.
bool boxes_cover(BoxTree *tree, const Box *box, Cover *cover);

// The earliest box of an earlier rule that has a point in common with `box`, and another outcome; or NULL.
const Box *boxes_overlap(BoxTree *tree, const Box *box);

// The points that two boxes have in common, which must be some. Its sides are in the order of their axes.
Box box_within(const Box *box, const Box *other, Arena *arena);

// Offers a point, by axis, for each stretch of the space that no box covers, until `visit` returns false. To look only
// at a part, arrange the boxes with that part as the space: for this question they may reach outside it.
void boxes_find_gaps(BoxTree *tree, bool (*visit)(void *context, const uint32_t *point), void *context);

#endif
