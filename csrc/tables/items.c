#include "tables/items.h"

#include "base/number_text.h"
#include "tables/csv.h"

typedef struct Listing {
    const CellReader *reader;
    CellSyntax syntax;
    CellItems *items;
} Listing;

static COLD bool refuse(const Listing *listing, Text text, const char *complaint) {
    Run *run = listing->reader->run;
    return run_fail(run, ERROR_VALUE, "%s %s", run_show_text(run, text).text, complaint);
}

static bool add(const Listing *listing, CellItem item) {
    CellItems *items = listing->items;
    items->items = arena_make_room(&listing->reader->run->scratch, items->items, items->count, sizeof item);
    items->items[items->count++] = item;
    return true;
}

static char take_last_of(Text *rest, const char *set) {
    if (rest->length == 0 || !is_among(rest->bytes[rest->length - 1], set)) return '\0';
    return rest->bytes[--rest->length];
}

// ---- Ranges

typedef enum End { END_LOW, END_HIGH } End;

// A range has its low key in and its high key out. So to leave a low bound out, or take a high one in, is to go past
// it.
static bool read_bound(const Listing *listing, Text text, End end, bool is_in, CellItem *range) {
    Text key;
    Text past;
    text = text_trim(text);
    if (!cell_key(listing->reader, text, listing->syntax == SYNTAX_WHEN, &key, &past)) return false;
    *(end == END_LOW ? &range->key : &range->past) = is_in == (end == END_LOW) ? key : past;
    *(end == END_LOW ? &range->written : &range->written_past) = text;
    return true;
}

// 1..9, [1..10), or ]1..10[ as some countries write an open end.
static bool read_interval(const Listing *listing, Text text, size_t dots, CellItem *range) {
    Text low = text_between(text, 0, dots);
    Text high = text_from(text, dots + 2);
    char opening = take_one_of(&low, "[(]");
    char closing = take_last_of(&high, "])[");
    if (!opening != !closing || text_at(high, 0) == '.')
        return refuse(listing, text, "is not a range; write 1..9 with both ends in, or [1..10) to leave one out");
    if (text_trim(low).length == 0 || text_trim(high).length == 0)
        return refuse(listing, text, "lacks an end; for a range with one end, write >=1 or <=9");
    if (!read_bound(listing, low, END_LOW, !opening || opening == '[', range) ||
        !read_bound(listing, high, END_HIGH, !closing || closing == ']', range))
        return false;
    return text_compare(range->key, range->past) < 0 ||
           refuse(listing, text, "is an empty range; write the lower end first");
}

// Leaves the range with no bounds if the text is a plain value.
static bool read_range(const Listing *listing, Text text, CellItem *range) {
    if (take_text(&text, ">=") || take_text(&text, "≥")) return read_bound(listing, text, END_LOW, true, range);
    if (take_text(&text, "<=") || take_text(&text, "≤")) return read_bound(listing, text, END_HIGH, true, range);
    char sign = take_one_of(&text, "<>");
    if (sign) return read_bound(listing, text, sign == '>' ? END_LOW : END_HIGH, false, range);
    size_t dots = text_find(text, text_of(".."), 0);
    return dots == NOT_FOUND || read_interval(listing, text, dots, range);
}

// ---- One item

static CellItem item_of(ItemForm form) { return (CellItem){form, text_of(""), text_of(""), text_of(""), text_of("")}; }

static bool add_value(const Listing *listing, Text text, bool is_quoted) {
    CellKind kind = listing->reader->kind;
    CellItem item = item_of(kind_is_sorted(kind)   ? ITEM_RANGE
                            : kind == CELL_PHRASE  ? ITEM_WORDS
                            : kind == CELL_PATTERN ? ITEM_PATTERN
                                                   : ITEM_KEY);
    item.written = item.written_past = text;
    if (!cell_key(listing->reader, text, listing->syntax == SYNTAX_WHEN && !is_quoted, &item.key, &item.past))
        return false;
    return item.key.length > 0 ? add(listing, item) : refuse(listing, text, "has nothing to look for");
}

