#include "index/boxes.h"

#include "base/collections.h"

// ---- Sides

static uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }
static uint32_t greatest(uint32_t a, uint32_t b) { return a > b ? a : b; }

static int order_ranges(const void *a, const void *b) {
    uint32_t left = ((const Range *)a)->low;
    uint32_t right = ((const Range *)b)->low;
    return (left > right) - (left < right);
}

Side side_of_ranges(uint32_t axis, Range *ranges, uint32_t count, Arena *arena) {
    sort_stably(arena, ranges, count, sizeof *ranges, order_ranges);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (ranges[i].low >= ranges[i].high) continue;
        if (kept == 0 || ranges[i].low > ranges[kept - 1].high) {
            ranges[kept++] = ranges[i];
        } else {
            ranges[kept - 1].high = greatest(ranges[kept - 1].high, ranges[i].high);
        }
    }
    return (Side){axis, kept, ranges};
}

Side side_within(const Side *side, const Side *other, Arena *arena) {
    Range *ranges = arena_allocate(arena, ((size_t)side->count + other->count) * sizeof *ranges);
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < side->count && j < other->count;) {
        Range a = side->ranges[i];
        Range b = other->ranges[j];
        Range both = {greatest(a.low, b.low), least(a.high, b.high)};
        if (both.low < both.high) ranges[count++] = both;
        ++*(a.high < b.high ? &i : &j);
    }
    return (Side){side->axis, count, ranges};
}

Side side_without(const Side *side, const Side *other, Arena *arena) {
    Range *between = arena_allocate(arena, ((size_t)other->count + 1) * sizeof *between);
    for (uint32_t i = 0; i <= other->count; i++)
        between[i] =
            (Range){i > 0 ? other->ranges[i - 1].high : 0, i < other->count ? other->ranges[i].low : UINT32_MAX};
    return side_within(side, &(Side){side->axis, other->count + 1, between}, arena);
}

