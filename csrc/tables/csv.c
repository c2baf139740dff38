#include "tables/csv.h"

size_t find_closing_quote(Text text, size_t start) {
    for (const char *quote; start < text.length && (quote = memchr(text.bytes + start, '"', text.length - start));) {
        size_t offset = (size_t)(quote - text.bytes);
        if (text_at(text, offset + 1) != '"') return offset;
        start = offset + 2;
    }
    return NOT_FOUND;
}

static size_t skip_spaces(Text text, size_t offset) {
    while (text_at(text, offset) == ' ') offset++;
    return offset;
}

static size_t find_end(Text text, size_t offset, char separator) {
    while (offset < text.length && text.bytes[offset] != separator && !is_line_end(text.bytes[offset])) offset++;
    return offset;
}

// Moves past the separator or the line end at `end`.
static CsvStep pass(CsvReader *reader, size_t end) {
    Text text = reader->text;
    char mark = text_at(text, end);
    bool is_crlf = mark == '\r' && text_at(text, end + 1) == '\n';
    reader->offset = size_least(end + 1 + is_crlf, text.length);
    if (end < text.length && !is_line_end(mark)) return CSV_CELL;
    reader->line++;
    return CSV_LAST_CELL;
}

static CsvStep fail(CsvReader *reader, CsvCell *cell, CsvStep step) {
    cell->end = find_end(reader->text, cell->start, '\n');
    pass(reader, cell->end);
    return step;
}

static CsvStep read_quoted(CsvReader *reader, CsvCell *cell) {
    Text text = reader->text;
    size_t closing = find_closing_quote(text, cell->start + 1);
    if (closing == NOT_FOUND) return fail(reader, cell, CSV_UNCLOSED_QUOTE);
    size_t end = skip_spaces(text, closing + 1);
    if (end < text.length && text.bytes[end] != reader->separator && !is_line_end(text.bytes[end]))
        return fail(reader, cell, CSV_TEXT_AFTER_QUOTE);

    cell->end = closing + 1;
    cell->inner = text_between(text, cell->start + 1, closing);
    for (size_t i = cell->start + 1; i < closing; i++) {
        char byte = text.bytes[i];
        cell->is_escaped |= byte == '"' || byte == '\r';
        reader->line += byte == '\n' || (byte == '\r' && text.bytes[i + 1] != '\n');
    }
    return pass(reader, end);
}

CsvStep csv_next(CsvReader *reader, CsvCell *cell) {
    Text text = reader->text;
    size_t first = skip_spaces(text, reader->offset);
    if (text_at(text, first) == '"') {
        *cell = (CsvCell){.start = first};
        return read_quoted(reader, cell);
    }
    size_t end = find_end(text, first, reader->separator);
    *cell = (CsvCell){reader->offset, end, text_between(text, reader->offset, end), false};
    return pass(reader, end);
}

Text csv_text(Arena *arena, const CsvCell *cell) {
    if (!cell->is_escaped) return cell->inner;
    char *into = arena_allocate(arena, cell->inner.length);
    Text text = {into, 0};
    for (size_t i = 0; i < cell->inner.length; i++) {
        char byte = cell->inner.bytes[i];
        into[text.length++] = (char)(byte == '\r' ? '\n' : byte);
        i += byte == '"' || (byte == '\r' && text_at(cell->inner, i + 1) == '\n');
    }
    return text;
}

const char *csv_complaint(CsvStep step) {
    return step == CSV_UNCLOSED_QUOTE
               ? "this quote is never closed; end the cell with one, and write a quote inside it as two"
               : "this cell goes on after its closing quote; put the whole cell in quotes, and write a quote inside it "
                 "as two";
}
