#include "rules/axes.h"

#include <math.h>

#include "operations/numbers.h"
#include "operations/strings.h"
#include "operations/unicode.h"

// A place on an axis: just before a value, or just after it.
typedef struct Cut {
    Value value;
    uint32_t axis;
    bool is_after;
    bool is_named;  // a rule has the value itself
    uint32_t *code; // is told the number of the stretch that starts here
} Cut;

typedef struct Builder {
    Run run; // for folding text; its scratch is the claims' arena
    const Claims *claims;
    Axes axes;
    NameMap numbers; // of the axes
    Cut *cuts;
    uint32_t cut_count;
} Builder;

enum { NO_AXIS = UINT32_MAX, CODE_PAST_BOOLEANS = CODE_FIRST_VALUE + 2 };

// ---- Cutting

static uint32_t find_axis(Builder *builder, const Requirement *test, View view, bool may_add) {
    Arena *arena = &builder->run.scratch;
    Axes *axes = &builder->axes;
    uint32_t name[] = {test->subject, test->kinds, view};
    const uint32_t *known = name_map_get(&builder->numbers, (Text){(const char *)name, sizeof name});
    if (known || !may_add) return known ? *known : NO_AXIS;
    *name_map_place(&builder->numbers, arena, (Text){arena_copy(arena, name, sizeof name), sizeof name}) =
        arena_copy(arena, &axes->count, sizeof axes->count);
    axes->items = arena_make_room(arena, axes->items, axes->count, sizeof(Axis));
    axes->items[axes->count] = (Axis){&builder->claims->domains[test->subject], test->kinds, view, NULL, 0};
    return axes->count++;
}

static double nearest_float(const Semantics *semantics, const Value *number) {
    Value plain = number->kind == KIND_DECIMAL ? semantics_export_number(semantics, number) : *number;
    return plain.kind == KIND_FLOAT ? plain.real : (double)plain.integer;
}

// Nothing lies between one whole number or address and the next, so "after 5" is "before 6". False if it stays.
static bool move_to_next(Builder *builder, const Axis *axis, Value *value) {
    if (axis->view == VIEW_ADDRESS) {
        uint8_t *bytes = arena_copy(&builder->run.scratch, value->text.bytes, ADDRESS_SIZE);
        for (size_t i = ADDRESS_SIZE - 1; ++bytes[i] == 0;) i--;
        value->text.bytes = (const char *)bytes;
        return true;
    }
    if (!axis->domain->is_whole || !(value->kind & KINDS_WHOLE) || value->integer == INT64_MAX) return false;
    value->integer++;
    return true;
}

static void add_cut(Builder *builder, Cut cut) {
    const Axis *axis = &builder->axes.items[cut.axis];
    Value *value = &cut.value;
    if (axis->view == VIEW_LOWERED) string_map(&builder->run, value->text, ascii_lower, value);
    if (axis->view == VIEW_FOLDED) string_fold(&builder->run, value->text, value);
    if (value->kind & KINDS_FRACTIONAL) {
        double real = nearest_float(builder->axes.semantics, value);
        Value whole = value_integer(float_is_modest(real) ? (int64_t)real : 0);
        if (plain_order(value, &whole) == 0) *value = whole;
    }
    if (cut.is_after && move_to_next(builder, axis, value)) cut.is_after = cut.is_named = false;
    builder->cuts = arena_make_room(&builder->run.scratch, builder->cuts, builder->cut_count, sizeof cut);
    builder->cuts[builder->cut_count++] = cut;
}

