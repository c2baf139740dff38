// Each row becomes a box of codes, and index/boxes.h does the geometry.
//
// That is exact where a subject has one code. Where it may have several, a point stands for the subjects that match one
// item, and so for all the items which that implies: whatever matches "ABC*" matches "AB*". Such subjects may match
// further items too, so of a cell with not(...) it is only known that it *may* match them. A row is therefore hidden
// only if all that it may match is what other rows are *sure* to.
#include "tables/review.h"

#include "operations/strings.h"
#include "tables/samples.h"

enum { MOST_REPORTED = 5, MOST_GAPS = 1000, MOST_TRIED_POINTS = 4 };

typedef enum Certainty { POSSIBLE, CERTAIN } Certainty;

typedef struct Review {
    Reviewer *reviewer;
    const Loader *loader;
    const Table *table;
    Run *run;
    Arena *arena;
    Checkpoint start;
    uint64_t steps_left;
    Side *space;        // by column
    Numbers **impliers; // by column and code: the codes that imply it. NULL where subjects have one code.
    Side *sides[2];     // by Certainty: those of each column's cells, from its place in `first_side`
    size_t *first_side;
    Value *subjects; // of the example in hand, admitted
    Phrase *shown;
    bool *is_tested; // by column: whether an example of a gap needs its subject
} Review;

static const Scale *scale_of(const Review *review, uint32_t column) { return &review->table->conditions[column].scale; }
static const Text *written_of(const Review *review, uint32_t column) {
    return review->loader->columns[column].draft->written;
}

static bool spend(Review *review, uint64_t steps) {
    review->reviewer->ran_out |= steps > review->steps_left;
    review->steps_left -= count_least(steps, review->steps_left);
    return !review->reviewer->ran_out;
}

// Pays for what the run has done since it was last started, and starts it again.
static bool restart_run(Review *review) {
    uint64_t spent = review->run->options->limits.steps - review->run->steps_left;
    run_start_cell(review->run, &review->start);
    return spend(review, spent);
}

static void append(Arena *arena, Numbers *numbers, uint32_t number) {
    numbers->items = arena_make_room(arena, numbers->items, numbers->count, sizeof number);
    numbers->items[numbers->count++] = number;
}

static Side side_between(Review *review, uint32_t axis, uint32_t low, uint32_t high) {
    return (Side){axis, low < high, arena_copy(review->arena, &(Range){low, high}, sizeof(Range))};
}

// ---- From cells to boxes

// A subject that matches the item of this code, and no other item but those that it implies. A star becomes a byte that
// no cell has.
static Value barest_subject(Review *review, uint32_t axis, uint32_t code) {
    Text item = written_of(review, axis)[code];
    if (code < scale_of(review, axis)->keys->count || scale_of(review, axis)->kind != CELL_STRING)
        return value_string(item);
    char *bytes = arena_copy(&review->run->scratch, item.bytes, item.length);
    if (bytes[0] == '*') bytes[0] = '\0';
    if (bytes[item.length - 1] == '*') bytes[item.length - 1] = '\0';
    return value_string((Text){bytes, item.length});
}

static Numbers *find_impliers(Review *review, uint32_t axis) {
    const Scale *scale = scale_of(review, axis);
    if (scale_gives_one_code(scale) || scale->kind == CELL_PATTERN) return NULL;
    size_t size = (scale->blank + (size_t)1) * sizeof(Numbers);
    Numbers *impliers = arena_zeros(review->arena, size);
    for (uint32_t code = 0; code < scale->blank - 1 && restart_run(review); code++) {
        Value subject = barest_subject(review, axis, code);
        Codes codes;
        review->reviewer->ran_out |= !scale_find(review->run, scale, &subject, UINT32_MAX, &codes);
        for (uint32_t i = 0; i < codes.several.count; i++) {
            if (codes.several.items[i] != code) append(review->arena, &impliers[codes.several.items[i]], code);
        }
    }
    return impliers;
}

// A cell's codes, and those that imply one of them.
static Side listed_side(Review *review, uint32_t axis, const CodeSet *cell) {
    const Numbers *impliers = review->impliers[axis];
    if (!impliers) return (Side){axis, cell->count, cell->ranges};
    Range *ranges = NULL;
    uint32_t count = 0;
    for (uint32_t i = 0; i < cell->count; i++) {
        for (uint32_t code = cell->ranges[i].low;
             code < cell->ranges[i].high && spend(review, 1 + impliers[code].count); code++) {
            for (uint32_t k = 0; k <= impliers[code].count; k++) {
                uint32_t each = k < impliers[code].count ? impliers[code].items[k] : code;
                ranges = arena_make_room(review->arena, ranges, count, sizeof *ranges);
                ranges[count++] = (Range){each, each + 1};
            }
        }
    }
    return side_of_ranges(axis, ranges, count, review->arena);
}

