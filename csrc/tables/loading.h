// Makes a table of the rows of a CSV file.
#ifndef EXPR_TABLES_LOADING_H
#define EXPR_TABLES_LOADING_H

#include "tables/csv.h"
#include "tables/table.h"

// A book may use a column many times, and a row may be short, so the size of a file does not bound its cells.
enum { MOST_COLUMNS = 256, MOST_CELLS = 32 << 20 };

typedef enum Role {
    ROLE_WHEN,
    ROLE_KEY,
    ROLE_GIVE,
    ROLE_CODE, // an output whose cells are templates or formulas, which the book compiles
} Role;

// One use of one of the file's columns.
typedef struct Column {
    // What the book says.
    Role role;
    CellKind kind;
    int places;
    uint32_t position; // in a row, from 0
    uint32_t subject;  // of a condition: the same for those whose subjects are

    // What loading adds.
    Text *cells; // rows may share one; but not one of code, whose errors must name their own row
    uint32_t cell_count;
    uint32_t *cell_of_row;
    ScaleDraft *draft;
} Column;

typedef struct CellProblem {
    RowPlace row;
    uint32_t position; // of the cell in its row
    const Error *error;
    bool is_warning;
} CellProblem;

typedef struct Loader {
    Run *run;      // its scratch and its budgets serve one cell at a time
    Arena *home;   // gets all that the table points to
    Arena *work;   // gets the rest, which a review needs too
    CsvReader csv; // at the row after the header
    uint32_t header_label;
    uint32_t width;  // of the header
    Column *columns; // the conditions, and then the outputs
    uint32_t column_count;
    Conventions conventions;
    bool warns;
    // Loading goes on after an error for as long as this gives true. After a warning, false asks for no more of them.
    bool (*report)(struct Loader *loader, const CellProblem *problem);
} Loader;

// False if it has reported an error.
bool table_load(Loader *loader, Table *table);

// Gives the run its budgets and its scratch back, as they were at `start`.
static inline void run_start_cell(Run *run, const Checkpoint *start) {
    run_go_back(run, start);
    run_refill(run);
}

#endif
