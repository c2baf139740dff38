#include "check/coverage.h"

static bool row_takes_some(const Row *row, Traits traits, const Combinations *combinations) {
    for (uint32_t i = 0; i < combinations->count; i++) {
        if (!(combinations->kinds[i] & row_mask(row, i))) return false;
    }
    return (row->needs & ~traits) == 0;
}

Coverage coverage_of(const Row *rows, Traits traits, Combinations combinations) {
    const Row *row = rows;
    while (!row_is_end(row) && !row_takes_some(row, traits, &combinations)) row++;
    Coverage coverage = {row->result, row->result == 0};
    if (row_is_end(row)) return coverage;

    // What this row leaves goes to the later ones, split by the first operand that it does not take.
    for (uint32_t i = 0; i < combinations.count; i++) {
        Combinations rest = combinations;
        rest.kinds[i] &= ~row_mask(row, i);
        combinations.kinds[i] &= row_mask(row, i);
        if (rest.kinds[i] == 0) continue;
        Coverage later = coverage_of(row + 1, traits, rest);
        coverage.results |= later.results;
        coverage.has_gap |= later.has_gap;
    }
    return coverage;
}