static void make_sides(Review *review, uint32_t column) {
    const SubjectColumn *condition = &review->table->conditions[column];
    const Scale *scale = &condition->scale;
    uint32_t axis = condition->axis;
    // The codes that stand for subjects which may match further items.
    uint32_t first_vague = scale->kind == CELL_DOMAIN ? 0 : scale->keys->count;
    Side vague = side_between(review, axis, first_vague, scale_gives_one_code(scale) ? 0 : scale->blank - 1);
    for (uint32_t i = 0; i < condition->cell_count; i++) {
        const CodeSet *cell = &condition->cells[i];
        Side side = listed_side(review, axis, cell);
        if (cell->is_negated) side = side_without(&review->space[axis], &side, review->arena);
        review->sides[POSSIBLE][review->first_side[column] + i] = side;
        if (cell->is_negated && cell->count > 0 && vague.count > 0) side = side_without(&side, &vague, review->arena);
        review->sides[CERTAIN][review->first_side[column] + i] = side;
    }
}

static void open_review(Review *review) {
    Arena *arena = review->arena;
    uint32_t count = review->table->condition_count;
    review->space = arena_allocate(arena, count * sizeof(Side));
    review->impliers = arena_allocate(arena, count * sizeof(Numbers *));
    review->first_side = arena_allocate(arena, count * sizeof(size_t));
    review->subjects = arena_allocate(arena, count * sizeof(Value));
    review->shown = arena_allocate(arena, count * sizeof(Phrase));
    size_t side_count = 0;
    for (uint32_t column = 0; column < count; column++) {
        bool is_axis = review->table->conditions[column].axis == column;
        review->space[column] = side_between(review, column, 0, is_axis ? scale_of(review, column)->blank + 1 : 1);
        review->impliers[column] = is_axis ? find_impliers(review, column) : NULL;
        review->first_side[column] = side_count;
        side_count += review->table->conditions[column].cell_count;
    }
    review->sides[POSSIBLE] = arena_allocate(arena, side_count * sizeof(Side));
    review->sides[CERTAIN] = arena_allocate(arena, side_count * sizeof(Side));
    for (uint32_t column = 0; column < count; column++) make_sides(review, column);
}

// False if there is nothing in it. No point stands for a subject that matches two items, "AB*" and "*Z", so of two such
// cells on one axis, the first alone says what the row may match.
static bool make_box(Review *review, uint32_t row, Certainty certainty, Box *box) {
    const Table *table = review->table;
    Side *sides = arena_allocate(review->arena, table->condition_count * sizeof *sides);
    *box = (Box){sides, 0, row, row};
    for (uint32_t column = 0; column < table->condition_count; column++) {
        const CodeSet *cell = table_cell(table, column, row);
        if (cell->is_negated && cell->count == 0) continue;
        Side side = review->sides[certainty][review->first_side[column] + table->conditions[column].cell_of_row[row]];
        if (side.count == 0) return false;
        uint32_t place = 0;
        while (place < box->count && sides[place].axis != side.axis) place++;
        if (place == box->count) {
            sides[box->count++] = side;
        } else if (certainty == CERTAIN || scale_gives_one_code(scale_of(review, column))) {
            if (!spend(review, (uint64_t)sides[place].count + side.count)) return false;
            sides[place] = side_within(&sides[place], &side, review->arena);
            if (sides[place].count == 0) return false;
        }
    }
    return true;
}

// ---- Examples

// Makes the subject of an axis one that has this code. A pattern has no sample, but it cannot be negated either: so
// whatever matches it does match the rows that have it.
static bool set_subject(Review *review, uint32_t axis, uint32_t code) {
    const Scale *scale = scale_of(review, axis);
    Sample sample;
    if (scale->kind == CELL_PATTERN && code < scale->blank - 1) {
        sample = (Sample){value_integer(code),
                          phrase_format("a match for %s", phrase_quoted(written_of(review, axis)[code], '"').text)};
    } else if (!sample_find(review->run, scale, written_of(review, axis), code, &sample) ||
               !table_admit(review->run, review->table, axis, &sample.subject)) {
        return false;
    }
    review->shown[axis] = sample.shown;
    for (uint32_t column = axis; column < review->table->condition_count; column++) {
        if (review->table->conditions[column].axis == axis) review->subjects[column] = sample.subject;
    }
    return true;
}

