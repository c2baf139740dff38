#include "rules/conditions.h"

#include "base/collections.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "operations/unicode.h"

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
    uint32_t name[] = {requirement->subject->number, requirement->kinds, view};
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

static void add_draft(Builder *builder, uint32_t rule, const Requirement *requirement, View view) {
    Arena *arena = &builder->run.scratch;
    uint32_t axis = axis_for(builder, requirement, view);
    bool has_fractions = builder->run.options->semantics->kinds & KINDS_FRACTIONAL;
    bool is_whole = requirement->kinds == KIND_BOOLEAN || !has_fractions || requirement->type->whole;
    // What is not one Boolean is the other, and not just anything else.
    bool is_opposite =
        requirement->kinds == KIND_BOOLEAN && requirement->is_negated && requirement->interval_count == 1;
    // There is room for a complement.
    Stretches *runs = arena_allocate(arena, (requirement->interval_count + 1) * sizeof *runs);
    for (uint32_t i = 0; i < requirement->interval_count; i++) {
        Interval interval = requirement->intervals[i];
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
        (Draft){{axis, requirement->interval_count, runs, requirement->span}, rule, is_negated};
}

// Whether the test is true just where the requirement says. It is not if the subject is converted for the comparison;
// nor, once it is negated, if the subject may be null.
static bool is_trusted(const Requirement *requirement, const Options *options) {
    Kinds kinds = requirement->type->kinds;
    if (options->missing == MISSING_IS_EMPTY && requirement->type->dynamic)
        kinds |= options->semantics->kinds & KIND_NULL;
    if (requirement->is_negated && (kinds & KIND_NULL)) return false;
    return requirement->type->dynamic ? kinds & requirement->kinds : !(kinds & ~(requirement->kinds | KIND_NULL));
}

static bool is_also_tested(const Requirements *rule, const Term *subject) {
    for (uint32_t i = 0; i < rule->count; i++) {
        if (rule->items[i].subject == subject && !rule->items[i].is_vague) return true;
    }
    return false;
}

// Returns whether the drafts say all that the rule requires.
static bool draft_rule(Builder *builder, uint32_t number, const Requirements *rule) {
    bool is_exact = rule->is_exact;
    for (const Requirement *item = rule->items; item < rule->items + rule->count; item++) {
        if (item->is_vague || !is_trusted(item, builder->run.options)) {
            is_exact &= item->is_vague && is_also_tested(rule, item->subject);
            continue;
        }
        add_draft(builder, number, item, item->view);
        // Being "Memo" settles what a string is when its case is ignored, too.
        if (item->kinds != KIND_STRING || !item->has_only_points || item->is_negated) continue;
        for (View wider = item->view + 1; wider <= VIEW_FOLDED; wider++) add_draft(builder, number, item, wider);
    }
    return is_exact;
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

bool allowed_includes(const Allowed *outer, const Allowed *inner) {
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

static void add_allowed(Condition *condition, const Allowed *allowed, const uint32_t *stretch_counts, Arena *arena) {
    Allowed *place = condition->axes;
    while (place < condition->axes + condition->count && place->axis != allowed->axis) place++;
    if (place < condition->axes + condition->count) {
        intersect(place, allowed, arena);
    } else {
        condition->axes[condition->count++] = *allowed;
    }
    if (share_of_axis(place, stretch_counts) >= share_of_axis(condition->axes, stretch_counts)) return;
    Allowed first = *condition->axes;
    *condition->axes = *place;
    *place = first;
}

Conditions conditions_of(const Requirements *rules, uint32_t count, const Options *options, Arena *arena) {
    Builder builder = {
        .run = {options, .scratch = *arena, .memory_left = HIGHEST_BUDGET, .steps_left = HIGHEST_BUDGET}};
    Arena *scratch = &builder.run.scratch;
    Condition *conditions = arena_allocate(scratch, count * sizeof *conditions);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t before = builder.draft_count;
        conditions[i] = (Condition){.is_exact = draft_rule(&builder, i, &rules[i])};
        conditions[i].axes = arena_allocate(scratch, (builder.draft_count - before) * sizeof(Allowed));
    }

    const uint32_t *stretch_counts = number_stretches(&builder);
    for (uint32_t i = 0; i < builder.draft_count; i++) {
        Draft *draft = &builder.drafts[i];
        uint32_t end = stretch_counts[draft->allowed.axis];
        put_in_order(&draft->allowed, end, scratch);
        if (draft->is_negated) complement(&draft->allowed, end);
        add_allowed(&conditions[draft->rule], &draft->allowed, stretch_counts, scratch);
    }
    *arena = *scratch;
    return (Conditions){conditions, builder.axes.count};
}
