// The formatter: a source as words, each with what may stand before it; and then the words in lines.
#include "editing/editing.h"

#include "syntax/mistakes.h"

// How readily a line breaks before a word: the lowest ranks break first. Between these, a rank is RANKS_PER_DEPTH for
// each bracket around the word, plus one of the ranks that follow.
#define RANK_START 0U // of the source, or of what follows a declaration
#define RANK_LAST_RESORT (UINT32_MAX - 1)
#define RANK_NEVER UINT32_MAX
enum { RANK_AFTER_COMMA = 1, RANK_CLAUSE, RANKS_PER_DEPTH = 512 }; // an operator has RANK_CLAUSE + its precedence

// One lexeme; or all those of one literal, or of one name whose blanks matter.
typedef struct Word {
    uint32_t first; // its first lexeme; it ends where the next word starts
    uint32_t rank;
    uint32_t forced_rank; // what `rank` becomes if a comment makes a line start here
    bool is_comment : 1;
    bool is_line_comment : 1;
    bool is_spaced : 1;   // from the word before, if that is on the same line
    bool starts_line : 1; // however short the line before is
    bool is_in_type : 1;  // and not its first word
    bool follows_type : 1;
    bool follows_declaration : 1;
} Word;

// After the last word stands one more, which has no lexemes, and starts a line.
typedef struct Words {
    Text source;
    const Dialect *dialect;
    Lexemes lexemes;
    Word *items;
    uint32_t count;
} Words;

static const Symbol no_symbol = {.text = ""};

// A word that is no comment, in the light of the parser's notes.
typedef struct View {
    LexemeKind kind;
    const Symbol *symbol;
    bool follows_operand;
} View;

static const Lexeme *first_lexeme(const Words *words, uint32_t index) {
    return &words->lexemes.items[words->items[index].first];
}

