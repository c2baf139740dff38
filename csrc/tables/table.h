// A table that is ready to be searched: the rows of a CSV file, with no program for any of them.
//
// Each `when` or `key` column turns its subject into a code (tables/scale.h), and each of its cells is a set of codes.
// The index names the rows that may have the subjects' codes, and their cells then say which do. A dense table has a
// grid that says it at once.
#ifndef EXPR_TABLES_TABLE_H
#define EXPR_TABLES_TABLE_H

#include "tables/scale.h"

// A column that is tied to a subject. Cells that are written alike are kept once.
typedef struct SubjectColumn {
    // Columns of one kind that have one subject, as "From" and "To" may, share a scale. This is the first of them.
    uint32_t axis;
    uint32_t cell_count;
    Scale scale;
    const CodeSet *cells;
    const uint32_t *cell_of_row;
} SubjectColumn;

// A column of outputs.
typedef struct OutputColumn {
    Kinds kinds; // of the cells that are not blank
    const Value *cells;
    const uint32_t *cell_of_row;
} OutputColumn;

typedef struct RowPlace {
    uint32_t label; // as a spreadsheet counts: the 7 of "row 7"
    uint32_t line;
    uint32_t offset;
} RowPlace;

// See tables/indexing.h. It spans the columns from `first` to just before `end`.
typedef struct Grid {
    const uint32_t *places; // NULL if there is no grid
    uint32_t first;
    uint32_t end;
} Grid;

// It is shared: whoever points to it, or to one of its outputs, keeps it alive. Rows count from 0, and so do the
// columns of subjects and, apart from those, the columns of outputs.
typedef struct Table {
    Prepared prepared;
    uint32_t row_count;
    uint32_t condition_count;
    uint32_t output_count;
    const SubjectColumn *conditions;
    const OutputColumn *outputs;
    const RowPlace *places;
    Grid grid;
    const Prepared *index; // NULL if the grid is enough
} Table;

extern const PreparedType table_type;

static inline uint32_t table_row_count(const Table *table) { return table->row_count; }
static inline uint32_t table_row_label(const Table *table, uint32_t row) { return table->places[row].label; }

static inline const CodeSet *table_cell(const Table *table, uint32_t column, uint32_t row) {
    const SubjectColumn *condition = &table->conditions[column];
    return &condition->cells[condition->cell_of_row[row]];
}

// For the checker. Null is among them.
Kinds table_subject_kinds(const Table *table, uint32_t column);

// Turns a subject, which is null if it is undecided, into its codes: an integer or an array, which only table_match can
// make sense of. A wrong type or an unreadable text fails the run.
bool table_admit(Run *run, const Table *table, uint32_t column, Value *subject);

// `rows` becomes an array of the integers of the rows that match the admitted subjects, in order: at most `most`.
bool table_match(Run *run, const Table *table, const Value *subjects, uint32_t most, Value *rows);

// Of a subject that has been admitted.
bool cell_matches(const CodeSet *cell, const Value *codes);

static inline Kinds table_output_kinds(const Table *table, uint32_t column) { return table->outputs[column].kinds; }

// A value of the dialect, or null for a blank cell. In a column of code, it is the integer of the cell, from 1.
static inline Value table_output(const Table *table, uint32_t column, uint32_t row) {
    const OutputColumn *output = &table->outputs[column];
    return output->cells[output->cell_of_row[row]];
}

#endif
