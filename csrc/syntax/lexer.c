#include "syntax/lexer.h"

static const Symbol no_symbol = {.text = ""};

static inline size_t initial_of(char byte) { return ((unsigned char)byte | ('a' - 'A')) % INITIAL_COUNT; }

void lexicon_fill(Lexicon *lexicon, const Dialect *dialect) {
    memset(lexicon->first, 0, sizeof lexicon->first);
    uint8_t number = 0;
    for (const Symbol *symbol = dialect->symbols; symbol->text[0]; symbol++) {
        uint8_t *first = &lexicon->first[initial_of(symbol->text[0])];
        lexicon->next[++number] = *first;
        *first = number;
    }
}

char plain_form(int32_t code) {
    switch (code) {
    case 0x2013: // en dash
    case 0x2212: // minus sign
        return '-';
    case 0x2018:
    case 0x2019:
        return '\'';
    case 0x201C:
    case 0x201D:
        return '"';
    default:
        return '\0';
    }
}

void lexer_fail(Lexer *lexer, ErrorKind kind, Span span, const char *format, ...) {
    if (lexer->has_failed) return;
    Error error;
    va_list arguments;
    va_start(arguments, format);
    error_format(&error, kind, span, format, arguments);
    va_end(arguments);
    diagnose(lexer->diagnostics, kind, span, "%s", error.message);
    lexer->has_failed = true;
    lexer_advance(lexer);
}

void lexer_note_pasted(Lexer *lexer, size_t offset) {
    Character pasted = text_decode(lexer->source, offset);
    Span span = span_of(offset, offset + pasted.length);
    warn(lexer->diagnostics, ERROR_SYNTAX, span, "%.*s is a typographic character; type a plain %c",
         TEXT_ARGUMENTS(span_text(lexer->source, span)), plain_form(pasted.code));
}

static inline bool is_name_byte(char byte) { return is_ascii_letter(byte) || is_digit(byte) || byte == '_'; }

size_t name_end(Text source, size_t start) {
    if (is_digit(text_at(source, start))) return start;
    for (size_t end = start;;) {
        while (end < source.length && is_name_byte(source.bytes[end])) end++;
        if (is_ascii(text_at(source, end))) return end;
        Character character = text_decode(source, end);
        if (!is_letter(character.code)) return end;
        end += character.length;
    }
}

// Where `spelling` ends if it stands at `offset`, perhaps in typographic characters; otherwise 0.
static inline size_t match(Text source, size_t offset, const char *spelling) {
    for (; *spelling; spelling++) {
        if (offset == source.length) return 0;
        if (source.bytes[offset] == *spelling) {
            offset++;
            continue;
        }
        if (is_ascii(source.bytes[offset])) return 0;
        Character character = text_decode(source, offset);
        if (plain_form(character.code) != *spelling) return 0;
        offset += character.length;
    }
    return offset;
}

// Whether the dialect has a symbol of its own for the character at `offset`.
static bool is_own_character(const Lexer *lexer, size_t offset) {
    for (const Symbol *symbol = lexer->dialect->symbols; symbol->text[0]; symbol++) {
        if (text_starts_with(text_from(lexer->source, offset), text_of(symbol->text))) return true;
    }
    return false;
}

size_t lexer_comment_end(Lexer *lexer, size_t offset, bool *is_closed) {
    Text source = lexer->source;
    const Dialect *dialect = lexer->dialect;
    size_t end = dialect->line_comment ? match(source, offset, dialect->line_comment) : 0;
    if (end) {
        if (!is_ascii(source.bytes[offset])) {
            if (is_own_character(lexer, offset)) return offset;
            lexer_note_pasted(lexer, offset);
        }
        while (end < source.length && !is_line_end(source.bytes[end])) end++;
        return end;
    }
    if (!dialect->has_block_comments || !match(source, offset, "/*")) return offset;
    end = text_find(source, text_of("*/"), offset + 2);
    *is_closed = end != NOT_FOUND;
    return *is_closed ? end + 2 : source.length;
}