// The ranges get their ends when the cuts are numbered. One more is left at the end, for null.
static Side draft_side(Builder *builder, const Requirement *test, uint32_t axis) {
    Range *ranges = arena_allocate(&builder->run.scratch, ((size_t)test->count + 1) * sizeof *ranges);
    for (uint32_t i = 0; i < test->count; i++) {
        Interval interval = test->demand == DEMAND_VALUES ? interval_of_value(test->values[i]) : test->intervals[i];
        const Bound *low = &interval.low;
        const Bound *high = &interval.high;
        ranges[i] = (Range){CODE_FIRST_VALUE, UINT32_MAX};
        if (test->kinds == KIND_BOOLEAN) {
            ranges[i].low += low->value.boolean;
            ranges[i].high = ranges[i].low + 1;
            continue;
        }
        // The end of a prefix's range is a string that nobody wrote.
        bool is_made_up = high->is_open && test->kinds == KIND_STRING;
        if (low->value.kind) add_cut(builder, (Cut){low->value, axis, low->is_open, true, &ranges[i].low});
        if (high->value.kind) add_cut(builder, (Cut){high->value, axis, !high->is_open, !is_made_up, &ranges[i].high});
    }
    return (Side){axis, test->count, ranges};
}

// Being "Memo" settles what a string is when its case is ignored, too.
static Box draft_box(Builder *builder, const Requirement *test) {
    bool implies = test->kinds == KIND_STRING && test->demand == DEMAND_VALUES && !test->is_negated;
    Side sides[VIEW_FOLDED + 1];
    uint32_t count = 0;
    for (View view = test->view; view <= (implies ? VIEW_FOLDED : test->view); view++) {
        uint32_t axis = find_axis(builder, test, view, false);
        if (axis != NO_AXIS) sides[count++] = draft_side(builder, test, axis);
    }
    return (Box){arena_copy(&builder->run.scratch, sides, count * sizeof *sides), count, 0, 0};
}

static int order_cuts(const void *a, const void *b) {
    const Cut *left = a;
    const Cut *right = b;
    if (left->axis != right->axis) return left->axis > right->axis ? 1 : -1;
    int order = plain_order(&left->value, &right->value);
    return order ? order : left->is_after - right->is_after;
}

// Leaves each axis with its distinct cuts.
static void number_cuts(Builder *builder) {
    sort_stably(&builder->run.scratch, builder->cuts, builder->cut_count, sizeof(Cut), order_cuts);
    Cut *last = NULL;
    for (uint32_t i = 0; i < builder->cut_count; i++) {
        Cut cut = builder->cuts[i];
        Axis *axis = &builder->axes.items[cut.axis];
        if (!last || order_cuts(last, &cut) != 0) {
            last = last ? last + 1 : builder->cuts;
            *last = cut;
            if (axis->cut_count++ == 0) axis->cuts = last;
        }
        last->is_named |= cut.is_named;
        *cut.code = CODE_FIRST_VALUE + axis->cut_count;
    }
}

static Side space_of(Builder *builder, uint32_t number, bool failure_stops) {
    const Axis *axis = &builder->axes.items[number];
    const Domain *domain = axis->domain;
    bool is_doubted = domain->is_assumed && (domain->reads.values & builder->claims->used_otherwise);
    bool has_null = domain->may_be_null || (is_doubted && (builder->axes.semantics->kinds & KIND_NULL));
    Range ranges[] = {
        {CODE_FAILS, CODE_FAILS + (is_doubted || (domain->may_fail && !failure_stops))},
        {CODE_NULL, CODE_NULL + has_null},
        {CODE_FIRST_VALUE, axis->kinds == KIND_BOOLEAN ? CODE_PAST_BOOLEANS : CODE_FIRST_VALUE + axis->cut_count + 1}};
    Arena *arena = &builder->run.scratch;
    return side_of_ranges(number, arena_copy(arena, ranges, sizeof ranges), COUNT_OF(ranges), arena);
}

static void finish_side(Builder *builder, const Requirement *test, Side *side) {
    Arena *arena = &builder->run.scratch;
    Range *ranges = (Range *)side->ranges;
    // What is negated starts as all that the test does not allow.
    bool has_null = (test->on_null == NULL_IS_ACCEPTED) != test->is_negated;
    ranges[side->count] = (Range){test->is_negated ? CODE_FAILS : CODE_NULL, CODE_NULL + has_null};
    *side = side_of_ranges(side->axis, ranges, side->count + 1, arena);
    *side = (test->is_negated ? side_without : side_within)(&builder->axes.space[side->axis], side, arena);
}

