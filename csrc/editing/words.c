#include "editing/words.h"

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
            word->is_spaced = !word->is_in_type && is_spaced(left, right, seen == 1);
            word->rank = word->is_in_type ? RANK_NEVER : rank_between(left, right, depth + (i < body), word->is_spaced);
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

// Makes each name whose blanks matter one word, which is written as a literal is. The notes are in source order.
static void join_spaced_names(Lexemes *lexemes, const Notes *notes) {
    for (uint32_t i = 0, next = 0; i < notes->count; i++) {
        Span name = notes->items[i].name;
        if (notes->items[i].role != ROLE_SPACED_NAME) continue;
        for (; next < lexemes->count && lexemes->items[next].span.start < name.end; next++)
            lexemes->items[next].continues_literal |= lexemes->items[next].span.start > name.start;
    }
}

Words words_of(Text source, const Notes *notes, const Options *options, Arena *arena) {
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
    return words;
}