// The blank in "AB *" counts, so the stem is read with its stars still on it.
static bool add_wildcard(const Listing *listing, Text text) {
    CellItem item = item_of(ITEM_KEY);
    if (!cell_key(listing->reader, text, false, &item.key, &item.past)) return false;
    item.written = text;
    bool is_open_before = take_one_of(&item.key, "*");
    bool is_open_after = take_last_of(&item.key, "*");
    if (item.key.length == 0) return add(listing, item_of(ITEM_RANGE));
    item.form = !is_open_before ? ITEM_PREFIX : is_open_after ? ITEM_INFIX : ITEM_SUFFIX;
    return add(listing, item);
}

// In a list, which a host may fill from its users' data, a star alone must not let everyone in.
static bool is_wildcard(const Listing *listing, Text text) {
    if (listing->reader->kind != CELL_STRING || listing->syntax == SYNTAX_KEY) return false;
    bool has_star = text.bytes[0] == '*' || text.bytes[text.length - 1] == '*';
    bool is_bare = text_equal(text, text_of("*")) || text_equal(text, text_of("**"));
    return has_star && (listing->syntax == SYNTAX_WHEN || !is_bare);
}

// Of a text that is not blank.
static bool add_unquoted(const Listing *listing, Text text) {
    Text trimmed = text_trim(text);
    if (is_wildcard(listing, trimmed)) return add_wildcard(listing, trimmed);
    CellItem range = item_of(ITEM_RANGE);
    if (kind_has_ranges(listing->reader->kind) && !read_range(listing, trimmed, &range)) return false;
    return range.key.length > 0 || range.past.length > 0 ? add(listing, range) : add_value(listing, text, false);
}

// ---- Several

// Takes "not(" off the start, in any case.
static bool take_negation(Text *rest) {
    enum { WORD_LENGTH = 3 };
    if (rest->length <= WORD_LENGTH ||
        !text_equal_ignoring_ascii_case(text_between(*rest, 0, WORD_LENGTH), text_of("not")))
        return false;
    Text after = text_trim(text_from(*rest, WORD_LENGTH));
    if (!take_text(&after, "(")) return false;
    *rest = after;
    return true;
}

// The comma in the number 2,5 does not split, nor does that in the date "March 5, 2026".
static bool splits_at(CellKind kind, Text text, size_t offset) {
    enum { YEAR_DIGITS = 4 };
    if (text.bytes[offset] != ',') return false;
    if (offset == 0 || !is_digit(text.bytes[offset - 1])) return true;
    if (kind_is_numeric(kind)) return !is_digit(text_at(text, offset + 1));
    size_t end = magnitude_read(text, offset + 2, 10).end;
    bool is_year = text_at(text, offset + 1) == ' ' && end == offset + 2 + YEAR_DIGITS &&
                   (end == text.length || is_among(text.bytes[end], ",)]") ||
                    text_starts_with(text_from(text, end), text_of("..")));
    return kind != CELL_DATE || !is_year;
}

// These two take an item, and the comma after it, off the start of a trimmed text.
static bool take_quoted(const Listing *listing, Text *rest) {
    size_t closing = find_closing_quote(*rest, 1);
    if (closing == NOT_FOUND) return refuse(listing, *rest, "has a quote that is never closed");
    Text inner = csv_text(&listing->reader->run->scratch, &(CsvCell){.inner = text_between(*rest, 1, closing), true});
    Text after = text_trim(text_from(*rest, closing + 1));
    if (after.length > 0 && !take_text(&after, ","))
        return refuse(
            listing, *rest,
            "goes on after its closing quote; put a comma between items, and write a quote inside one as two");
    *rest = after;
    return text_trim(inner).length == 0 ? add(listing, item_of(ITEM_BLANK)) : add_value(listing, inner, true);
}

