#include "rules/dead_rules.h"

#include "operations/numbers.h"
#include "operations/strings.h"
#include "operations/unicode.h"

// Requirements as sets of whole numbers, which are quick to intersect and to compare.
//
// Each way of looking at a subject is an axis. All the constants that any rule has on an axis cut it into stretches,
// which are numbered in order. With the constants 10 and 20, `x > 10` is the stretches 2 to 4:
//
//     0: below 10    1: 10    2: between    3: 20    4: above 20

// The stretches from `low` to just before `high`.
typedef struct Stretches {
    uint32_t low;
    uint32_t high;
} Stretches;

// What one rule allows on one axis.
typedef struct Allowed {
    uint32_t axis;
    uint32_t count;
    Stretches *runs; // in order, and apart
    Span span;       // of the subject
} Allowed;

// A rule holds only if its subjects are allowed on every axis.
typedef struct Box {
    Allowed *axes; // the narrowest first
    uint32_t count;
    bool is_exact; // and it then always does
} Box;

typedef struct Boxes {
    Box *rules;
    uint32_t axis_count;
} Boxes;

// A place on an axis: just before a value, or just after it.
typedef struct Cut {
    Value value;
    uint32_t axis;
    bool is_after;
    uint32_t *stretch; // is told the number of the stretch that starts here
} Cut;

// One requirement on one axis, before the stretches are numbered.
typedef struct Draft {
    Allowed allowed;
    uint32_t rule;
    bool is_negated;
} Draft;

typedef struct Builder {
    Run run; // for folding text; its scratch is the arena
    NameMap axes;
    Cut *cuts;
    uint32_t cut_count;
    Draft *drafts;
    uint32_t draft_count;
} Builder;

enum { BEYOND_ALL = UINT32_MAX };

static uint32_t axis_for(Builder *builder, const Requirement *requirement, View view) {
    Arena *arena = &builder->run.scratch;
    uint32_t name[] = {requirement->subject, requirement->kinds, view};
    const uint32_t *known = name_map_get(&builder->axes, (Text){(const char *)name, sizeof name});
    if (known) return *known;
    uint32_t number = builder->axes.count;
    *name_map_place(&builder->axes, arena, (Text){arena_copy(arena, name, sizeof name), sizeof name}) =
        arena_copy(arena, &number, sizeof number);
    return number;
}

// Nothing lies between one whole number and the next, so "after 5" is then "before 6".
static void add_cut(Builder *builder, Cut cut, View view, bool is_whole) {
    Value *value = &cut.value;
    if (view == VIEW_LOWERED) string_map(&builder->run, value->text, ascii_lower, value);
    if (view == VIEW_FOLDED) string_fold(&builder->run, value->text, value);
    if (value->kind == KIND_BOOLEAN) *value = value_integer(value->boolean);
    if (value->kind == KIND_FLOAT && is_whole && float_is_modest(value->real))
        *value = value_float_or_integer(value->real);
    if (is_whole && cut.is_after && (value->kind & KINDS_WHOLE) && value->integer < INT64_MAX) {
        value->integer++;
        cut.is_after = false;
    }
    builder->cuts = arena_make_room(&builder->run.scratch, builder->cuts, builder->cut_count, sizeof cut);
    builder->cuts[builder->cut_count++] = cut;
}

static void add_draft(Builder *builder, uint32_t rule, const Conjunct *conjunct, View view) {
    const Requirement *requirement = &conjunct->requirement;
    Arena *arena = &builder->run.scratch;
    uint32_t axis = axis_for(builder, requirement, view);
    bool has_fractions = builder->run.options->semantics->kinds & KINDS_FRACTIONAL;
    bool is_whole = requirement->kinds == KIND_BOOLEAN || !has_fractions || conjunct->is_whole;
    // What is not one Boolean is the other, and not just anything else.
    bool is_opposite = requirement->kinds == KIND_BOOLEAN && requirement->is_negated && requirement->count == 1;
    // There is room for a complement.
    Stretches *runs = arena_allocate(arena, (requirement->count + 1) * sizeof *runs);
    for (uint32_t i = 0; i < requirement->count; i++) {
        Interval interval = requirement->demand == DEMAND_VALUES ? interval_of_value(requirement->values[i])
                                                                 : requirement->intervals[i];
        if (is_opposite) interval.low.value = interval.high.value = value_boolean(!interval.low.value.boolean);
        runs[i] = (Stretches){0, BEYOND_ALL};
        if (interval.low.value.kind)
            add_cut(builder, (Cut){interval.low.value, axis, interval.low.is_open, &runs[i].low}, view, is_whole);
        if (interval.high.value.kind)
            add_cut(builder, (Cut){interval.high.value, axis, !interval.high.is_open, &runs[i].high}, view, is_whole);
    }
    bool is_negated = requirement->is_negated && !is_opposite;
    builder->drafts = arena_make_room(arena, builder->drafts, builder->draft_count, sizeof(Draft));
    builder->drafts[builder->draft_count++] =
        (Draft){{axis, requirement->count, runs, conjunct->span}, rule, is_negated};
}

