// A word's group runs between the nearest words of lower rank on its two sides. Where a group does not fit on its line,
// the line breaks before each of its loosest words. After a comma it breaks only if the next item needs that.
//
//     a = 1 & b = 2 | c = 3     the group of & is "a = 1 & b = 2", and that of | is the whole
#include "editing/layout.h"

#include "syntax/mistakes.h"

enum { LINE_WIDTH = 80, INDENT_WIDTH = 2, DEEPEST_INDENT = 20 };

// What is measured of a word.
typedef struct Place {
    uint32_t left; // the nearest words of lower rank, or the two ends
    uint32_t right;
    uint32_t line_end; // the next word that cannot be on the line where this one starts
    uint32_t column;   // where the space before it would be, if there were no breaks
} Place;

typedef struct Writer {
    char *bytes; // NULL to measure
    size_t length;
    uint32_t column;
    uint32_t line_count; // of line ends
    uint32_t first_width;
} Writer;

typedef struct Layout {
    const Words *words;
    Place *places;
} Layout;

// A character counts as one column at least, so that the limit holds however columns are counted.
static void put(Writer *writer, Text text) {
    if (writer->bytes) memcpy(writer->bytes + writer->length, text.bytes, text.length);
    writer->length += text.length;
    for (size_t offset = 0; offset < text.length;) {
        Character character = text_decode(text, offset);
        offset += character.length;
        if (is_line_end(character.code)) {
            writer->line_count++;
            writer->column = 0;
        } else {
            writer->column += character.length > 1 && character_width(character.code) > 1 ? 2 : 1;
            if (writer->line_count == 0) writer->first_width = writer->column;
        }
    }
}

// With plain quotes and dashes in place of typographic ones.
static void put_plain(Writer *writer, Text text, char only) {
    for (size_t offset = 0; offset < text.length;) {
        Character character = text_decode(text, offset);
        char plain = plain_form(character.code);
        put(writer, plain && (!only || plain == only) ? (Text){&plain, 1}
                                                      : text_between(text, offset, offset + character.length));
        offset += character.length;
    }
}

// Where the first double quote of any kind ends; and where the last one starts.
static void find_quotes(Text text, size_t *first_end, size_t *last_start) {
    *first_end = 0;
    for (size_t offset = 0; offset < text.length;) {
        Character character = text_decode(text, offset);
        bool is_quote = character.code == '"' || plain_form(character.code) == '"';
        if (is_quote) *last_start = offset;
        offset += character.length;
        if (is_quote && *first_end == 0) *first_end = offset;
    }
}

// Only the quotes that are syntax become plain. With no escapes, a typographic string has no others: they are doubled.
static void put_string(Writer *writer, const Words *words, const Lexeme *lexeme) {
    Text text = span_text(words->source, lexeme->span);
    size_t start = 0;
    size_t end = text.length;
    find_quotes(text, &start, &end);
    if (!lexeme->opens_literal) start = 0;
    if (!lexeme->closes_literal) end = text.length;
    if (!words->dialect->strings.escapes.length && text.bytes[0] != '"') start = end;
    put_plain(writer, text_between(text, 0, start), '"');
    put(writer, text_between(text, start, end));
    put_plain(writer, text_from(text, end), '"');
}

static void put_lexeme(Writer *writer, const Words *words, const Lexeme *lexeme) {
    Text text = span_text(words->source, lexeme->span);
    if (lexeme->symbol) {
        const Symbol *symbol = &words->dialect->symbols[lexeme->symbol - 1];
        // In a string no space is added, and two plain dashes could open a comment.
        put(writer, lexeme->continues_literal ? text_of(symbol->text) : symbol_spelling(symbol));
    } else if (lexeme->kind == LEXEME_STRING) {
        put_string(writer, words, lexeme);
    } else if (lexeme->kind == LEXEME_NUMBER) {
        put_plain(writer, text, '-');
    } else if (lexeme->kind == LEXEME_COMMENT && text.bytes[0] != '/') {
        Text opener = text_of(words->dialect->line_comment);
        put(writer, opener);
        put(writer, text_from(text, text_skip_characters(text, opener.length)));
    } else {
        put(writer, text);
    }
}

static void put_word(Writer *writer, const Words *words, uint32_t index) {
    const Word *word = &words->items[index];
    for (uint32_t i = word->first; i < word[1].first; i++) {
        const Lexeme *lexeme = &words->lexemes.items[i];
        if (i > word->first) put(writer, text_between(words->source, lexeme[-1].span.end, lexeme->span.start));
        put_lexeme(writer, words, lexeme);
    }
}

static void measure(const Layout *layout) {
    const Words *words = layout->words;
    Place *places = layout->places;
    uint32_t column = 0;
    for (uint32_t i = 0, previous_width = 0; i < words->count; i++) {
        const Word *word = &words->items[i];
        Writer writer = {0};
        put_word(&writer, words, i);
        // Breaking the code cannot help a comment that is too long for any line.
        bool is_hopeless = word->is_line_comment && !word->starts_line &&
                           INDENT_WIDTH + previous_width + 1 + writer.first_width > LINE_WIDTH;
        places[i] = (Place){.column = column, .line_end = writer.line_count > 0 ? i + 1 : 0};
        column += is_hopeless ? 0 : word->is_spaced + writer.first_width;
        previous_width = writer.first_width;
    }
    places[words->count] = (Place){.right = words->count, .line_end = words->count, .column = column};
}