static void clear_subjects(Review *review) {
    restart_run(review);
    for (uint32_t column = 0; column < review->table->condition_count; column++) {
        review->subjects[column] = value_integer(scale_of(review, column)->blank);
        review->shown[column].text[0] = '\0';
    }
}

// Whether both rows' cells on an axis match its subject.
static bool both_match(const Review *review, uint32_t axis, uint32_t row, uint32_t other) {
    for (uint32_t column = axis; column < review->table->condition_count; column++) {
        const Value *codes = &review->subjects[column];
        if (review->table->conditions[column].axis == axis &&
            !(cell_matches(table_cell(review->table, column, row), codes) &&
              cell_matches(table_cell(review->table, column, other), codes)))
            return false;
    }
    return true;
}

// Tries the first few codes of the first few ranges, and the last code of each.
static bool find_on_side(Review *review, const Side *side, uint32_t row, uint32_t other) {
    for (uint32_t i = 0; i < side->count && i < MOST_TRIED_POINTS; i++) {
        Range range = side->ranges[i];
        for (uint32_t code = range.low; code < range.high; code++) {
            if (code == range.low + MOST_TRIED_POINTS) code = range.high - 1;
            if (set_subject(review, side->axis, code) && both_match(review, side->axis, row, other)) return true;
        }
    }
    return false;
}

// Finds subjects in the box that two rows, which may be the same, both match.
static bool find_example(Review *review, const Box *box, uint32_t row, uint32_t other) {
    clear_subjects(review);
    for (uint32_t i = 0; i < box->count; i++) {
        if (!find_on_side(review, &box->sides[i], row, other)) return false;
    }
    return true;
}

static bool wants_report(const Review *review, Flaw flaw) { return review->reviewer->totals[flaw] < MOST_REPORTED; }

static void report(Review *review, TableFinding finding) {
    if (wants_report(review, finding.flaw)) review->reviewer->report(review->reviewer, &finding);
    review->reviewer->totals[finding.flaw]++;
}

// ---- Hidden rows

static BoxTree *arrange(Review *review, const Box *boxes, uint32_t count, const Side *space) {
    return boxes_arrange(boxes, count, space, review->table->condition_count, review->steps_left, review->arena);
}

// Gives each row the place of its first output in the order, or one past the last. NULL unless those are plain strings.
static const uint32_t *find_ranks(Review *review) {
    const Table *table = review->table;
    const Reviewer *reviewer = review->reviewer;
    if (table->output_count == 0 || table_output_kinds(table, 0) != KIND_STRING) return NULL;
    NameMap listed = {.count = 0};
    for (uint32_t i = 0; i < reviewer->order_count; i++)
        *name_map_place(&listed, review->arena, reviewer->order[i]) = (void *)&reviewer->order[i];
    uint32_t *ranks = arena_allocate(review->arena, table->row_count * sizeof *ranks);
    for (uint32_t row = 0; row < table->row_count; row++) {
        Value output = table_output(table, 0, row);
        const Text *item = output.kind == KIND_STRING ? name_map_get(&listed, output.text) : NULL;
        ranks[row] = item ? (uint32_t)(item - reviewer->order) : reviewer->order_count;
        if (!item && output.kind == KIND_STRING) report(review, (TableFinding){FLAW_UNRANKED, row, .subjects = NULL});
    }
    return ranks;
}

// The rows in the order in which they are preferred: by their ranks, if there are any, and then as they are written.
static const uint32_t *order_rows(Review *review, const uint32_t *ranks) {
    uint32_t row_count = review->table->row_count;
    size_t size = (review->reviewer->order_count + (size_t)2) * sizeof(uint32_t);
    uint32_t *starts = arena_zeros(review->arena, size);
    for (uint32_t row = 0; ranks && row < row_count; row++) starts[ranks[row] + 1]++;
    for (uint32_t rank = 0; rank < review->reviewer->order_count; rank++) starts[rank + 1] += starts[rank];
    uint32_t *rows = arena_allocate(review->arena, row_count * sizeof *rows);
    for (uint32_t row = 0; row < row_count; row++) rows[starts[ranks ? ranks[row] : 0]++] = row;
    return rows;
}