static void draft_rule(Builder *builder, uint32_t number, const Claim *rule) {
    for (uint32_t i = 0; i < rule->count; i++) {
        const Requirement *item = &rule->items[i].requirement;
        add_draft(builder, number, &rule->items[i], item->view);
        // Being "Memo" settles what a string is when its case is ignored, too.
        if (item->kinds != KIND_STRING || item->demand != DEMAND_VALUES || item->is_negated) continue;
        for (View wider = item->view + 1; wider <= VIEW_FOLDED; wider++)
            add_draft(builder, number, &rule->items[i], wider);
    }
}

static int order_cuts(const void *a, const void *b) {
    const Cut *left = a;
    const Cut *right = b;
    if (left->axis != right->axis) return left->axis > right->axis ? 1 : -1;
    int order = plain_order(&left->value, &right->value);
    return order ? order : left->is_after - right->is_after;
}

// Returns the number of stretches on each axis.
static const uint32_t *number_stretches(Builder *builder) {
    size_t size = builder->axes.count * sizeof(uint32_t);
    uint32_t *counts = memset(arena_allocate(&builder->run.scratch, size), 0, size);
    sort_stably(&builder->run.scratch, builder->cuts, builder->cut_count, sizeof(Cut), order_cuts);
    for (uint32_t i = 0; i < builder->cut_count; i++) {
        const Cut *cut = &builder->cuts[i];
        counts[cut->axis] += i == 0 || order_cuts(cut - 1, cut) != 0;
        *cut->stretch = counts[cut->axis];
    }
    for (uint32_t axis = 0; axis < builder->axes.count; axis++) counts[axis]++;
    return counts;
}

static int order_runs(const void *a, const void *b) {
    return (((const Stretches *)a)->low > ((const Stretches *)b)->low) -
           (((const Stretches *)a)->low < ((const Stretches *)b)->low);
}

static void put_in_order(Allowed *allowed, uint32_t end, Arena *arena) {
    Stretches *runs = allowed->runs;
    sort_stably(arena, runs, allowed->count, sizeof *runs, order_runs);
    uint32_t count = 0;
    for (uint32_t i = 0; i < allowed->count; i++) {
        Stretches run = {runs[i].low, runs[i].high < end ? runs[i].high : end};
        if (run.low >= run.high) continue;
        if (count == 0 || run.low > runs[count - 1].high) {
            runs[count++] = run;
        } else if (run.high > runs[count - 1].high) {
            runs[count - 1].high = run.high;
        }
    }
    allowed->count = count;
}

static void complement(Allowed *allowed, uint32_t end) {
    uint32_t count = 0;
    uint32_t low = 0;
    for (uint32_t i = 0; i <= allowed->count; i++) {
        Stretches run = i < allowed->count ? allowed->runs[i] : (Stretches){end, end};
        if (low < run.low) allowed->runs[count++] = (Stretches){low, run.low};
        low = run.high;
    }
    allowed->count = count;
}

static void intersect(Allowed *allowed, const Allowed *other, Arena *arena) {
    Stretches *runs = arena_allocate(arena, (allowed->count + other->count) * sizeof *runs);
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < allowed->count && j < other->count;) {
        Stretches a = allowed->runs[i];
        Stretches b = other->runs[j];
        Stretches both = {a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
        if (both.low < both.high) runs[count++] = both;
        ++*(a.high < b.high ? &i : &j);
    }
    allowed->runs = runs;
    allowed->count = count;
}

static bool allowed_includes(const Allowed *outer, const Allowed *inner) {
    uint32_t i = 0;
    for (const Stretches *run = inner->runs; run < inner->runs + inner->count; run++) {
        while (i < outer->count && outer->runs[i].high < run->high) i++;
        if (i == outer->count || outer->runs[i].low > run->low) return false;
    }
    return true;
}

static double share_of_axis(const Allowed *allowed, const uint32_t *stretch_counts) {
    double width = allowed->count ? allowed->runs[allowed->count - 1].high - allowed->runs[0].low : 0;
    return width / stretch_counts[allowed->axis];
}

static void add_allowed(Box *box, const Allowed *allowed, const uint32_t *stretch_counts, Arena *arena) {
    Allowed *place = box->axes;
    while (place < box->axes + box->count && place->axis != allowed->axis) place++;
    if (place < box->axes + box->count) {
        intersect(place, allowed, arena);
    } else {
        box->axes[box->count++] = *allowed;
    }
    if (share_of_axis(place, stretch_counts) >= share_of_axis(box->axes, stretch_counts)) return;
    Allowed first = *box->axes;
    *box->axes = *place;
    *place = first;
}