// Skips every kind of blank, and comments.
OUT_OF_LINE static size_t skip_blanks(Lexer *lexer, size_t offset) {
    while (offset < lexer->source.length) {
        bool is_closed = true;
        size_t end = lexer_comment_end(lexer, offset, &is_closed);
        if (!is_closed && !lexer->splitter)
            lexer_fail(lexer, ERROR_SYNTAX, span_of(offset, offset + 2),
                       "this comment is never closed; end it with */");
        if (end == offset) {
            Character character = text_decode(lexer->source, offset);
            if (!is_space(character.code)) break;
            end += character.length;
        }
        offset = end;
    }
    return offset;
}

static inline bool may_be_blank(const Dialect *dialect, char byte) {
    return byte <= ' ' || !is_ascii(byte) || byte == '/' || (dialect->line_comment && byte == dialect->line_comment[0]);
}

static inline void scan_word(Lexer *lexer, size_t start, size_t end) {
    const Dialect *dialect = lexer->dialect;
    if (dialect->name_suffix && text_at(lexer->source, end) == dialect->name_suffix) end++;
    lexer->token = (Token){TOKEN_NAME, true, span_of(start, end), &no_symbol};
    Text word = text_between(lexer->source, start, end);
    if (word.length > LONGEST_SYMBOL) return;
    for (size_t number = lexer->lexicon->first[initial_of(word.bytes[0])]; number;
         number = lexer->lexicon->next[number]) {
        const Symbol *symbol = &dialect->symbols[number - 1];
        if (symbol->text[word.length] || !symbol->text[word.length - 1]) continue;
        Text keyword = {symbol->text, word.length};
        if (dialect->keywords_ignore_case ? text_equal_ignoring_ascii_case(word, keyword)
                                          : text_equal_short(word, keyword)) {
            lexer->token.kind = TOKEN_SYMBOL;
            lexer->token.symbol = symbol;
            return;
        }
    }
}

// Takes the longest symbol that stands at `start` and begins with the byte `first`; false if there is none.
static ALWAYS_INLINE bool scan_punctuation(Lexer *lexer, size_t start, char first) {
    const Symbol *longest = NULL;
    size_t longest_end = 0;
    for (size_t number = lexer->lexicon->first[initial_of(first)]; number; number = lexer->lexicon->next[number]) {
        const Symbol *symbol = &lexer->dialect->symbols[number - 1];
        size_t end = symbol->text[0] == first ? match(lexer->source, start, symbol->text) : 0;
        if (end <= longest_end) continue;
        longest = symbol;
        longest_end = end;
    }
    if (longest) lexer->token = (Token){TOKEN_SYMBOL, false, span_of(start, longest_end), longest};
    return longest != NULL;
}

// For a character that is not ASCII, or that no symbol starts with.
OUT_OF_LINE static void scan_other(Lexer *lexer, size_t start) {
    Character character = text_decode(lexer->source, start);
    if (is_letter(character.code)) {
        scan_word(lexer, start, name_end(lexer->source, start));
    } else if (plain_form(character.code) && scan_punctuation(lexer, start, plain_form(character.code))) {
        lexer_note_pasted(lexer, start);
    } else {
        lexer->token = (Token){TOKEN_UNKNOWN, false, span_of(start, start + character.length), &no_symbol};
    }
}

void lexer_resume(Lexer *lexer, size_t end) {
    Text source = lexer->source;
    lexer->previous = span_of(lexer->token.span.start, end);
    size_t start = end + (text_at(source, end) == ' ');
    if (start < source.length && may_be_blank(lexer->dialect, source.bytes[start])) start = skip_blanks(lexer, start);
    if (start >= source.length || lexer->has_failed) {
        // The end is reported where the text stops, not after the blank lines that follow it.
        lexer->token = (Token){TOKEN_END, false, span_of(end, end), &no_symbol};
        return;
    }
    char first = source.bytes[start];
    if (is_digit(first)) {
        lexer->token = (Token){TOKEN_NUMBER, false, span_of(start, start + 1), &no_symbol};
    } else if (is_name_byte(first)) {
        scan_word(lexer, start, name_end(source, start));
    } else if (!scan_punctuation(lexer, start, first)) {
        scan_other(lexer, start);
    }
}

Token lexer_peek(const Lexer *lexer) {
    Diagnostics ignored = {0};
    Lexer scout = *lexer;
    scout.diagnostics = &ignored;
    lexer_advance(&scout);
    return scout.token;
}