Axes axes_of(Claims *claims, bool failure_stops) {
    Builder builder = {.run = {claims->options, .scratch = *claims->arena, .memory_left = HIGHEST_BUDGET,
                               .steps_left = HIGHEST_BUDGET},
                       claims,
                       .axes = {.semantics = claims->options->semantics}};
    Claim **tests = claims->tests;
    for (uint32_t i = 0; i < claims->test_count; i++)
        find_axis(&builder, &tests[i]->requirement, (View)tests[i]->requirement.view, true);
    for (uint32_t i = 0; i < claims->test_count; i++) tests[i]->box = draft_box(&builder, &tests[i]->requirement);
    number_cuts(&builder);
    builder.axes.space = arena_allocate(&builder.run.scratch, builder.axes.count * sizeof(Side));
    for (uint32_t i = 0; i < builder.axes.count; i++) builder.axes.space[i] = space_of(&builder, i, failure_stops);
    for (uint32_t i = 0; i < claims->test_count; i++) {
        for (uint32_t side = 0; side < tests[i]->box.count; side++)
            finish_side(&builder, &tests[i]->requirement, (Side *)&tests[i]->box.sides[side]);
    }
    *claims->arena = builder.run.scratch;
    return builder.axes;
}

// ---- Where gaps count

static Range between_bounds(const Axis *axis) {
    if (axis->kinds == KIND_BOOLEAN) return (Range){CODE_FIRST_VALUE, CODE_PAST_BOOLEANS};
    if (axis->kinds != KINDS_NUMBER || axis->cut_count == 0) return (Range){0, 0};
    return (Range){CODE_FIRST_VALUE + 1, CODE_FIRST_VALUE + axis->cut_count};
}

// Whether the stretch that starts at this cut has the cut's value, which a rule has named.
static bool starts_with_name(const Cut *cut) { return cut->is_named && !cut->is_after; }

// The stretch past the last cut counts if it starts with a bound that a rule allows: with `< 10` and `>= 10`, 10 is
// one.
Side *axes_bounded(const Axes *axes, const Claims *claims) {
    Arena *arena = claims->arena;
    bool *allows_last = arena_zeros(arena, axes->count);
    for (uint32_t i = 0; i < claims->test_count; i++) {
        const Side *side = claims->tests[i]->box.sides;
        uint32_t last = CODE_FIRST_VALUE + axes->items[side->axis].cut_count;
        allows_last[side->axis] |= side->count > 0 && side->ranges[side->count - 1].high > last;
    }
    Side *sides = arena_allocate(arena, axes->count * sizeof *sides);
    for (uint32_t number = 0; number < axes->count; number++) {
        const Axis *axis = &axes->items[number];
        Range *ranges = arena_allocate(arena, ((size_t)axis->cut_count + 1) * sizeof *ranges);
        uint32_t count = 0;
        ranges[count++] = between_bounds(axis);
        for (uint32_t i = 0; i < axis->cut_count; i++) {
            bool is_inside = i + 1 < axis->cut_count || allows_last[number];
            if (is_inside && starts_with_name(&axis->cuts[i]))
                ranges[count++] = (Range){CODE_FIRST_VALUE + i + 1, CODE_FIRST_VALUE + i + 2};
        }
        sides[number] = side_of_ranges(number, ranges, count, arena);
    }
    return sides;
}

// ---- Examples

// The cuts around a stretch, of which either may be NULL.
typedef struct Stretch {
    const Cut *low;
    const Cut *high;
} Stretch;

static bool is_past(const Value *value, const Cut *cut) {
    int order = plain_order(value, &cut->value);
    return order > 0 || (order == 0 && !cut->is_after);
}

static bool stretch_has(Stretch stretch, const Value *value) {
    return (!stretch.low || is_past(value, stretch.low)) && (!stretch.high || !is_past(value, stretch.high));
}