// The first range that reaches past `number`; or NULL.
static const Range *range_from(const Side *side, uint32_t number) {
    uint32_t low = 0;
    for (uint32_t high = side->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (side->ranges[middle].high <= number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < side->count ? &side->ranges[low] : NULL;
}

static bool side_has(const Side *side, uint32_t number) {
    const Range *near = range_from(side, number);
    return near && near->low <= number;
}

static bool sides_meet(const Side *side, const Side *other) {
    for (const Range *range = other->ranges; range < other->ranges + other->count; range++) {
        const Range *near = range_from(side, range->low);
        if (near && near->low < range->high) return true;
    }
    return false;
}

static bool side_includes(const Side *side, const Side *other) {
    for (const Range *range = other->ranges; range < other->ranges + other->count; range++) {
        const Range *near = range_from(side, range->low);
        if (!near || near->low > range->low || near->high < range->high) return false;
    }
    return true;
}

// From its first number to its last.
static Range hull_of(const Side *side) { return (Range){side->ranges[0].low, side->ranges[side->count - 1].high}; }

static const Side *side_on(const Box *box, uint32_t axis) {
    for (uint32_t i = 0; i < box->count; i++) {
        if (box->sides[i].axis == axis) return &box->sides[i];
    }
    return NULL;
}

static int order_sides(const void *a, const void *b) {
    uint32_t left = ((const Side *)a)->axis;
    uint32_t right = ((const Side *)b)->axis;
    return (left > right) - (left < right);
}

Box box_within(const Box *box, const Box *other, Arena *arena) {
    Side *sides = arena_allocate(arena, ((size_t)box->count + other->count) * sizeof *sides);
    uint32_t count = 0;
    for (uint32_t i = 0; i < box->count; i++) {
        const Side *second = side_on(other, box->sides[i].axis);
        sides[count++] = second ? side_within(&box->sides[i], second, arena) : box->sides[i];
    }
    for (uint32_t i = 0; i < other->count; i++) {
        if (!side_on(box, other->sides[i].axis)) sides[count++] = other->sides[i];
    }
    sort_stably(arena, sides, count, sizeof *sides, order_sides);
    return (Box){sides, count, box->rule, box->outcome};
}

// ---- The tree
//
// Each branch knows the hull of its boxes on the axes that are most used, so a search passes over most branches. A list
// of rules may also have thousands of axes that few boxes use. One more hull serves all those: the number, from 1, of a
// rare axis whose first value the box does not allow; or 0. A question that says nothing of that axis takes in its
// first value, so the box cannot be all the answer.

enum { MOST_COMMON_AXES = 16, MOST_IN_LEAF = 8, WORK_PER_STEP = 10 };

typedef struct Branch {
    const Range *hulls;
    uint32_t start; // of its boxes in the tree's `order`
    uint32_t end;
    uint32_t first_rule;
    uint32_t outcome; // of all its boxes, unless they differ
    bool is_mixed;
    const struct Branch *parts[2]; // NULL for a leaf
} Branch;

// One axis of a sweep; see sweep, below.
typedef struct Dial {
    const Side *side; // the numbers that it goes through
    Range at;         // the one in hand, alone
    Side point;       // the same
    uint32_t reach;   // all that has been met since it last moved is the same up to here
} Dial;

struct BoxTree {
    const Box *boxes;
    const Side *space;
    uint32_t axis_count;
    Arena *arena;
    int64_t work_left;

    uint32_t common[MOST_COMMON_AXES];
    uint32_t common_count;
    bool *is_common;  // by axis
    double *breadths; // by axis: how many of its numbers a box allows, on average
    Range *hulls;     // for each box, common_count + 1 of them
    uint32_t *order;
    const Branch *root;

    // For the question in hand.
    const Side **asked; // by axis, or NULL
    Dial *dials;
    uint32_t dial_count;
};

static void *allocate_zeros(Arena *arena, size_t count, size_t item_size) {
    return arena_zeros(arena, count * item_size);
}

static void survey_axes(BoxTree *tree, uint32_t box_count) {
    uint32_t *uses = allocate_zeros(tree->arena, tree->axis_count, sizeof *uses);
    for (const Box *box = tree->boxes; box < tree->boxes + box_count; box++) {
        for (uint32_t place = 0; place < box->count; place++) {
            const Side *side = &box->sides[place];
            double breadth = side->ranges->high - side->ranges->low;
            tree->breadths[side->axis] += (breadth - tree->breadths[side->axis]) / ++uses[side->axis];
        }
    }
    while (tree->common_count < least(MOST_COMMON_AXES, tree->axis_count)) {
        uint32_t best = 0;
        for (uint32_t axis = 1; axis < tree->axis_count; axis++) best = uses[axis] > uses[best] ? axis : best;
        if (uses[best] == 0) break;
        tree->common[tree->common_count++] = best;
        tree->is_common[best] = true;
        uses[best] = 0;
    }
}

static Range *hulls_of(const BoxTree *tree, uint32_t box) {
    return tree->hulls + (size_t)box * (tree->common_count + 1);
}

static void measure_box(const BoxTree *tree, const Box *box, Range *hulls) {
    for (uint32_t i = 0; i < tree->common_count; i++) {
        const Side *side = side_on(box, tree->common[i]);
        hulls[i] = hull_of(side ? side : &tree->space[tree->common[i]]);
    }
    uint32_t rare = 0;
    for (uint32_t place = 0; place < box->count; place++) {
        const Side *side = &box->sides[place];
        if (!tree->is_common[side->axis] && side->ranges->low > tree->space[side->axis].ranges->low)
            rare = greatest(rare, side->axis + 1);
    }
    hulls[tree->common_count] = (Range){rare, rare + 1};
}

// Where a branch is cut in two: by whether the low or the high end of one hull is above `middle`.
typedef struct Parting {
    uint32_t hull;
    bool is_high;
    uint32_t middle;
    double worth;
} Parting;

// Gives the branch its hulls, and finds the end that varies most among its boxes, as a share of the whole space.
static Parting measure_branch(const BoxTree *tree, Branch *branch) {
    Range *hulls = arena_allocate(tree->arena, (tree->common_count + 1) * sizeof *hulls);
    Parting best = {.worth = 0};
    for (uint32_t i = 0; i <= tree->common_count; i++) {
        Range lows = {UINT32_MAX, 0};
        Range highs = lows;
        for (uint32_t place = branch->start; place < branch->end; place++) {
            Range hull = hulls_of(tree, tree->order[place])[i];
            lows = (Range){least(lows.low, hull.low), greatest(lows.high, hull.low)};
            highs = (Range){least(highs.low, hull.high), greatest(highs.high, hull.high)};
        }
        hulls[i] = (Range){lows.low, highs.high};
        bool is_high = highs.high - highs.low > lows.high - lows.low;
        Range ends = is_high ? highs : lows;
        Range whole = i < tree->common_count ? hull_of(&tree->space[tree->common[i]]) : (Range){0, 1};
        double worth = (double)(ends.high - ends.low) / (whole.high - whole.low);
        if (worth > best.worth) best = (Parting){i, is_high, ends.low + (ends.high - ends.low) / 2, worth};
    }
    branch->hulls = hulls;
    return best;
}

// Each level halves the spread of one end of one hull, which bounds the depth. The boxes of a leaf stay in order.
static const Branch *build_branch(BoxTree *tree, uint32_t start, uint32_t end, uint32_t *spare) {
    const Box *first = &tree->boxes[tree->order[start]];
    Branch *branch = arena_allocate(tree->arena, sizeof *branch);
    *branch = (Branch){NULL, start, end, first->rule, first->outcome, false, {NULL, NULL}};
    for (uint32_t place = start; place < end && !branch->is_mixed; place++)
        branch->is_mixed = tree->boxes[tree->order[place]].outcome != first->outcome;
    Parting parting = measure_branch(tree, branch);
    if (end - start <= MOST_IN_LEAF || parting.worth == 0) return branch;

    uint32_t middle = start;
    uint32_t above = 0;
    for (uint32_t place = start; place < end; place++) {
        uint32_t box = tree->order[place];
        Range hull = hulls_of(tree, box)[parting.hull];
        *((parting.is_high ? hull.high : hull.low) > parting.middle ? &spare[above++] : &tree->order[middle++]) = box;
    }
    memcpy(tree->order + middle, spare, above * sizeof *spare);
    branch->parts[0] = build_branch(tree, start, middle, spare);
    branch->parts[1] = build_branch(tree, middle, end, spare);
    return branch;
}

BoxTree *boxes_arrange(const Box *boxes, uint32_t count, const Side *space, uint32_t axis_count, uint64_t steps,
                       Arena *arena) {
    BoxTree *tree = arena_allocate(arena, sizeof *tree);
    *tree = (BoxTree){boxes, space, axis_count, arena,
                      .work_left = (int64_t)count_least(steps, INT64_MAX / WORK_PER_STEP) * WORK_PER_STEP};
    tree->is_common = allocate_zeros(arena, axis_count, sizeof *tree->is_common);
    tree->breadths = allocate_zeros(arena, axis_count, sizeof *tree->breadths);
    tree->asked = allocate_zeros(arena, axis_count, sizeof(Side *));
    tree->dials = arena_allocate(arena, axis_count * sizeof *tree->dials);
    if (count == 0) return tree;

    survey_axes(tree, count);
    tree->hulls = arena_allocate(arena, (size_t)count * (tree->common_count + 1) * sizeof *tree->hulls);
    tree->order = arena_allocate(arena, 2 * (size_t)count * sizeof *tree->order);
    for (uint32_t i = 0; i < count; i++) {
        measure_box(tree, &boxes[i], hulls_of(tree, i));
        tree->order[i] = i;
    }
    tree->root = build_branch(tree, 0, count, tree->order + count);
    return tree;
}

bool boxes_ran_out(const BoxTree *tree) { return tree->work_left < 0; }

// ---- Finding one box

// A search for a box, of a rule before `before`, that includes or merely meets the sides in the tree's `asked`. Of an
// axis that is not asked about, the box must allow the first value, unless this is a search for an overlap.
typedef struct Query {
    uint32_t before;
    bool must_include;
    bool wants_earliest; // or else any will do, though one that lies high is likelier
    const Box *unlike;   // for an overlap: it must have another outcome than this
    Range hulls[MOST_COMMON_AXES + 1];
    const Box *found;
} Query;

static bool hulls_suit(BoxTree *tree, const Query *query, const Range *hulls) {
    tree->work_left--;
    for (uint32_t i = 0; i <= tree->common_count; i++) {
        Range asked = query->hulls[i];
        if (query->must_include ? hulls[i].low > asked.low || hulls[i].high < asked.high
                                : hulls[i].low >= asked.high || hulls[i].high <= asked.low)
            return false;
    }
    return true;
}

static bool box_suits(BoxTree *tree, const Query *query, const Box *box) {
    if (query->unlike && query->unlike->outcome == box->outcome) return false;
    for (uint32_t place = 0; place < box->count; place++) {
        const Side *side = &box->sides[place];
        const Side *asked = tree->asked[side->axis] ? tree->asked[side->axis] : &tree->space[side->axis];
        tree->work_left -= asked->count;
        if (!(query->must_include ? side_includes(side, asked) : sides_meet(side, asked))) return false;
        if (!query->unlike && !tree->asked[side->axis] && !side_has(side, asked->ranges->low)) return false;
    }
    return true;
}

static void search_branch(BoxTree *tree, Query *query, const Branch *branch) {
    if (branch->first_rule >= query->before || boxes_ran_out(tree) || !hulls_suit(tree, query, branch->hulls)) return;
    if (query->unlike && !branch->is_mixed && branch->outcome == query->unlike->outcome) return;
    if (branch->parts[0]) {
        bool starts_high = !query->wants_earliest || branch->parts[1]->first_rule < branch->parts[0]->first_rule;
        search_branch(tree, query, branch->parts[starts_high]);
        search_branch(tree, query, branch->parts[!starts_high]);
        return;
    }
    for (uint32_t place = branch->start; place < branch->end; place++) {
        const Box *box = &tree->boxes[tree->order[place]];
        if (box->rule >= query->before) break;
        if (!hulls_suit(tree, query, hulls_of(tree, tree->order[place])) || !box_suits(tree, query, box)) continue;
        query->found = box;
        query->before = query->wants_earliest ? box->rule : 0;
    }
}

// Searches among the boxes whose rare hull is in this range.
static void search_tree(BoxTree *tree, Query *query, Range rare) {
    for (uint32_t i = 0; i < tree->common_count; i++) {
        uint32_t axis = tree->common[i];
        Range *hull = &query->hulls[i];
        *hull = hull_of(tree->asked[axis] ? tree->asked[axis] : &tree->space[axis]);
        if (!tree->asked[axis] && !query->unlike && !query->must_include) hull->high = hull->low + 1;
    }
    query->hulls[tree->common_count] = rare;
    if (tree->root) search_branch(tree, query, tree->root);
}

static void ask_about(BoxTree *tree, const Box *box, bool is_asked) {
    for (uint32_t i = 0; i < box->count; i++) tree->asked[box->sides[i].axis] = is_asked ? &box->sides[i] : NULL;
}

const Box *boxes_overlap(BoxTree *tree, const Box *box) {
    Query query = {box->rule, .wants_earliest = true, .unlike = box};
    ask_about(tree, box, true);
    search_tree(tree, &query, (Range){0, UINT32_MAX});
    ask_about(tree, box, false);
    return query.found;
}

// ---- Sweeping

// The axes that are asked about are those of the dials.
static const Box *search_at_dials(BoxTree *tree, Query query) {
    search_tree(tree, &query, (Range){0, 1});
    for (uint32_t i = 0; i < tree->dial_count && query.before > 0; i++) {
        uint32_t axis = tree->dials[i].side->axis;
        if (!tree->is_common[axis]) search_tree(tree, &query, (Range){axis + 1, axis + 2});
    }
    tree->work_left -= tree->dial_count;
    return query.found;
}

// Moves to the first of its numbers from this one on. False if there is none.
static bool turn_dial(Dial *dial, uint32_t number) {
    const Range *range = range_from(dial->side, number);
    if (range) dial->at = (Range){greatest(number, range->low), greatest(number, range->low) + 1};
    dial->reach = UINT32_MAX;
    return range != NULL;
}

static void add_dial(BoxTree *tree, const Side *side) {
    Dial *dial = &tree->dials[tree->dial_count++];
    *dial = (Dial){side, .point = {side->axis, 1, &dial->at}};
    turn_dial(dial, 0);
    tree->asked[side->axis] = &dial->point;
}

// Axes whose boxes are narrow come first, and so turn slowest: the sweep takes a country's weights before the next
// country, as two countries need not cut their weights alike.
static void set_dials(BoxTree *tree, const Side *sides, uint32_t count) {
    const Side *order[MOST_COMMON_AXES];
    uint32_t sorted = 0;
    for (uint32_t i = 0; i < count; i++) {
        const Side *side = &sides[i];
        if (!tree->is_common[side->axis]) continue;
        uint32_t place = sorted++;
        for (; place > 0 && tree->breadths[order[place - 1]->axis] > tree->breadths[side->axis]; place--)
            order[place] = order[place - 1];
        order[place] = side;
    }
    for (uint32_t i = 0; i < sorted; i++) add_dial(tree, order[i]);
    for (uint32_t i = 0; i < count; i++) {
        if (!tree->is_common[sides[i].axis]) add_dial(tree, &sides[i]);
    }
}

static void clear_dials(BoxTree *tree) {
    while (tree->dial_count > 0) tree->asked[tree->dials[--tree->dial_count].side->axis] = NULL;
}

// Notes how far a box that is at the dials' point goes on from there. An axis that had no dial was at its first value,
// and all the boxes that were met before allowed the whole of it.
static void note_reach(BoxTree *tree, const Box *box) {
    for (uint32_t place = 0; place < box->count; place++) {
        const Side *side = &box->sides[place];
        if (!tree->asked[side->axis]) add_dial(tree, &tree->space[side->axis]);
        Dial *dial = tree->dials;
        while (dial->side->axis != side->axis) dial++;
        dial->reach = least(dial->reach, range_from(side, dial->at.low)->high);
    }
}

// Goes on as a milometer does, but each dial jumps to its reach. False when the first has gone round.
static bool turn_dials(BoxTree *tree) {
    for (uint32_t i = tree->dial_count; i-- > 0;) {
        if (turn_dial(&tree->dials[i], tree->dials[i].reach)) return true;
        turn_dial(&tree->dials[i], 0);
    }
    return false;
}

static void add_to_cover(Cover *cover, uint32_t rule) {
    uint32_t place = 0;
    while (place < cover->count && cover->rules[place] < rule) place++;
    if (place < cover->count && cover->rules[place] == rule) return;
    cover->has_more |= cover->count == MOST_COVERING;
    if (cover->has_more) return;
    memmove(cover->rules + place + 1, cover->rules + place, (cover->count++ - place) * sizeof rule);
    cover->rules[place] = rule;
}

// Goes through the points of the dials in order, and stops at the first that no box covers: true if there is none. Each
// box that it meets lets it jump, so it takes about as many turns as there are boxes to meet. For x in [0, 9) and y in
// [0, 9), with the boxes A = {x: [0, 5)}, B = {x: [5, 9), y: [0, 3)} and C = {x: [4, 7), y: [3, 9)}:
//
//     (0, 0) is in A    (5, 0) is in B    (5, 3) is in C    (7, 0) is in B    (7, 3) is in none
static bool sweep(BoxTree *tree, uint32_t before, Cover *cover) {
    do {
        for (uint32_t i = 0; i < tree->dial_count; i++) tree->asked[tree->dials[i].side->axis] = &tree->dials[i].point;
        const Box *box = search_at_dials(tree, (Query){.before = before});
        if (!box) return false;
        add_to_cover(cover, box->rule);
        note_reach(tree, box);
    } while (turn_dials(tree));
    return true;
}

static bool has_covered_corner(BoxTree *tree, uint32_t before, bool is_last) {
    for (Dial *dial = tree->dials; dial < tree->dials + tree->dial_count; dial++)
        turn_dial(dial, is_last ? hull_of(dial->side).high - 1 : 0);
    return search_at_dials(tree, (Query){.before = before}) != NULL;
}

bool boxes_cover(BoxTree *tree, const Box *box, Cover *cover) {
    set_dials(tree, box->sides, box->count);
    // Most boxes that are not covered show it at one of these two corners.
    bool is_covered = has_covered_corner(tree, box->rule, true) && has_covered_corner(tree, box->rule, false);
    if (is_covered) {
        ask_about(tree, box, true);
        const Box *alone = search_at_dials(tree, (Query){box->rule, .must_include = true, .wants_earliest = true});
        Cover together = *cover;
        if (alone) add_to_cover(&together, alone->rule);
        is_covered = alone || sweep(tree, box->rule, &together);
        if (is_covered) *cover = together;
    }
    clear_dials(tree);
    return is_covered;
}

// Sets the dials to pass over the gap that they are at: on the last axis up to the next box, and on the others by one.
static void note_gap(BoxTree *tree) {
    for (uint32_t i = 0; i < tree->dial_count; i++) tree->dials[i].reach = tree->dials[i].at.high;
    Dial *last = &tree->dials[tree->dial_count - 1];
    uint32_t start = last->at.low;
    // The stretch that is asked about doubles until it meets a box, and then shrinks until it meets none.
    const Box *next = NULL;
    for (uint64_t length = 2; !next && last->at.high < hull_of(last->side).high; length *= 2) {
        last->at.high = (uint32_t)count_least(start + length, UINT32_MAX);
        next = search_at_dials(tree, (Query){.before = UINT32_MAX});
    }
    for (; next; next = search_at_dials(tree, (Query){.before = UINT32_MAX}))
        last->at.high = range_from(side_on(next, last->side->axis), start)->low;
    last->reach = last->at.high;
}

void boxes_find_gaps(BoxTree *tree, bool (*visit)(void *context, const uint32_t *point), void *context) {
    uint32_t *point = arena_allocate(tree->arena, tree->axis_count * sizeof *point);
    set_dials(tree, tree->space, tree->axis_count);
    while (!sweep(tree, UINT32_MAX, &(Cover){.count = 0}) && !boxes_ran_out(tree)) {
        for (uint32_t i = 0; i < tree->dial_count; i++) point[tree->dials[i].side->axis] = tree->dials[i].at.low;
        if (!visit(context, point) || tree->dial_count == 0) break;
        note_gap(tree);
        if (!turn_dials(tree)) break;
    }
    clear_dials(tree);
}
