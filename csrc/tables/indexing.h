// Gives a table its ways from codes to rows.
//
// A *grid* has a place for each combination of some columns' codes, with the last column's counting fastest. A place
// holds the first row that matches there, plus one; or 0. A price list, which has a row for nearly every combination,
// gets a grid of all its columns. A register gets one of the column that tells its rows apart. Only where a place has
// more than one row, or no grid fits, is the index of rule sets needed.
#ifndef EXPR_TABLES_INDEXING_H
#define EXPR_TABLES_INDEXING_H

#include "tables/table.h"

// In a place of the grid: later rows match there too.
#define GRID_HAS_MORE 0x80000000U

// Sets the table's `grid` and `index`, in `home`. It takes its working space from `work` and the run's scratch.
void table_index(Table *table, Run *run, Arena *home, Arena *work);

#endif
