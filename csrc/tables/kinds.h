// The kinds of a column or a list: how each reads what a cell holds, and what it makes of a subject.
//
// Both become a "key": bytes that are the same for values that are equal as that kind sees them and, for a kind that
// has an order, are in that order. So nothing that searches needs to know of numbers, dates or letter case.
#ifndef EXPR_TABLES_KINDS_H
#define EXPR_TABLES_KINDS_H

#include "notation/address.h"
#include "value/run.h"

typedef enum CellKind {
    CELL_STRING,
    CELL_EXACT,
    CELL_PHRASE,
    CELL_PATTERN,
    CELL_DOMAIN,
    // From here on, keys are in order.
    CELL_NUMBER,
    CELL_VERSION,
    // From here on, each key has a next one.
    CELL_INTEGER,
    CELL_UNITS,
    CELL_DATE,
    CELL_BOOLEAN,
    CELL_NETWORK,
} CellKind;

#define CELL_KIND_NAMES \
    "string, exact, phrase, pattern, domain, network, number, integer, units(2), date, version and boolean"

static inline bool kind_is_sorted(CellKind kind) { return kind >= CELL_NUMBER; }

// Whether a cell may say ">=5" or "1..9".
static inline bool kind_has_ranges(CellKind kind) { return kind >= CELL_NUMBER && kind <= CELL_DATE; }

static inline bool kind_is_numeric(CellKind kind) {
    return kind == CELL_NUMBER || kind == CELL_INTEGER || kind == CELL_UNITS;
}

// Text that starts with such a byte is not blank, which saves decoding it.
static inline bool is_visible_ascii(char byte) { return is_ascii(byte) && byte > ' '; }

// Reads a name such as "date" or "units(2)", in lower case. False if it is none.
bool kind_read(Text name, CellKind *kind, int *places);

// The kinds of value that a subject may be, and that an output is.
Kinds kind_values(CellKind kind);

// ---- Cells

// What all the columns of a file share.
typedef struct Conventions {
    char mark;          // the decimal mark; while it is 0, the first number that can have only one sets it
    Phrase mark_source; // for messages: "row 2 shows". Empty if it was given.
    Text dates;         // a layout, or empty
    char first_part;    // 'd' or 'm', once a date such as 25/03/2026 has shown which comes first
    bool is_table;      // and so has the settings `decimal` and `dates`
} Conventions;

// A function that takes one of these gives its result in the run's scratch, or fails the run with what is wrong.
typedef struct CellReader {
    Run *run;
    Conventions *conventions;
    CellKind kind;
    int places; // of CELL_UNITS
} CellReader;

// The key of one value, or of a network's first address. `past` is the least key above all that it stands for; only
// sorted kinds have one. In a `when` cell, a comma between digits `may_be_list`.
bool cell_key(const CellReader *reader, Text text, bool may_be_list, Text *key, Text *past);

// The constant of the dialect that an output cell holds. It may borrow the text.
bool cell_constant(const CellReader *reader, Text text, Value *constant);

// Whether reading the text could set the decimal mark: it has a comma, or a point that is not one of a range's two.
bool may_show_mark(Text text);

// Whether a spreadsheet has visibly spoilt a cell. If so, the run's fault says that, in place of any other.
bool blame_spreadsheet(Run *run, CellKind kind, Text cell);

// ---- Subjects

typedef struct KeySpace {
    char bytes[MOST_DIGITS];
} KeySpace;

// The key of a value that is one of kind_values, and not blank. It lies in `space`, the run's scratch or the value.
bool subject_key(Run *run, CellKind kind, const Value *subject, KeySpace *space, Text *key);

// ---- From keys back to values

// Of CELL_NUMBER. It ignores what makes a key `past`.
Digits key_digits(Text key);

// Of the kinds from CELL_INTEGER to CELL_BOOLEAN. A date is its day's number.
int64_t key_whole(Text key);

// Of CELL_NETWORK: the bytes of the address, of which there are 4 or 16.
static inline Text key_address(Text key) { return text_from(key, 1); }

#endif
