// Reads CSV a cell at a time, in place, and knows where each cell is.
//
// A cell that starts with a double quote runs to the next one that is not doubled, over separators and line ends.
// Blanks around such a cell are dropped. A quote anywhere else is an ordinary character. A line ends with LF, CRLF or
// CR.
#ifndef EXPR_TABLES_CSV_H
#define EXPR_TABLES_CSV_H

#include "base/arena.h"
#include "base/text.h"

typedef struct CsvReader {
    Text text;
    char separator; // a line feed, for a file of one column
    size_t offset;
    uint32_t line;
} CsvReader;

typedef struct CsvCell {
    size_t start; // with its quotes
    size_t end;
    Text inner;      // without them
    bool is_escaped; // `inner` has a doubled quote or a CR
} CsvCell;

typedef enum CsvStep {
    CSV_CELL,      // the row has more
    CSV_LAST_CELL, // the reader is at the next row
    // After these two the reader is at the line after the one on which the cell starts.
    CSV_UNCLOSED_QUOTE,
    CSV_TEXT_AFTER_QUOTE,
} CsvStep;

static inline bool csv_is_at_end(const CsvReader *reader) { return reader->offset >= reader->text.length; }

CsvStep csv_next(CsvReader *reader, CsvCell *cell);

// What the cell holds, with its line ends as LF. It is a copy only if it must be.
Text csv_text(Arena *arena, const CsvCell *cell);

// The message for a step that failed.
const char *csv_complaint(CsvStep step);

// The offset of the quote that closes a text which starts just after the opening one; or NOT_FOUND.
size_t find_closing_quote(Text text, size_t start);

#endif