// `boxes` are those of the rows that may match something, and are numbered by row.
static void find_hidden(Review *review, const Box *boxes, uint32_t count, const uint32_t *ranks) {
    const uint32_t *rows = order_rows(review, ranks);
    uint32_t row_count = review->table->row_count;
    Box *sure = arena_allocate(review->arena, row_count * sizeof *sure);
    uint32_t *turns = arena_allocate(review->arena, row_count * sizeof *turns);
    uint32_t sure_count = 0;
    for (uint32_t turn = 0; turn < row_count; turn++) {
        turns[rows[turn]] = turn;
        if (make_box(review, rows[turn], CERTAIN, &sure[sure_count])) sure[sure_count++].rule = turn;
    }
    BoxTree *tree = arrange(review, sure, sure_count, review->space);
    for (const Box *box = boxes; box < boxes + count && !boxes_ran_out(tree); box++) {
        TableFinding finding = {FLAW_HIDDEN, box->rule, .subjects = NULL};
        if (!boxes_cover(tree, &(Box){box->sides, box->count, turns[box->rule], 0}, &finding.others)) continue;
        for (uint32_t i = 0; i < finding.others.count; i++) finding.others.rules[i] = rows[finding.others.rules[i]];
        if (wants_report(review, FLAW_HIDDEN) && find_example(review, box, box->rule, box->rule))
            finding.subjects = review->shown;
        report(review, finding);
    }
    review->reviewer->ran_out |= boxes_ran_out(tree);
}

// ---- Overlaps

// The first row whose constants equal this one's. Code may give anything, so it is no sign that rows disagree.
static uint32_t first_with_outputs(Review *review, NameMap *known, const Box *box) {
    const Table *table = review->table;
    Value all = value_empty_string();
    run_start_cell(review->run, &review->start);
    for (uint32_t i = 0; i < table->output_count; i++) {
        if (review->loader->columns[table->condition_count + i].role == ROLE_CODE) continue;
        Value output = table_output(table, i, box->rule);
        CellKind kind = output.kind & KINDS_NUMBER    ? CELL_NUMBER
                        : output.kind == KIND_BOOLEAN ? CELL_BOOLEAN
                                                      : CELL_EXACT;
        KeySpace space;
        Text key = text_of("");
        bool is_added = (output.kind == KIND_NULL || subject_key(review->run, kind, &output, &space, &key)) &&
                        string_append(review->run, &all, (Text){(const char *)&key.length, sizeof key.length}) &&
                        string_append(review->run, &all, key);
        review->reviewer->ran_out |= !is_added;
    }
    const Box *first = name_map_get(known, all.text);
    if (!first)
        *name_map_place(known, review->arena,
                        (Text){arena_copy(review->arena, all.text.bytes, all.text.length), all.text.length}) =
            (void *)box;
    return (first ? first : box)->rule;
}

static void find_overlaps(Review *review, Box *boxes, uint32_t count) {
    NameMap known = {.count = 0};
    for (uint32_t i = 0; review->reviewer->rivalry == RIVALS_CLASH_IF_DIFFERENT && i < count; i++)
        boxes[i].outcome = first_with_outputs(review, &known, &boxes[i]);
    BoxTree *tree = arrange(review, boxes, count, review->space);
    for (const Box *box = boxes; box < boxes + count && !boxes_ran_out(tree) && !review->reviewer->ran_out; box++) {
        const Box *other = boxes_overlap(tree, box);
        if (!other) continue;
        Arena before = *review->arena;
        Box common = box_within(box, other, review->arena);
        if (find_example(review, &common, box->rule, other->rule))
            report(review, (TableFinding){FLAW_OVERLAP, box->rule, {{other->rule}, 1, false}, review->shown});
        *review->arena = before;
    }
    review->reviewer->ran_out |= boxes_ran_out(tree);
}

// ---- Gaps

// The code of the value that a key was read from. That of ">5" is below its key's own.
static uint32_t code_of_bound(Review *review, uint32_t axis, uint32_t key_number) {
    const Column *column = &review->loader->columns[axis];
    Conventions conventions = review->loader->conventions;
    CellReader reader = {review->run, &conventions, column->kind, column->places};
    Text key;
    Text past;
    bool is_read = cell_key(&reader, written_of(review, axis)[key_number], false, &key, &past);
    return is_read ? keys_rank(scale_of(review, axis)->keys, key) : key_number + 1;
}

