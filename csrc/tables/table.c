#include "tables/table.h"

#include "index/index.h"
#include "tables/indexing.h"

const PreparedType table_type = {"a table", true};

Kinds table_subject_kinds(const Table *table, uint32_t column) {
    return kind_values(table->conditions[column].scale.kind) | KIND_NULL;
}

static bool give_numbers(Run *run, Numbers numbers, Value *array) {
    Value *items = run_allocate(run, numbers.count, sizeof *items);
    if (!items) return false;
    for (uint32_t i = 0; i < numbers.count; i++) items[i] = value_integer(numbers.items[i]);
    *array = numbers.count > 0 ? value_array(items, numbers.count) : value_empty_array();
    return true;
}

bool table_admit(Run *run, const Table *table, uint32_t column, Value *subject) {
    Codes codes;
    if (!scale_find(run, &table->conditions[column].scale, subject, UINT32_MAX, &codes)) return false;
    if (codes.several.count > 0) return give_numbers(run, codes.several, subject);
    *subject = value_integer(codes.first);
    return true;
}

bool cell_matches(const CodeSet *cell, const Value *codes) {
    if (codes->kind == KIND_INTEGER) return code_set_lists(cell, (uint32_t)codes->integer) != cell->is_negated;
    for (size_t i = 0; i < codes->list.count; i++) {
        if (code_set_lists(cell, (uint32_t)codes->list.items[i].integer)) return !cell->is_negated;
    }
    return cell->is_negated;
}

static bool row_matches(const Table *table, uint32_t row, const Value *subjects) {
    for (uint32_t column = 0; column < table->condition_count; column++) {
        if (!cell_matches(table_cell(table, column, row), &subjects[column])) return false;
    }
    return true;
}

// The index takes one code for each subject. So the first subject that has several is searched for with each in turn,
// and any further one is left unknown, which only makes the index offer more rows.
typedef struct Lookup {
    Search search;
    const Value *subjects;
    uint32_t varied;   // that first subject's column
    const Value *code; // its code for now
} Lookup;

static const Value *find_subject(Search *search, uint32_t column) {
    const Lookup *lookup = (const Lookup *)search;
    if (column == lookup->varied) return lookup->code;
    return lookup->subjects[column].kind == KIND_INTEGER ? &lookup->subjects[column] : NULL;
}

// Adds up to `most` rows. Testing each takes `cost`.
static bool search_rows(Run *run, const Table *table, Lookup *lookup, uint64_t cost, uint32_t most, Numbers *rows) {
    search_start(&lookup->search, table->index, run, &run->scratch);
    for (uint32_t row = 0; most > 0 && (row = search_next(&lookup->search, row)) != NO_RULE; row++) {
        if (!run_charge(run, cost)) return false;
        if (!row_matches(table, row, lookup->subjects)) continue;
        if (!numbers_add(run, rows, row)) return false;
        most--;
    }
    return run_charge(run, cost);
}

static OUT_OF_LINE bool match_by_index(Run *run, const Table *table, const Value *subjects, uint32_t most,
                                       Value *rows) {
    enum { CODES_PER_STEP = 4 };
    Lookup lookup = {{.find_subject = find_subject}, subjects, UINT32_MAX, NULL};
    uint64_t code_count = 0;
    for (uint32_t column = table->condition_count; column-- > 0;) {
        bool has_several = subjects[column].kind == KIND_ARRAY;
        if (has_several) lookup.varied = column;
        code_count += has_several ? subjects[column].list.count : 1;
    }
    uint64_t cost = 1 + code_count / CODES_PER_STEP;
    Numbers found = {NULL, 0};
    if (lookup.varied == UINT32_MAX)
        return search_rows(run, table, &lookup, cost, most, &found) && give_numbers(run, found, rows);

    const Value *codes = &subjects[lookup.varied];
    for (lookup.code = codes->list.items; lookup.code < codes->list.items + codes->list.count; lookup.code++) {
        if (!search_rows(run, table, &lookup, cost, most, &found)) return false;
    }
    numbers_keep_distinct(run, &found);
    found.count = (uint32_t)count_least(found.count, most);
    return give_numbers(run, found, rows);
}

bool table_match(Run *run, const Table *table, const Value *subjects, uint32_t most, Value *rows) {
    const Grid *grid = &table->grid;
    if (!grid->places) return match_by_index(run, table, subjects, most, rows);
    size_t place = 0;
    for (uint32_t column = grid->first; column < grid->end; column++)
        place = place * (table->conditions[column].scale.blank + 1) + (size_t)subjects[column].integer;
    uint32_t found = grid->places[place];
    if ((found & GRID_HAS_MORE) && most > 1) return match_by_index(run, table, subjects, most, rows);
    uint32_t row = (found & ~GRID_HAS_MORE) - 1;
    bool spans_all = grid->end - grid->first == table->condition_count;
    return give_numbers(run, (Numbers){&row, found != 0 && (spans_all || row_matches(table, row, subjects))}, rows);
}
