// Gives a table its ways from codes to rows.
//
// A price list often has a row for nearly every combination of its columns' codes. It then gets a *grid*, with a place
// for each combination, the last column's code counting fastest. A place holds the first row that matches there, plus
// one; or 0. Any other table gets the index of rule sets, and so does one whose rows overlap.
#ifndef EXPR_TABLES_INDEXING_H
#define EXPR_TABLES_INDEXING_H

#include "tables/table.h"

// In a place of the grid: later rows match there too.
#define GRID_HAS_MORE 0x80000000U

// Sets the table's `grid` and `index`, in `home`. It takes its working space from `work` and the run's scratch.
void table_index(Table *table, Run *run, Arena *home, Arena *work);

#endif