static bool write_number(const Axis *axis, Stretch stretch, const Value *number, Phrase *example) {
    enum { MOST_PLAIN_PLACES = 20 };
    if (!stretch_has(stretch, number) || (axis->domain->is_whole && !(number->kind & KINDS_WHOLE))) return false;
    Digits digits = number_digits(number);
    NumberText room;
    bool is_scientific = digits.point > MOST_PLAIN_PLACES || digits.point < -MOST_PLAIN_PLACES;
    *example = phrase_plain(digits_text(&room, &digits, is_scientific, 'e'));
    return true;
}

// Tries the whole numbers at the stretch's ends, and then fractions of more and more places near its middle.
static bool make_up_number(const Semantics *semantics, const Axis *axis, Stretch stretch, Phrase *example) {
    enum { MOST_PLACES = 15 };
    double low = stretch.low ? nearest_float(semantics, &stretch.low->value) : -HUGE_VAL;
    double high = stretch.high ? nearest_float(semantics, &stretch.high->value) : HUGE_VAL;
    const double wholes[] = {ceil(low), floor(low) + 1, ceil(high) - 1};
    for (size_t i = 0; i < COUNT_OF(wholes); i++) {
        if (float_is_modest(wholes[i]) &&
            write_number(axis, stretch, &(Value){KIND_INTEGER, .integer = (int64_t)wholes[i]}, example))
            return true;
    }
    for (int places = 1; places <= MOST_PLACES && float_is_modest(low) && float_is_modest(high); places++) {
        double real = round((low + high) / 2 * pow(10, places)) / pow(10, places);
        Value number = semantics->import_float ? semantics->import_float(real) : value_float(real);
        if (write_number(axis, stretch, &number, example)) return true;
    }
    return false;
}

// What is written is read back, since not all the bytes between two addresses are an address.
static bool write_address(Stretch stretch, Phrase *example) {
    if (!stretch.low) return false;
    const uint8_t *bytes = (const uint8_t *)stretch.low->value.text.bytes;
    *example = phrase_format("%u.%u.%u.%u", bytes[13], bytes[14], bytes[15], bytes[16]);
    for (size_t i = 1; i < ADDRESS_SIZE && bytes[0] != 4; i += 2)
        *example =
            phrase_format("%s%s%x", i > 1 ? example->text : "", i > 1 ? ":" : "", bytes[i] * 256U + bytes[i + 1]);
    Address address;
    return address_read(text_of(example->text), &address) &&
           stretch_has(stretch, &(Value){KIND_STRING, .text = {address.bytes, ADDRESS_SIZE}});
}

static bool write_string(Stretch stretch, const Value *string, Phrase *example) {
    *example = phrase_quoted(string->text, '"');
    return stretch_has(stretch, string);
}

bool axis_example(const Axes *axes, uint32_t number, uint32_t code, Phrase *example) {
    const Axis *axis = &axes->items[number];
    if (code < CODE_FIRST_VALUE || axis->domain->examples == EXAMPLES_NONE) return false;
    uint32_t place = code - CODE_FIRST_VALUE;
    if (axis->kinds == KIND_BOOLEAN) {
        *example = phrase_format("%s", place ? "true" : "false");
        return true;
    }
    Stretch stretch = {place > 0 ? &axis->cuts[place - 1] : NULL, place < axis->cut_count ? &axis->cuts[place] : NULL};
    bool may_make_up = axis->domain->examples == EXAMPLES_ANY;
    if (axis->view == VIEW_ADDRESS) return may_make_up && write_address(stretch, example);

    const Cut *ends[] = {stretch.low, stretch.high};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        if (!ends[i] || !ends[i]->is_named) continue;
        const Value *named = &ends[i]->value;
        if (axis->kinds == KIND_STRING ? write_string(stretch, named, example)
                                       : write_number(axis, stretch, named, example))
            return true;
    }
    if (!may_make_up) return false;
    if (axis->kinds != KIND_STRING) return make_up_number(axes->semantics, axis, stretch, example);
    return write_string(stretch, &(Value){KIND_STRING, .text = text_of("other")}, example);
}
