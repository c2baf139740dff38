// There are four passes: the file is split; the decimal mark is found; each cell is read, once however many rows have
// it; and the codes and the index are made.
#include "tables/loading.h"

#include "tables/indexing.h"
#include "tables/mishaps.h"

// Cells that are alike are kept once. But a column with more than this has few such, and its map would outgrow the
// cache.
enum { MOST_KNOWN_CELLS = 1 << 15 };

// What is kept of a column from one pass to the next.
typedef struct Progress {
    NameMap known;         // its cells
    uint32_t read_count;   // those that have been read
    bool *has_problem;     // by cell
    CodeSet *sets;         // of a condition, by cell
    uint32_t *first_item;  // likewise: its place in the scale's draft
    Value *constants;      // of an output, by cell
    uint32_t filled_count; // of an output: the cells so far that are not blank
    uint32_t axis;
} Progress;

typedef struct Loading {
    Loader *loader;
    Progress *progress; // by column
    Checkpoint start;
    RowPlace *places;
    uint32_t row_count;
    const char *doubt; // about the cell that has just been read
    bool has_failed;
    bool warns;
} Loading;

static bool is_condition(const Column *column) { return column->role <= ROLE_KEY; }
static bool is_blank(Text text) { return text_trim(text).length == 0; }

static void *allocate_zeros(Arena *arena, size_t count, size_t item_size) {
    return arena_zeros(arena, count * item_size);
}

// Reports the run's fault. False if loading is to stop.
static bool report_error(Loading *loading, RowPlace row, uint32_t position) {
    Loader *loader = loading->loader;
    loading->has_failed = true;
    return loader->report(loader, &(CellProblem){row, position, &loader->run->fault.error, false});
}

// ---- Splitting

// Fills `texts`, which is as wide as the header. A short row has blanks for the rest, as some spreadsheets leave those
// out. But a long one is an error: it means that a separator within a cell has moved all that follows.
static bool split_row(Loader *loader, Text *texts, uint32_t *position, bool *is_empty) {
    CsvStep step = CSV_CELL;
    uint32_t first_extra = 0;
    for (*position = 0; step == CSV_CELL; ++*position) {
        CsvCell cell;
        step = csv_next(&loader->csv, &cell);
        if (step > CSV_LAST_CELL) return run_fail(loader->run, ERROR_SYNTAX, "%s", csv_complaint(step));
        if (*position < loader->width) {
            texts[*position] = csv_text(loader->work, &cell);
            *is_empty = *is_empty && is_blank(cell.inner);
        } else if (!first_extra && !is_blank(cell.inner)) {
            first_extra = *position;
        }
    }
    for (uint32_t i = 0; *position < loader->width && i < loader->column_count; i++) {
        if (loader->columns[i].position >= *position) texts[loader->columns[i].position] = text_of("");
    }
    *position = first_extra;
    char separator[] = {'\'', loader->csv.separator, '\'', '\0'};
    return !first_extra ||
           run_fail(loader->run, ERROR_SYNTAX,
                    "the row has more cells than the header; put a cell that holds a %s in double quotes",
                    loader->csv.separator == '\t' ? "tab" : separator);
}

static void add_cell(Loading *loading, uint32_t number, Text text) {
    Arena *work = loading->loader->work;
    Column *column = &loading->loader->columns[number];
    uint32_t cell = column->cell_count;
    // The map holds each cell's number, from 1, in place of a pointer.
    NameMap *known = &loading->progress[number].known;
    bool may_share = column->role != ROLE_CODE || is_blank(text);
    uintptr_t earlier = may_share ? (uintptr_t)name_map_get(known, text) : 0;
    if (earlier) {
        cell = (uint32_t)(earlier - 1);
    } else if (may_share && known->count < MOST_KNOWN_CELLS) {
        *name_map_place(known, work, text) = (void *)((uintptr_t)cell + 1); // NOLINT(performance-no-int-to-ptr)
    }
    if (cell == column->cell_count) {
        column->cells = arena_make_room(work, column->cells, cell, sizeof text);
        column->cells[column->cell_count++] = text;
    }
    column->cell_of_row = arena_make_room(work, column->cell_of_row, loading->row_count, sizeof cell);
    column->cell_of_row[loading->row_count] = cell;
}

static bool split_rows(Loading *loading) {
    Loader *loader = loading->loader;
    Text *texts = arena_allocate(loader->work, loader->width * sizeof *texts);
    for (uint32_t label = loader->header_label + 1; !csv_is_at_end(&loader->csv); label++) {
        RowPlace place = {label, loader->csv.line, (uint32_t)loader->csv.offset};
        uint32_t position = 0;
        bool is_empty = true;
        if (!split_row(loader, texts, &position, &is_empty)) {
            if (!report_error(loading, place, position)) return false;
        } else if (!is_empty) {
            if ((uint64_t)(loading->row_count + 1) * loader->column_count > MOST_CELLS) {
                run_fail(loader->run, ERROR_LIMIT, "a table may use at most %d cells; split it", MOST_CELLS);
                report_error(loading, place, 0);
                return false;
            }
            for (uint32_t i = 0; i < loader->column_count; i++)
                add_cell(loading, i, texts[loader->columns[i].position]);
            loading->places = arena_make_room(loader->work, loading->places, loading->row_count, sizeof place);
            loading->places[loading->row_count++] = place;
        }
    }
    return true;
}

