#include "tables/indexing.h"

#include "index/index.h"

// ---- The index
//
// It only has to offer too many rows, never too few. So a row's clause simply leaves out a cell with not(...).

enum { MOST_BYTES_PER_ROW = 160, SMALL_INDEX = 64 << 10 };

// The codes that a row allows on an axis; false if it allows nearly all. A subject that has one code must have it in
// each column of the axis, so "From >=5" and "To <=9" make one range.
static bool find_side(const Table *table, uint32_t row, uint32_t axis, Arena *arena, Side *side) {
    const Scale *scale = &table->conditions[axis].scale;
    bool has_side = false;
    for (uint32_t column = axis; column < table->condition_count; column++) {
        const CodeSet *cell = table_cell(table, column, row);
        bool is_star = cell->count > 0 && cell->ranges[0].low == 0 && cell->ranges[0].high >= scale->blank;
        if (table->conditions[column].axis != axis || cell->is_negated || is_star) continue;
        Side own = {axis, cell->count, cell->ranges};
        *side = has_side && scale_gives_one_code(scale) ? side_within(side, &own, arena) : own;
        has_side = true;
    }
    return has_side;
}

// Whether a hash suits an axis better than a tree of ranges.
static bool has_only_points(const Table *table, uint32_t axis) {
    for (uint32_t column = axis; kind_is_sorted(table->conditions[axis].scale.kind) && column < table->condition_count;
         column++) {
        const SubjectColumn *condition = &table->conditions[column];
        for (uint32_t i = 0; condition->axis == axis && i < condition->cell_count; i++) {
            const CodeSet *cell = &condition->cells[i];
            for (uint32_t k = 0; k < cell->count; k++) {
                if (cell->ranges[k].high - cell->ranges[k].low > 1) return false;
            }
        }
    }
    return true;
}

static Requirement require_side(const Side *side, bool as_points, Arena *arena) {
    Requirement requirement = {side->axis, KINDS_NUMBER, VIEW_PLAIN, as_points ? DEMAND_VALUES : DEMAND_RANGES,
                               .count = 0};
    const Range *end = side->ranges + side->count;
    if (!as_points) {
        requirement.intervals = arena_allocate(arena, side->count * sizeof(Interval));
        for (const Range *range = side->ranges; range < end; range++)
            requirement.intervals[requirement.count++] =
                (Interval){{value_integer(range->low), false}, {value_integer(range->high - 1), false}};
        return requirement;
    }
    size_t count = 0;
    for (const Range *range = side->ranges; range < end; range++) count += range->high - range->low;
    requirement.values = arena_allocate(arena, count * sizeof(Value));
    for (const Range *range = side->ranges; range < end; range++) {
        for (uint32_t code = range->low; code < range->high; code++)
            requirement.values[requirement.count++] = value_integer(code);
    }
    return requirement;
}

// Adds an axis to each row's clause. A row that allows nothing on it is left with no clause.
static void require_axis(const Table *table, uint32_t axis, bool as_points, Requirements *rules, Arena *work) {
    const SubjectColumn *condition = &table->conditions[axis];
    // By cell, so that rows share their values.
    size_t size = condition->cell_count * sizeof(Requirement);
    Requirement *made = arena_zeros(work, size);
    for (uint32_t row = 0; row < table->row_count; row++) {
        Side side;
        if (rules[row].count == 0 || !find_side(table, row, axis, work, &side)) continue;
        rules[row].count = side.count > 0;
        if (side.count == 0) continue;
        Requirement *shared = &made[condition->cell_of_row[row]];
        bool is_own =
            side.ranges == table_cell(table, axis, row)->ranges && side.count == table_cell(table, axis, row)->count;
        if (is_own && shared->count == 0) *shared = require_side(&side, as_points, work);
        Clause *clause = (Clause *)rules[row].clauses;
        ((Requirement *)clause->items)[clause->count++] = is_own ? *shared : require_side(&side, as_points, work);
    }
}

// Ranges that overlap put a row in many branches, and each further column of them multiplies that. This leaves each
// clause its first range alone. False if none had more.
static bool keep_one_range(Clause *clauses, uint32_t count) {
    bool has_changed = false;
    for (Clause *clause = clauses; clause < clauses + count; clause++) {
        for (; clause->count > 1 && clause->items[clause->count - 2].demand == DEMAND_RANGES; clause->count--)
            has_changed = true;
    }
    return has_changed;
}