// Each search jumps over groups that are known already, so all of them together take linear time.
static void find_groups(const Layout *layout) {
    const Word *words = layout->words->items;
    Place *places = layout->places;
    uint32_t count = layout->words->count;
    for (uint32_t i = 1; i < count; i++) {
        uint32_t left = i - 1;
        while (left > 0 && words[left].rank != RANK_START && words[left].rank >= words[i].rank)
            left = places[left].left;
        places[i].left = left;
    }
    for (uint32_t i = count; i-- > 0;) {
        uint32_t right = i + 1;
        while (words[right].rank != RANK_START && words[right].rank >= words[i].rank) right = places[right].right;
        places[i].right = right;
        if (!places[i].line_end) places[i].line_end = words[i + 1].starts_line ? i + 1 : places[i + 1].line_end;
    }
}

// The columns from the space before a word to the start of a later one, or to the end of the line.
static uint32_t width_between(const Layout *layout, uint32_t index, uint32_t end) {
    const Place *places = layout->places;
    return places[count_least(end, places[index].line_end)].column - places[index].column;
}

// The next word that has this rank or a lower one.
static uint32_t next_within(const Layout *layout, uint32_t index, uint32_t rank) {
    uint32_t next = index + 1;
    while (layout->words->items[next].rank > rank) next = layout->places[next].right;
    return next;
}

// The columns that a word takes at the start of a line, with all that cannot be parted from it.
static uint32_t least_width(const Layout *layout, uint32_t index) {
    uint32_t end = index + 1;
    while (end < layout->places[index].line_end && layout->words->items[end].rank == RANK_NEVER) end++;
    return width_between(layout, index, end) - layout->words->items[index].is_spaced;
}

// How many groups stand around the word's own.
static uint32_t level_of(const Layout *layout, uint32_t index) {
    const Word *words = layout->words->items;
    uint32_t level = 0;
    for (; words[index].rank != RANK_START && level < DEEPEST_INDENT; level++) {
        const Place *place = &layout->places[index];
        uint32_t outer = words[place->left].rank > words[place->right].rank ? place->left : place->right;
        bool is_outermost = words[outer].rank == RANK_START || words[outer].rank == RANK_NEVER;
        if (is_outermost) return level + (words[index].rank >= RANKS_PER_DEPTH);
        index = outer;
    }
    return level;
}

// `last_break` is the last word that a line was broken before for its length, or 0 if a fixed break has followed.
static bool breaks_before(const Layout *layout, uint32_t index, uint32_t column, uint32_t last_break) {
    const Word *words = layout->words->items;
    uint32_t rank = words[index].rank;
    if (rank == RANK_NEVER || rank == RANK_START) return false;
    if (rank == RANK_LAST_RESORT) {
        uint32_t width = least_width(layout, index);
        return width <= LINE_WIDTH && column + words[index].is_spaced + width > LINE_WIDTH;
    }
    const Place *place = &layout->places[index];
    if (rank % RANKS_PER_DEPTH != RANK_AFTER_COMMA)
        return last_break > place->left || column + width_between(layout, index, place->right) > LINE_WIDTH;
    uint32_t item = index - 1;
    while (item > 0 && words[item].rank > rank) item = layout->places[item].left;
    return last_break > item || column + width_between(layout, index, next_within(layout, index, rank)) > LINE_WIDTH;
}

// `code` is the word itself, or the one that a comment stands before. The indent gives way to a word that needs room.
static void start_line(Writer *writer, const Layout *layout, uint32_t index, uint32_t code) {
    uint32_t indent = INDENT_WIDTH * level_of(layout, code);
    uint32_t width = least_width(layout, index);
    if (width <= LINE_WIDTH && indent + width > LINE_WIDTH) indent = LINE_WIDTH - width;
    put(writer, text_of("\n"));
    for (uint32_t i = 0; i < indent; i++) put(writer, text_of(" "));
}

static void put_lines(Writer *writer, const Layout *layout) {
    const Words *words = layout->words;
    for (uint32_t i = 0, code = 0, last_break = 0; i < words->count; i++) {
        const Word *word = &words->items[i];
        while (code < i || words->items[code].is_comment) code++;
        if (i > 0 && (word->starts_line || breaks_before(layout, i, writer->column, last_break))) {
            start_line(writer, layout, i, code);
            last_break = word->starts_line ? 0 : i;
        } else if (i > 0 && word->is_spaced) {
            put(writer, text_of(" "));
        }
        put_word(writer, words, i);
    }
}

Text layout_of(const Words *words, Arena *arena) {
    Layout layout = {words, arena_allocate(arena, (words->count + 1) * sizeof(Place))};
    measure(&layout);
    find_groups(&layout);
    Writer measurer = {0};
    put_lines(&measurer, &layout);
    Writer writer = {.bytes = arena_allocate(arena, measurer.length + 1), .length = 1};
    put_lines(&writer, &layout);
    // A string that starts with a zero byte needs a space before it, or the source would be refused as UTF-16.
    writer.bytes[0] = ' ';
    Text spaced = {writer.bytes, writer.length};
    return text_from(spaced, !looks_like_utf16(text_from(spaced, 1)));
}
