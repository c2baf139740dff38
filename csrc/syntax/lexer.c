#include "syntax/lexer.h"

static const Symbol no_symbol = {.text = ""};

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

size_t name_end(Text source, size_t start) {
    size_t end = start;
    while (end < source.length) {
        char byte = source.bytes[end];
        if (is_ascii_letter(byte) || byte == '_' || (is_digit(byte) && end > start)) {
            end++;
            continue;
        }
        if (is_ascii(byte)) break;
        Character character = text_decode(source, end);
        if (!is_letter(character.code)) break;
        end += character.length;
    }
    return end;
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

// Where the comment at `offset` ends; `offset` if there is none.
static size_t comment_end(Lexer *lexer, size_t offset) {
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
    if (end != NOT_FOUND) return end + 2;
    lexer_fail(lexer, ERROR_SYNTAX, span_of(offset, offset + 2), "this comment is never closed; end it with */");
    return source.length;
}

static size_t skip_blanks(Lexer *lexer, size_t offset) {
    Text source = lexer->source;
    while (offset < source.length) {
        char byte = source.bytes[offset];
        size_t end = offset + 1;
        if (byte != ' ') {
            if (is_ascii_letter(byte) || is_digit(byte)) break;
            end = comment_end(lexer, offset);
        }
        if (end == offset) {
            if (byte > ' ' && is_ascii(byte)) break;
            Character character = text_decode(source, offset);
            if (!is_space(character.code)) break;
            end += character.length;
        }
        offset = end;
    }
    return offset;
}

static void scan_word(Lexer *lexer, size_t start, size_t end) {
    const Dialect *dialect = lexer->dialect;
    if (dialect->name_suffix && text_at(lexer->source, end) == dialect->name_suffix) end++;
    lexer->token = (Token){TOKEN_NAME, true, span_of(start, end), &no_symbol};
    Text word = text_between(lexer->source, start, end);
    if (word.length > LONGEST_SYMBOL) return;
    for (const Symbol *symbol = dialect->symbols; symbol->text[0]; symbol++) {
        if (((symbol->text[0] ^ word.bytes[0]) & ~('a' - 'A')) || symbol->text[word.length]) continue;
        Text keyword = {symbol->text, word.length};
        if (dialect->keywords_ignore_case ? text_equal_ignoring_ascii_case(word, keyword) : text_equal(word, keyword)) {
            lexer->token.kind = TOKEN_SYMBOL;
            lexer->token.symbol = symbol;
            return;
        }
    }
}

// Takes the longest symbol that stands at `start` and begins with the byte `first`.
static void scan_punctuation(Lexer *lexer, size_t start, char first) {
    Token *token = &lexer->token;
    for (const Symbol *symbol = lexer->dialect->symbols; symbol->text[0]; symbol++) {
        if (symbol->text[0] != first) continue;
        size_t end = match(lexer->source, start, symbol->text);
        if (end > token->span.end || (end && token->kind == TOKEN_UNKNOWN)) {
            *token = (Token){TOKEN_SYMBOL, false, span_of(start, end), symbol};
        }
    }
}

static void scan(Lexer *lexer, size_t start) {
    char first = lexer->source.bytes[start];
    size_t end = name_end(lexer->source, start);
    if (end > start) {
        scan_word(lexer, start, end);
        return;
    }
    Character character = is_ascii(first) ? (Character){first, 1} : text_decode(lexer->source, start);
    lexer->token = (Token){is_digit(first) ? TOKEN_NUMBER : TOKEN_UNKNOWN, false,
                           span_of(start, start + character.length), &no_symbol};
    if (is_digit(first)) return;
    scan_punctuation(lexer, start, first);
    if (lexer->token.kind == TOKEN_UNKNOWN && plain_form(character.code)) {
        scan_punctuation(lexer, start, plain_form(character.code));
        if (lexer->token.kind == TOKEN_SYMBOL) lexer_note_pasted(lexer, start);
    }
}

void lexer_resume(Lexer *lexer, size_t end) {
    lexer->previous = span_of(lexer->token.span.start, end);
    size_t start = lexer->has_failed ? lexer->source.length : skip_blanks(lexer, end);
    if (start < lexer->source.length) {
        scan(lexer, start);
    } else {
        // The end is reported where the text stops, not after the blank lines that follow it.
        lexer->token = (Token){TOKEN_END, false, span_of(end, end), &no_symbol};
    }
}

Token lexer_peek(const Lexer *lexer) {
    Diagnostics ignored = {0};
    Lexer scout = *lexer;
    scout.diagnostics = &ignored;
    lexer_advance(&scout);
    return scout.token;
}