static const Prepared *make_index(const Table *table, Run *run, Arena *home, Arena *work) {
    Requirements *rules = arena_allocate(work, table->row_count * sizeof *rules);
    Clause *clauses = arena_allocate(work, table->row_count * sizeof *clauses);
    Requirement *items = arena_allocate(work, (size_t)table->row_count * table->condition_count * sizeof *items);
    for (uint32_t row = 0; row < table->row_count; row++) {
        clauses[row] = (Clause){items + (size_t)row * table->condition_count, 0};
        rules[row] = (Requirements){&clauses[row], 1};
    }
    // Hashes come first, as they copy no rows.
    for (uint32_t axis = 0; axis < table->condition_count; axis++) {
        if (table->conditions[axis].axis == axis && has_only_points(table, axis))
            require_axis(table, axis, true, rules, work);
    }
    for (uint32_t axis = 0; axis < table->condition_count; axis++) {
        if (table->conditions[axis].axis == axis && !has_only_points(table, axis))
            require_axis(table, axis, false, rules, work);
    }
    IndexPlan plan = {rules, table->row_count, .semantics = run->options->semantics};
    const Prepared *index = index_build(&plan, work, run->scratch);
    bool is_large = index->size > (uint64_t)table->row_count * MOST_BYTES_PER_ROW + SMALL_INDEX;
    if (is_large && keep_one_range(clauses, table->row_count)) index = index_build(&plan, work, run->scratch);
    return arena_copy(home, index, index->size);
}

// ---- The grid

// How many places the grid may have, and how often the rows may cover one, all told.
enum { PLACES_PER_ROW = 4, LEAST_PLACES = 1024, COVERINGS_PER_PLACE = 4 };

typedef struct Painter {
    const Table *table;
    uint32_t *places;
    uint32_t end; // of the grid's columns
    uint64_t steps_left;
    bool has_overlaps;
} Painter;

// Enters a row at each place that it matches, of those whose codes before `column` make `start`. False if that is too
// much work. Each column at least doubles the grid, so this never goes deep.
static bool paint(Painter *painter, uint32_t row, uint32_t column, size_t start) {
    if (painter->steps_left-- == 0) return false;
    if (column == painter->end) {
        uint32_t *place = &painter->places[start];
        painter->has_overlaps |= *place != 0;
        *place = *place ? *place | GRID_HAS_MORE : row + 1;
        return true;
    }
    const CodeSet *cell = table_cell(painter->table, column, row);
    uint32_t size = painter->table->conditions[column].scale.blank + 1;
    for (uint32_t i = 0; i < cell->count + cell->is_negated; i++) {
        Range range = !cell->is_negated
                          ? cell->ranges[i]
                          : (Range){i > 0 ? cell->ranges[i - 1].high : 0, i < cell->count ? cell->ranges[i].low : size};
        for (uint32_t code = range.low; code < range.high; code++) {
            if (!paint(painter, row, column + 1, start * size + code)) return false;
        }
    }
    return true;
}

// It has no places if there would be too many.
static Grid make_grid(const Table *table, uint32_t first, uint32_t end, Arena *work, size_t *bytes,
                      bool *has_overlaps) {
    Grid grid = {NULL, first, end};
    uint64_t size = 1;
    for (uint32_t column = first; column < end; column++) {
        const Scale *scale = &table->conditions[column].scale;
        size *= scale->blank + 1;
        if (!scale_gives_one_code(scale) || size > (uint64_t)table->row_count * PLACES_PER_ROW + LEAST_PLACES)
            return grid;
    }
    *bytes = (size_t)size * sizeof(uint32_t);
    Painter painter = {table, arena_zeros(work, *bytes), end,
                       (size * COVERINGS_PER_PLACE + table->row_count) * (end - first + 1), false};
    for (uint32_t row = 0; row < table->row_count; row++) {
        if (!paint(&painter, row, first, 0)) return grid;
    }
    *has_overlaps = painter.has_overlaps;
    grid.places = painter.places;
    return grid;
}

void table_index(Table *table, Run *run, Arena *home, Arena *work) {
    size_t bytes = 0;
    bool has_overlaps = false;
    Grid grid = make_grid(table, 0, table->condition_count, work, &bytes, &has_overlaps);
    for (uint32_t column = 0; !grid.places && column < table->condition_count; column++) {
        bool may_tell_rows_apart = table->conditions[column].cell_count > table->row_count / 2;
        if (may_tell_rows_apart) grid = make_grid(table, column, column + 1, work, &bytes, &has_overlaps);
        if (has_overlaps) grid.places = NULL;
    }
    if (grid.places) grid.places = arena_copy(home, grid.places, bytes);
    table->grid = grid;
    table->index = !grid.places || has_overlaps ? make_index(table, run, home, work) : NULL;
}