static bool take_unquoted(const Listing *listing, Text *rest) {
    size_t end = 0;
    while (end < rest->length && !splits_at(listing->reader->kind, *rest, end)) end++;
    Text item = text_trim(text_between(*rest, 0, end));
    Text inner = item;
    if (take_negation(&inner) || (listing->items->is_negated && text_find(item, text_of(" not("), 0) != NOT_FOUND))
        return refuse(listing, item,
                      "has not(...) around a part of the cell; it must go around all of it, as in not(FI, SE)");
    if (take_text(&inner, "“") || take_text(&inner, "„") || take_text(&inner, "”"))
        return refuse(
            listing, *rest,
            "has quotes that the spreadsheet has curled; turn that off in its AutoCorrect, and type straight ones");
    *rest = text_from(*rest, size_least(end + 1, rest->length));
    return item.length == 0 || add_unquoted(listing, item);
}

// A spreadsheet's AutoCorrect may lengthen the dash.
static bool is_dash(Text text) {
    return text_equal(text, text_of("-")) || text_equal(text, text_of("–")) || text_equal(text, text_of("—"));
}

static bool looks_like_range(Text text) {
    size_t dots = text_find(text, text_of(".."), 0);
    if (dots != NOT_FOUND && dots > 0 && is_digit(text.bytes[dots - 1]) && is_digit(text_at(text, dots + 2)))
        return true;
    if (!take_one_of(&text, "<>")) return false;
    take_text(&text, "=");
    return is_digit(text_at(text_trim(text), 0));
}

// Of a `when` cell that has been read. Quotes say that it is meant as it stands.
static const char *find_doubt(CellKind kind, Text cell, const CellItems *items) {
    const CellItem *item = items->items;
    if (kind_has_ranges(kind) && items->count == 2 && item[0].form == ITEM_RANGE && item[1].form == ITEM_RANGE) {
        const CellItem *above = &item[item[0].past.length > 0];
        const CellItem *below = &item[item[0].past.length == 0];
        if (above->past.length == 0 && below->key.length == 0 && text_compare(above->key, below->past) < 0)
            return "takes in every value, since a comma means or; for those between two bounds, write a range such as "
                   "[1..5)";
    }
    if (kind_is_sorted(kind) || memchr(cell.bytes, '"', cell.length)) return NULL;
    if (looks_like_range(cell))
        return "is taken as plain text; for a range, give the column a kind such as number or date";
    if (take_text(&cell, "<>") || take_text(&cell, "!="))
        return "is taken as plain text; for all but one value, write not(FI)";
    if (kind != CELL_STRING && cell.bytes[cell.length - 1] == '*')
        return "has a star, which is a wildcard only in the kind string";
    for (uint32_t i = 0; kind != CELL_PHRASE && i < items->count; i++) {
        if (memchr(item[i].key.bytes, '\n', item[i].key.length))
            return "has a line break inside an item; only a comma splits items";
    }
    return NULL;
}

static bool read_several(const Listing *listing, Text cell) {
    Text rest = cell;
    if (cell.bytes[cell.length - 1] == ')' && take_negation(&rest)) {
        listing->items->is_negated = true;
        rest.length--;
    }
    if (is_dash(text_trim(rest))) {
        listing->items->is_negated = false;
        return true;
    }
    while ((rest = text_trim(rest)).length > 0) {
        if (!(rest.bytes[0] == '"' ? take_quoted : take_unquoted)(listing, &rest)) return false;
    }
    if (listing->items->count == 0) return refuse(listing, cell, "has no items; to match anything, write -");
    listing->items->doubt = find_doubt(listing->reader->kind, cell, listing->items);
    return true;
}

bool items_read(const CellReader *reader, CellSyntax syntax, Text cell, CellItems *items) {
    Listing listing = {reader, syntax, items};
    Text trimmed = text_trim(cell);
    *items = (CellItems){.is_negated = syntax == SYNTAX_WHEN && (trimmed.length == 0 || is_dash(trimmed))};
    if (items->is_negated || trimmed.length == 0) return true;
    return syntax == SYNTAX_WHEN && reader->kind != CELL_PATTERN ? read_several(&listing, trimmed)
                                                                 : add_unquoted(&listing, cell);
}