// ---- Reading

static CellReader start_cell(Loading *loading, const Column *column) {
    Loader *loader = loading->loader;
    run_start_cell(loader->run, &loading->start);
    return (CellReader){loader->run, &loader->conventions, column->kind, column->places};
}

static CellSyntax syntax_of(const Column *column) { return column->role == ROLE_WHEN ? SYNTAX_WHEN : SYNTAX_KEY; }

// Reads numbers, for nothing but what that does to the conventions, until one has shown the decimal mark. Then "1,250"
// is known by a "4,90" in any other row.
static void find_mark(Loading *loading) {
    Loader *loader = loading->loader;
    for (const Column *column = loader->columns; column < loader->columns + loader->column_count; column++) {
        uint32_t next = 0;
        for (uint32_t row = 0; kind_is_numeric(column->kind) && !loader->conventions.mark && row < loading->row_count;
             row++) {
            if (column->cell_of_row[row] != next) continue;
            Text text = column->cells[next++];
            if (!may_show_mark(text)) continue;
            CellReader reader = start_cell(loading, column);
            if (is_condition(column)) {
                items_read(&reader, syntax_of(column), text, &(CellItems){0});
            } else {
                cell_constant(&reader, text, &(Value){0});
            }
            if (loader->conventions.mark)
                loader->conventions.mark_source =
                    phrase_format("row %lu shows", (unsigned long)loading->places[row].label);
        }
    }
}

static bool read_cell(Loading *loading, uint32_t number, uint32_t cell) {
    const Column *column = &loading->loader->columns[number];
    Progress *progress = &loading->progress[number];
    CellReader reader = start_cell(loading, column);
    Text text = column->cells[cell];
    if (is_condition(column)) {
        CellItems items;
        progress->first_item[cell] = column->draft->stretch_count;
        if (!items_read(&reader, syntax_of(column), text, &items)) return false;
        loading->doubt = items.doubt;
        progress->sets[cell] = (CodeSet){NULL, items.count, items.is_negated};
        return scale_add(column->draft, reader.run, &items);
    }
    Value *constant = &progress->constants[cell];
    *constant = is_blank(text) ? value_null() : value_integer(++progress->filled_count);
    if (constant->kind == KIND_NULL || column->role == ROLE_CODE) return true;
    if (!cell_constant(&reader, text, constant)) return false;
    if (constant->kind == KIND_STRING)
        constant->text.bytes = arena_copy(loading->loader->home, constant->text.bytes, constant->text.length);
    return true;
}

// What `check` has to say of a cell that can be read; or "". A price may well be 1.5E+12.
static const char *warning_for(const Column *column, Text text) {
    if (column->kind == CELL_PATTERN || (kind_is_numeric(column->kind) && column->role == ROLE_GIVE)) return "";
    if (column->kind == CELL_EXACT && column->role == ROLE_KEY && !is_blank(text) &&
        text_trim(text).length < text.length)
        return "has a blank at one end, which counts in a column of the kind exact";
    return mishap_in(text);
}

// Reads a cell if it is new. One that had a problem is read again, so that each row that has it is reported.
static bool visit_cell(Loading *loading, uint32_t row, uint32_t number) {
    Loader *loader = loading->loader;
    const Column *column = &loader->columns[number];
    Progress *progress = &loading->progress[number];
    uint32_t cell = column->cell_of_row[row];
    bool is_new = cell == progress->read_count;
    progress->read_count += is_new;
    Text text = column->cells[cell];
    loading->doubt = NULL;
    if ((is_new || progress->has_problem[cell]) && !read_cell(loading, number, cell)) {
        progress->has_problem[cell] = true;
        blame_spreadsheet(loader->run, column->kind, text);
        return report_error(loading, loading->places[row], column->position);
    }
    const char *warning = !loading->warns ? "" : loading->doubt ? loading->doubt : warning_for(column, text);
    if (*warning) {
        run_fail(loader->run, ERROR_VALUE, "%s %s", run_show_text(loader->run, text).text, warning);
        loading->warns = loader->report(
            loader, &(CellProblem){loading->places[row], column->position, &loader->run->fault.error, true});
    }
    return true;
}