// The first word that starts at `offset` or after it.
static uint32_t word_from(const Words *words, uint32_t offset) {
    uint32_t low = 0;
    for (uint32_t high = words->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (first_lexeme(words, middle)->span.start < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void apply_note(Words *words, const Note *note) {
    if (note->role != ROLE_TYPE && note->role < ROLE_AFTER_DECLARATION) return;
    uint32_t index = word_from(words, note->name.start);
    // What is inside a string stays as it is.
    if (index == words->count || first_lexeme(words, index)->span.start != note->name.start) return;
    if (note->role != ROLE_TYPE) {
        words->items[index].starts_line = true;
        words->items[index].follows_declaration |= note->role == ROLE_AFTER_DECLARATION;
        return;
    }
    for (uint32_t end = word_from(words, note->name.end); ++index < end;) words->items[index].is_in_type = true;
    while (words->items[index].is_comment) index++;
    words->items[index].follows_type = true;
}

static View view_of(const Words *words, uint32_t index) {
    const Word *word = &words->items[index];
    const Lexeme *lexeme = first_lexeme(words, index);
    return (View){lexeme->kind, lexeme->symbol ? &words->dialect->symbols[lexeme->symbol - 1] : &no_symbol,
                  (lexeme->follows_operand || word->follows_type) && !word->follows_declaration};
}

static bool is_dash(View view) { return view.symbol->unary && symbol_spelling(view.symbol).bytes[0] == '-'; }

static bool is_mark(View view, char mark) { return view.kind == LEXEME_PUNCTUATION && view.symbol->text[0] == mark; }

// `opens_source` is about the left one, which is then a prefix even if it is no unary operator.
static bool is_spaced(View left, View right, bool opens_source) {
    // A dot that touched a number would be its decimal point.
    if (right.symbol->part == SYMBOL_MEMBER) return left.kind == LEXEME_NUMBER;
    if (left.symbol->part == SYMBOL_MEMBER || symbol_opens_brackets(left.symbol)) return false;
    if (symbol_closes_brackets(right.symbol) || is_mark(right, ',') || is_mark(right, ':')) return false;
    if (symbol_opens_brackets(right.symbol) && right.follows_operand) return false;
    bool is_prefix = left.kind == LEXEME_OPERATOR && !left.follows_operand && (left.symbol->unary || opens_source);
    // Two dashes could open a comment.
    return !is_prefix || (is_dash(left) && is_dash(right));
}

static uint32_t rank_between(View left, View right, uint32_t depth, bool has_space) {
    const Symbol *symbol = right.symbol;
    uint32_t base = depth * RANKS_PER_DEPTH;
    if (symbol_closes_brackets(symbol) || is_mark(right, ',')) return RANK_NEVER;
    if (is_mark(left, ',')) return base + RANK_AFTER_COMMA;
    // A clause that is no keyword completes the loosest operator.
    if (symbol->part == SYMBOL_CLAUSE || symbol->part == SYMBOL_LAST_CLAUSE)
        return base + RANK_CLAUSE + (right.kind != LEXEME_KEYWORD);
    if (symbol->part == SYMBOL_MEMBER)
        return symbol_closes_brackets(left.symbol) ? base + RANK_CLAUSE + symbol->precedence : RANK_NEVER;
    if (symbol_opens_brackets(left.symbol)) return RANK_LAST_RESORT;
    if (!has_space) return RANK_NEVER;
    if (symbol->precedence && right.follows_operand) return base + RANK_CLAUSE + symbol->precedence;
    return left.symbol->precedence || left.symbol->unary ? RANK_NEVER : RANK_LAST_RESORT;
}

// Where a line would not break by choice, the word still needs a rank to be indented by: one that is just tighter than
// what it belongs to. In `a AND -- why`, `(b OR c)`, the bracket thus stands one level inside the AND, and OR two.
static uint32_t forced_rank_between(View left, View right, uint32_t depth) {
    uint32_t base = depth * RANKS_PER_DEPTH;
    if (symbol_opens_brackets(left.symbol) || symbol_closes_brackets(right.symbol) || is_mark(right, ','))
        return base + RANK_AFTER_COMMA;
    if (right.follows_operand) return base + RANK_CLAUSE + right.symbol->precedence;
    return base + RANK_CLAUSE + (left.follows_operand ? left.symbol->precedence : left.symbol->unary_precedence) + 1;
}

// A declaration counts as a bracket, so that its further lines are indented.
static void space_code(Words *words) {
    uint32_t body = words->count;
    while (body > 0 && !words->items[body].follows_declaration) body--;
    uint32_t depth = 0;
    View left = {.symbol = NULL};
    for (uint32_t i = 0, seen = 0; i < words->count; i++) {
        Word *word = &words->items[i];
        if (word->is_comment) continue;
        View right = view_of(words, i);
        if (left.symbol && !word->follows_declaration) {
            uint32_t around = depth + (i < body);
            word->is_spaced = !word->is_in_type && is_spaced(left, right, seen == 1);
            word->rank = word->is_in_type ? RANK_NEVER : rank_between(left, right, around, word->is_spaced);
            word->forced_rank = word->rank < RANK_LAST_RESORT ? word->rank : forced_rank_between(left, right, around);
        }
        depth += symbol_opens_brackets(right.symbol) || right.symbol->part == SYMBOL_FIRST_CLAUSE;
        depth -= symbol_closes_brackets(right.symbol) || right.symbol->part == SYMBOL_LAST_CLAUSE;
        left = right;
        seen++;
    }
}

static bool started_line(const Words *words, uint32_t index) {
    if (index == 0 || index == words->count) return true;
    const Lexeme *lexeme = first_lexeme(words, index);
    for (uint32_t offset = lexeme[-1].span.end; offset < lexeme->span.start; offset++) {
        if (is_line_end(words->source.bytes[offset])) return true;
    }
    return false;
}

// A comment stays on the line of the word before it, or else first on its own. No break is added next to one that is
// first, because a second pass would take that for the author's.
static void space_comment(Words *words, uint32_t index) {
    Word *comment = &words->items[index];
    Word *next = comment + 1;
    const Lexeme *lexeme = first_lexeme(words, index);
    bool is_first = started_line(words, index);
    comment->is_line_comment = words->source.bytes[lexeme->span.start] != '/';
    comment->starts_line = is_first;
    comment->rank = RANK_NEVER;
    comment->is_spaced = is_first || comment->is_line_comment || !lexeme[-1].symbol ||
                         !symbol_opens_brackets(&words->dialect->symbols[lexeme[-1].symbol - 1]);
    next->starts_line |= comment->is_line_comment || (is_first && started_line(words, index + 1));
    if (index + 1 == words->count || next->is_comment) return;
    View view = view_of(words, index + 1);
    next->is_spaced = !symbol_closes_brackets(view.symbol) && !is_mark(view, ',');
    if (is_first && !next->starts_line && next->rank != RANK_START) next->rank = RANK_NEVER;
}

// A comment that starts a line is indented as the code after it would be.
static void rank_line_starts(Words *words) {
    uint32_t rank = RANK_START;
    for (uint32_t i = words->count; i-- > 0;) {
        Word *word = &words->items[i];
        if (!word->is_comment) rank = word->forced_rank;
        if (word->starts_line) word->rank = rank;
    }
}

// Makes each name whose blanks matter one word, which is written as a literal is. The notes are in source order.
static void join_spaced_names(Lexemes *lexemes, const Notes *notes) {
    for (uint32_t i = 0, next = 0; i < notes->count; i++) {
        Span name = notes->items[i].name;
        if (notes->items[i].role != ROLE_SPACED_NAME) continue;
        for (; next < lexemes->count && lexemes->items[next].span.start < name.end; next++)
            lexemes->items[next].continues_literal |= lexemes->items[next].span.start > name.start;
    }
}

static Words words_of(Text source, const Notes *notes, const Options *options, Arena *arena) {
    Words words = {source, options->dialect, .lexemes = lexemes_of(source, options, arena)};
    join_spaced_names(&words.lexemes, notes);
    words.items = arena_allocate(arena, (words.lexemes.count + 1) * sizeof(Word));
    for (uint32_t i = 0; i < words.lexemes.count; i++) {
        const Lexeme *lexeme = &words.lexemes.items[i];
        if (!lexeme->continues_literal)
            words.items[words.count++] = (Word){i, RANK_START, .is_comment = lexeme->kind == LEXEME_COMMENT};
    }
    words.items[words.count] = (Word){words.lexemes.count, RANK_START, .starts_line = true};
    for (uint32_t i = 0; i < notes->count; i++) apply_note(&words, &notes->items[i]);
    space_code(&words);
    for (uint32_t i = 0; i < words.count; i++) {
        if (words.items[i].is_comment) space_comment(&words, i);
    }
    rank_line_starts(&words);
    return words;
}

// ---- Lines
//
// A word's group runs between the nearest words of lower rank on its two sides. Where a group does not fit on its line,
// the line breaks before each of its loosest words. After a comma it breaks only if the next item needs that.
//
//     a = 1 & b = 2 | c = 3     the group of & is "a = 1 & b = 2", and that of | is the whole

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
        if (words[outer].rank == RANK_START) return level + (words[index].rank >= RANKS_PER_DEPTH);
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

// The indent gives way to a word that needs room.
static void start_line(Writer *writer, const Layout *layout, uint32_t index) {
    uint32_t indent = INDENT_WIDTH * level_of(layout, index);
    uint32_t width = least_width(layout, index);
    if (width <= LINE_WIDTH && indent + width > LINE_WIDTH) indent = LINE_WIDTH - width;
    put(writer, text_of("\n"));
    for (uint32_t i = 0; i < indent; i++) put(writer, text_of(" "));
}

static void put_lines(Writer *writer, const Layout *layout) {
    const Words *words = layout->words;
    for (uint32_t i = 0, last_break = 0; i < words->count; i++) {
        const Word *word = &words->items[i];
        if (i > 0 && (word->starts_line || breaks_before(layout, i, writer->column, last_break))) {
            start_line(writer, layout, i);
            last_break = word->starts_line ? 0 : i;
        } else if (i > 0 && word->is_spaced) {
            put(writer, text_of(" "));
        }
        put_word(writer, words, i);
    }
}

static Text layout_of(const Words *words, Arena *arena) {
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

Text format_source(Text source, const Notes *notes, const Options *options, Arena *arena) {
    Words words = words_of(source, notes, options, arena);
    return layout_of(&words, arena);
}