static Boxes boxes_of(const Claim *rules, uint32_t count, const Options *options, Arena *arena) {
    Builder builder = {
        .run = {options, .scratch = *arena, .memory_left = HIGHEST_BUDGET, .steps_left = HIGHEST_BUDGET}};
    Arena *scratch = &builder.run.scratch;
    Box *boxes = arena_allocate(scratch, count * sizeof *boxes);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t before = builder.draft_count;
        draft_rule(&builder, i, &rules[i]);
        boxes[i] = (Box){.is_exact = rules[i].is_exact};
        boxes[i].axes = arena_allocate(scratch, (builder.draft_count - before) * sizeof(Allowed));
    }

    const uint32_t *stretch_counts = number_stretches(&builder);
    for (uint32_t i = 0; i < builder.draft_count; i++) {
        Draft *draft = &builder.drafts[i];
        uint32_t end = stretch_counts[draft->allowed.axis];
        put_in_order(&draft->allowed, end, scratch);
        if (draft->is_negated) complement(&draft->allowed, end);
        add_allowed(&boxes[draft->rule], &draft->allowed, stretch_counts, scratch);
    }
    *arena = *scratch;
    return (Boxes){boxes, builder.axes.count};
}

// ---- Finding

// One rule is compared with another in a small part of a step.
enum { COMPARISONS_PER_STEP = 100 };

// An earlier rule that is exact, and so may cover a later one: hold whenever that does. Its narrowest axis is copied
// here, and settles most comparisons. A hull runs from the first stretch that is allowed to the last.
typedef struct Cover {
    uint32_t axis; // the count of axes, for a rule that always holds
    Stretches hull;
    uint32_t rule;
} Cover;

typedef struct Finder {
    Boxes boxes;
    Cover *covers;
    uint32_t cover_count;
    // By axis, for the rule in hand: what it allows, or NULL; and the hull of that.
    const Allowed **allowed;
    Stretches *hulls;
    int64_t comparisons_left;
} Finder;

static const Stretches everything = {0, UINT32_MAX};

static Stretches hull_of(const Allowed *allowed) {
    return (Stretches){allowed->runs[0].low, allowed->runs[allowed->count - 1].high};
}

static bool covers(Finder *finder, const Box *earlier) {
    for (const Allowed *outer = earlier->axes; outer < earlier->axes + earlier->count; outer++) {
        const Allowed *inner = finder->allowed[outer->axis];
        if (!inner) return false;
        finder->comparisons_left -= 2 + (int64_t)outer->count + inner->count;
        if (!allowed_includes(outer, inner)) return false;
    }
    return true;
}

static Finding find_cover(Finder *finder) {
    finder->comparisons_left -= finder->cover_count;
    for (const Cover *cover = finder->covers; cover < finder->covers + finder->cover_count; cover++) {
        Stretches hull = finder->hulls[cover->axis];
        if ((cover->hull.low > hull.low) | (cover->hull.high < hull.high)) continue;
        if (covers(finder, &finder->boxes.rules[cover->rule]))
            return (Finding){FATE_NEVER_FIRST, .earlier = cover->rule};
        if (finder->comparisons_left < 0) break;
    }
    return (Finding){.fate = finder->comparisons_left < 0 ? FATE_UNKNOWN : FATE_ALIVE};
}

static Finding examine(Finder *finder, uint32_t number) {
    const Box *rule = &finder->boxes.rules[number];
    const Allowed *end = rule->axes + rule->count;
    if (rule->count > 0 && rule->axes->count == 0) return (Finding){FATE_NEVER_HOLDS, .subject = rule->axes->span};
    if (finder->comparisons_left < 0) return (Finding){.fate = FATE_ALIVE};

    for (const Allowed *allowed = rule->axes; allowed < end; allowed++) {
        finder->allowed[allowed->axis] = allowed;
        finder->hulls[allowed->axis] = hull_of(allowed);
    }
    Finding finding = find_cover(finder);
    for (const Allowed *allowed = rule->axes; allowed < end; allowed++) {
        finder->allowed[allowed->axis] = NULL;
        finder->hulls[allowed->axis] = everything;
    }
    if (finding.fate == FATE_ALIVE && rule->is_exact) {
        finder->covers[finder->cover_count++] = rule->count ? (Cover){rule->axes->axis, hull_of(rule->axes), number}
                                                            : (Cover){finder->boxes.axis_count, everything, number};
    }
    return finding;
}

const Finding *find_dead_rules(const Claim *rules, uint32_t count, const Options *options, Arena *arena) {
    Finder finder = {boxes_of(rules, count, options, arena), .cover_count = 0};
    // A low limit is meant for evaluations, and is no reason to look less.
    uint64_t steps = count_greatest(options->limits.steps, DEFAULT_STEP_LIMIT);
    finder.comparisons_left = (int64_t)(count_least(steps, INT64_MAX / COMPARISONS_PER_STEP) * COMPARISONS_PER_STEP);
    size_t axis_count = (size_t)finder.boxes.axis_count + 1;
    finder.covers = arena_allocate(arena, count * sizeof(Cover));
    finder.allowed = arena_allocate(arena, axis_count * sizeof(Allowed *));
    finder.hulls = arena_allocate(arena, axis_count * sizeof(Stretches));
    for (size_t axis = 0; axis < axis_count; axis++) {
        finder.allowed[axis] = NULL;
        finder.hulls[axis] = everything;
    }

    Finding *findings = arena_allocate(arena, count * sizeof *findings);
    for (uint32_t i = 0; i < count; i++)
        findings[i] = rules[i].is_false ? (Finding){.fate = FATE_NEVER_HOLDS} : examine(&finder, i);
    return findings;
}