static void open_column(Loading *loading, uint32_t number) {
    Loader *loader = loading->loader;
    Column *column = &loader->columns[number];
    Progress *progress = &loading->progress[number];
    progress->has_problem = allocate_zeros(loader->work, column->cell_count, sizeof(bool));
    if (!is_condition(column)) {
        progress->constants = arena_allocate(loader->home, column->cell_count * sizeof(Value));
        return;
    }
    progress->sets = arena_allocate(loader->home, column->cell_count * sizeof(CodeSet));
    progress->first_item = arena_allocate(loader->work, column->cell_count * sizeof(uint32_t));
    const Column *twin = loader->columns;
    while (twin->subject != column->subject || twin->kind != column->kind) twin++;
    progress->axis = (uint32_t)(twin - loader->columns);
    ScaleDraft draft = {column->kind, loader->home, loader->work, loader->run->options->limits.memory,
                        .keeps_written = loader->warns};
    column->draft = twin < column ? twin->draft : arena_copy(loader->work, &draft, sizeof draft);
}

// A footnote under a table is a row like any other, and so keeps [otherwise] from ever being taken.
static void warn_of_note(Loading *loading, uint32_t row) {
    Loader *loader = loading->loader;
    const Column *end = loader->columns + loader->column_count;
    for (const Column *column = loader->columns; column < end; column++) {
        if (column->role == ROLE_KEY || !is_blank(column->cells[column->cell_of_row[row]])) return;
    }
    if (is_condition(end - 1)) return;
    run_fail(loader->run, ERROR_VALUE,
             "the row has only a note, so it matches anything and gives nothing; move the note above the header, or "
             "write - in a cell if this is meant");
    loading->warns = loader->report(
        loader, &(CellProblem){loading->places[row], loader->columns->position, &loader->run->fault.error, true});
}

static bool read_cells(Loading *loading) {
    uint32_t column_count = loading->loader->column_count;
    for (uint32_t i = 0; i < column_count; i++) open_column(loading, i);
    for (uint32_t row = 0; row < loading->row_count; row++) {
        for (uint32_t i = 0; i < column_count; i++) {
            if (!visit_cell(loading, row, i)) return false;
        }
        if (loading->warns && column_count > 0) warn_of_note(loading, row);
    }
    return !loading->has_failed;
}

// ---- Finishing

static const uint32_t *keep_cell_numbers(const Loading *loading, const Column *column) {
    return arena_copy(loading->loader->home, column->cell_of_row, loading->row_count * sizeof(uint32_t));
}

static const SubjectColumn *finish_conditions(Loading *loading, uint32_t count) {
    Loader *loader = loading->loader;
    SubjectColumn *conditions = arena_allocate(loader->home, count * sizeof *conditions);
    Range **ranges = arena_allocate(loader->work, count * sizeof(Range *));
    for (uint32_t i = 0; i < count; i++) {
        const Column *column = &loader->columns[i];
        const Progress *progress = &loading->progress[i];
        uint32_t axis = progress->axis;
        Scale scale = axis < i ? conditions[axis].scale : scale_finish(column->draft, &ranges[i]);
        conditions[i] =
            (SubjectColumn){axis, column->cell_count, scale, progress->sets, keep_cell_numbers(loading, column)};
        for (uint32_t cell = 0; cell < column->cell_count; cell++) {
            CodeSet *set = &progress->sets[cell];
            run_start_cell(loader->run, &loading->start);
            Side side =
                side_of_ranges(axis, ranges[axis] + progress->first_item[cell], set->count, &loader->run->scratch);
            set->ranges = arena_copy(loader->home, side.ranges, side.count * sizeof(Range));
            set->count = side.count;
        }
    }
    return conditions;
}

static OutputColumn finish_output(const Loading *loading, uint32_t number) {
    const Column *column = &loading->loader->columns[number];
    OutputColumn output = {0, loading->progress[number].constants, keep_cell_numbers(loading, column)};
    for (uint32_t cell = 0; cell < column->cell_count; cell++) output.kinds |= output.cells[cell].kind & ~KIND_NULL;
    if (!output.kinds) output.kinds = kind_values(column->kind) & loading->loader->run->options->semantics->kinds;
    return output;
}

bool table_load(Loader *loader, Table *table) {
    Loading loading = {loader, allocate_zeros(loader->work, loader->column_count, sizeof(Progress)),
                       run_checkpoint(loader->run), .warns = loader->warns};
    if (!split_rows(&loading)) return false;
    find_mark(&loading);
    if (!read_cells(&loading)) return false;

    uint32_t condition_count = 0;
    while (condition_count < loader->column_count && is_condition(&loader->columns[condition_count])) condition_count++;
    uint32_t output_count = loader->column_count - condition_count;
    OutputColumn *outputs = arena_allocate(loader->home, output_count * sizeof *outputs);
    for (uint32_t i = 0; i < output_count; i++) outputs[i] = finish_output(&loading, condition_count + i);
    *table = (Table){{&table_type, sizeof *table},
                     loading.row_count,
                     condition_count,
                     output_count,
                     finish_conditions(&loading, condition_count),
                     outputs,
                     arena_copy(loader->home, loading.places, loading.row_count * sizeof(RowPlace)),
                     .index = NULL};
    run_start_cell(loader->run, &loading.start);
    table_index(table, loader->run, loader->home, loader->work);
    return true;
}
