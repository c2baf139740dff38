#include "check/coverage.h"

static inline bool row_takes_some(const Row *row, Traits traits, const Combinations *combinations) {
    Kinds mask = 0;
    for (uint32_t i = 0; i < combinations->count; i++) {
        if (row->operands[i]) mask = row->operands[i];
        if (!(combinations->kinds[i] & mask)) return false;
    }
    return (row->needs & ~traits) == 0;
}

static bool can_add_result(const Row *row, Kinds results) {
    while (!row_is_end(row) && !(row->result & ~results)) row++;
    return !row_is_end(row);
}

Coverage coverage_of(const Row *rows, Traits traits, const Combinations *combinations) {
    const Row *row = rows;
    while (!row_is_end(row) && !row_takes_some(row, traits, combinations)) row++;
    Coverage coverage = {row->result, row->result == REFUSED};
    if (row_is_end(row) || (combinations->allows_gap && !can_add_result(row + 1, row->result))) return coverage;

    // What this row leaves goes to the later ones, split by the first operand that it does not take.
    Combinations rest = *combinations;
    for (uint32_t i = 0; i < rest.count; i++) {
        rest.kinds[i] = combinations->kinds[i] & ~row_mask(row, i);
        if (rest.kinds[i]) {
            Coverage later = coverage_of(row + 1, traits, &rest);
            coverage.results |= later.results;
            coverage.has_gap |= later.has_gap;
        }
        rest.kinds[i] = combinations->kinds[i] & row_mask(row, i);
    }
    return coverage;
}