// Where to look for gaps on an axis: among what its cells list, or from their least bound to their greatest. A bound
// that every cell leaves out, as [0..10) does 10, is beyond the table.
static Side find_extent(Review *review, uint32_t axis) {
    const Scale *scale = scale_of(review, axis);
    Range *ranges = NULL;
    uint32_t count = 0;
    for (uint32_t column = axis; column < review->table->condition_count; column++) {
        const SubjectColumn *condition = &review->table->conditions[column];
        for (uint32_t i = 0; condition->axis == axis && i < condition->cell_count; i++) {
            for (uint32_t k = 0; k < condition->cells[i].count; k++) {
                Range range = condition->cells[i].ranges[k];
                if (!kind_is_sorted(scale->kind) && range.low == 0 && range.high >= scale->blank) continue;
                ranges = arena_make_room(review->arena, ranges, count, sizeof *ranges);
                ranges[count++] = range;
            }
        }
    }
    Side listed = side_of_ranges(axis, ranges, count, review->arena);
    if (!kind_has_ranges(scale->kind) || scale->keys->count == 0) return listed;
    Side values = side_between(review, axis, 0, scale->blank);
    listed = side_within(&listed, &values, review->arena);
    Side reached = side_between(review, axis, listed.ranges[0].low, listed.ranges[listed.count - 1].high);
    Side bounded = side_between(review, axis, code_of_bound(review, axis, 0),
                                code_of_bound(review, axis, scale->keys->count - 1) + 1);
    Side both = side_within(&reached, &bounded, review->arena);
    return both.count > 0 ? both : reached;
}

static bool visit_gap(void *context, const uint32_t *point) {
    Review *review = context;
    Value rows;
    clear_subjects(review);
    for (uint32_t axis = 0; axis < review->table->condition_count; axis++) {
        if (!review->is_tested[axis]) continue;
        // What matches one pattern may match any other.
        if (scale_of(review, axis)->kind == CELL_PATTERN) return false;
        if (!set_subject(review, axis, point[axis])) return !review->reviewer->ran_out;
    }
    if (table_match(review->run, review->table, review->subjects, 1, &rows) && rows.list.count == 0) {
        review->reviewer->has_more_gaps = review->reviewer->totals[FLAW_GAP] == MOST_GAPS;
        if (!review->reviewer->has_more_gaps) report(review, (TableFinding){FLAW_GAP, .subjects = review->shown});
    }
    return !review->reviewer->has_more_gaps && !review->reviewer->ran_out;
}

static void find_gaps(Review *review, const Box *boxes, uint32_t count) {
    uint32_t axis_count = review->table->condition_count;
    Side *space = arena_allocate(review->arena, axis_count * sizeof *space);
    review->is_tested = arena_allocate(review->arena, axis_count * sizeof(bool));
    for (uint32_t axis = 0; axis < axis_count; axis++) {
        const Scale *scale = scale_of(review, axis);
        bool is_axis = review->table->conditions[axis].axis == axis;
        space[axis] = is_axis ? find_extent(review, axis) : review->space[axis];
        // A column of nothing but "-" and "*" lists nothing, and any text will do.
        review->is_tested[axis] = is_axis && (space[axis].count > 0 || scale->kind == CELL_STRING);
        if (space[axis].count == 0) space[axis] = side_between(review, axis, scale->blank - 1, scale->blank);
    }
    BoxTree *tree = arrange(review, boxes, count, space);
    boxes_find_gaps(tree, visit_gap, review);
    review->reviewer->ran_out |= boxes_ran_out(tree);
}

void table_review(Reviewer *reviewer, const Loader *loader, const Table *table) {
    Run *run = loader->run;
    Review review = {reviewer, loader, table, run, loader->work, run_checkpoint(run), .steps_left = reviewer->steps};
    run_refill(run);
    open_review(&review);
    Box *boxes = arena_allocate(review.arena, table->row_count * sizeof *boxes);
    uint32_t count = 0;
    for (uint32_t row = 0; row < table->row_count && !reviewer->ran_out; row++) {
        if (make_box(&review, row, POSSIBLE, &boxes[count])) {
            count++;
        } else if (!reviewer->ran_out) {
            report(&review, (TableFinding){FLAW_EMPTY, row, .subjects = NULL});
        }
    }
    if (reviewer->ran_out || count == 0) return;
    const uint32_t *ranks = reviewer->order_count > 0 ? find_ranks(&review) : NULL;
    if (reviewer->rivalry == RIVALS_HIDE && (ranks || reviewer->order_count == 0))
        find_hidden(&review, boxes, count, ranks);
    if (reviewer->rivalry >= RIVALS_CLASH) find_overlaps(&review, boxes, count);
    if (reviewer->seeks_gaps) find_gaps(&review, boxes, count);
}
