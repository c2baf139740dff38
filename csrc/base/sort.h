// A stable sort. The C library's qsort is not stable, and may call malloc.
#ifndef EXPR_BASE_SORT_H
#define EXPR_BASE_SORT_H

#include "base/arena.h"

// Negative, zero or positive, as for qsort.
typedef int (*Ordering)(const void *a, const void *b);

// Sorts in place, with as much working space again taken from `arena`.
void sort_stably(Arena *arena, void *items, size_t count, size_t item_size, Ordering order);

#endif
