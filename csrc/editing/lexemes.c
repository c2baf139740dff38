// The lexer finds the tokens and the dialect's hooks read the literals, just as when a source is parsed. In place of
// the grammar, which a broken source does not follow, there is only the question whether an operand has just ended.
#include "editing/editing.h"

#include "syntax/forms.h"
#include "syntax/strings.h"

typedef struct Literal {
    LexemeKind kind; // of its text outside the pieces that a hook splits off
    uint32_t first;  // the index of its first lexeme
} Literal;

typedef struct Scanner {
    Splitter splitter;
    Parser parser;
    Lexemes lexemes;
    uint32_t done; // where the last lexeme ends
    Literal literal;
    bool follows_operand;
    bool follows_member_mark;
} Scanner;

const char *lexeme_kind_name(LexemeKind kind) {
    static const char *const names[] = {
        [LEXEME_NUMBER] = "number",
        [LEXEME_STRING] = "string",
        [LEXEME_TAG] = "tag",
        [LEXEME_NAME] = "name",
        [LEXEME_KEYWORD] = "keyword",
        [LEXEME_OPERATOR] = "operator",
        [LEXEME_PUNCTUATION] = "punctuation",
        [LEXEME_COMMENT] = "comment",
        [LEXEME_TEXT] = "text",
        [LEXEME_ERROR] = "error",
    };
    return names[kind];
}

Text symbol_spelling(const Symbol *symbol) {
    Text text = text_of(symbol->text);
    return plain_form(text_decode(text, 0).code) == '-' ? text_of("-") : text;
}

static void add(Scanner *scanner, LexemeKind kind, Span span, uint8_t symbol) {
    if (span.end <= span.start) return;
    Lexemes *lexemes = &scanner->lexemes;
    lexemes->items = arena_make_room(scanner->parser.arena, lexemes->items, lexemes->count, sizeof(Lexeme));
    lexemes->items[lexemes->count++] =
        (Lexeme){span, (uint8_t)kind, symbol, scanner->follows_operand, .continues_literal = scanner->parser.depth > 0};
    scanner->done = span.end;
}

static void split(Splitter *splitter, LexemeKind kind, Span span) {
    Scanner *scanner = (Scanner *)splitter;
    add(scanner, scanner->literal.kind, span_of(scanner->done, span.start), 0);
    add(scanner, kind, span, 0);
}

// Adds those that the lexer has skipped on its way to the current token.
static void add_comments(Scanner *scanner) {
    Lexer *lexer = &scanner->parser.lexer;
    size_t token = lexer->token.kind == TOKEN_END ? lexer->source.length : lexer->token.span.start;
    for (size_t start = scanner->done, end = 0; start < token; start = end) {
        bool is_closed = true;
        end = lexer_comment_end(lexer, start, &is_closed);
        add(scanner, is_closed ? LEXEME_COMMENT : LEXEME_ERROR, span_of(start, end), 0);
        if (end == start) end += text_decode(lexer->source, start).length;
    }
}

// Goes on after a literal that a hook has refused. All that the hook has read is the error, so nothing is read twice.
static void recover(Scanner *scanner, Token first) {
    Lexer *lexer = &scanner->parser.lexer;
    Diagnostics *diagnostics = lexer->diagnostics;
    const uint32_t ends[] = {first.span.end, lexer->previous.end, diagnostics->problems[0].span.end};
    uint32_t end = scanner->done;
    for (size_t i = 0; i < COUNT_OF(ends); i++) end = ends[i] > end ? ends[i] : end;
    bool is_stray_operator = first.symbol->binary && end == first.span.end;
    add(scanner, is_stray_operator ? LEXEME_OPERATOR : LEXEME_ERROR, span_of(scanner->done, end), 0);
    diagnostics->count = 0;
    lexer->has_failed = false;
    lexer_resume(lexer, end);
}

static void add_literal(Scanner *scanner, LexemeKind kind, PrefixParser read) {
    Parser *parser = &scanner->parser;
    Token first = parser->lexer.token;
    Literal outer = scanner->literal;
    Arena before = *parser->arena;
    scanner->literal = (Literal){kind, scanner->lexemes.count};
    scanner->done = first.span.start;
    const Lexeme *items = scanner->lexemes.items;
    read(parser);
    if (parser->lexer.has_failed) {
        recover(scanner, first);
    } else {
        add(scanner, kind, span_of(scanner->done, parser->lexer.previous.end), 0);
    }
    // The hook's nodes are of no use.
    if (items == scanner->lexemes.items && before.chunk_count == parser->arena->chunk_count) *parser->arena = before;

    Lexeme *pieces = &scanner->lexemes.items[scanner->literal.first];
    uint32_t count = scanner->lexemes.count - scanner->literal.first;
    for (uint32_t i = 1; parser->depth == 0 && i < count; i++) pieces[i].continues_literal = true;
    pieces[0].opens_literal = pieces[count - 1].closes_literal = true;
    scanner->literal = outer;
}

// Reads the literal that the current token opens; false if it opens none.
static bool scan_literal(Scanner *scanner) {
    const Token *token = parser_token(&scanner->parser);
    const Symbol *symbol = token->symbol;
    PrefixParser parse_number = scanner->parser.lexer.dialect->parse_number;
    bool is_infix = symbol->precedence && scanner->follows_operand;
    if (token->kind == TOKEN_NUMBER || (symbol->prefix == parse_number && !is_infix)) {
        add_literal(scanner, LEXEME_NUMBER, parse_number);
    } else if (token_is(token, "\"")) {
        add_literal(scanner, LEXEME_STRING, parse_string);
    } else if (symbol->part == SYMBOL_OPENS_STRING || symbol->part == SYMBOL_OPENS_NAME) {
        add_literal(scanner, symbol->part == SYMBOL_OPENS_NAME ? LEXEME_NAME : LEXEME_STRING, symbol->prefix);
    } else if (symbol->part == SYMBOL_OPENS_TAG) {
        add_literal(scanner, LEXEME_NUMBER, symbol->prefix);
    } else {
        return false;
    }
    return true;
}

static LexemeKind kind_of(const Scanner *scanner, const Token *token) {
    const Symbol *symbol = token->symbol;
    if (token->kind == TOKEN_UNKNOWN) return LEXEME_ERROR;
    if (token->is_word) return token->kind == TOKEN_NAME || scanner->follows_member_mark ? LEXEME_NAME : LEXEME_KEYWORD;
    if (symbol_opens_brackets(symbol) || symbol->part == SYMBOL_MEMBER) return LEXEME_PUNCTUATION;
    bool is_operator =
        symbol->precedence || symbol->unary || symbol->part == SYMBOL_CLAUSE || symbol->part == SYMBOL_ASSIGNS;
    return is_operator ? LEXEME_OPERATOR : LEXEME_PUNCTUATION;
}

static bool ends_operand(const Symbol *symbol) {
    return symbol->prefix == parse_true || symbol->prefix == parse_false || symbol->prefix == parse_null ||
           symbol->part == SYMBOL_VALUE || symbol->part == SYMBOL_LAST_CLAUSE || symbol_closes_brackets(symbol);
}

// Returns the token's symbol, if it stands for one.
static const Symbol *scan_token(Scanner *scanner) {
    Lexer *lexer = &scanner->parser.lexer;
    const Symbol *symbol = NULL;
    if (!scan_literal(scanner)) {
        LexemeKind kind = kind_of(scanner, &lexer->token);
        if (kind != LEXEME_NAME && kind != LEXEME_ERROR) symbol = lexer->token.symbol;
        add(scanner, kind, lexer->token.span, symbol ? (uint8_t)(symbol - lexer->dialect->symbols + 1) : 0);
        lexer_advance(lexer);
    }
    scanner->follows_operand = !symbol || ends_operand(symbol);
    scanner->follows_member_mark = symbol && symbol->part == SYMBOL_MEMBER;
    add_comments(scanner);
    return symbol;
}

static void skim(Splitter *splitter) {
    Scanner *scanner = (Scanner *)splitter;
    const Token *token = parser_token(&scanner->parser);
    if (parser_descend(&scanner->parser)) {
        scanner->follows_operand = scanner->follows_member_mark = false;
        add_comments(scanner);
        for (uint32_t open = 0; token->kind != TOKEN_END;) {
            if (open == 0 && (token_is(token, ")") || token->symbol->text[0] == ':')) break;
            const Symbol *symbol = scan_token(scanner);
            if (symbol) open += (uint32_t)symbol_opens_brackets(symbol) - (open > 0 && symbol_closes_brackets(symbol));
        }
        // The blanks before the closing token are no part of the string.
        if (token->kind != TOKEN_END) scanner->done = token->span.start;
    }
    parser_ascend(&scanner->parser);
}

// From a template's "{{" to its "}}", or to the end if there is none.
static void scan_expression(Scanner *scanner, Span opening) {
    Lexer *lexer = &scanner->parser.lexer;
    scanner->follows_operand = scanner->follows_member_mark = false;
    lexer->token.span = opening;
    lexer_advance(lexer);
    add_comments(scanner);
    for (uint32_t braces = 0; lexer->token.kind != TOKEN_END;) {
        if (braces == 0 && template_is_at_closing(&scanner->parser)) {
            add(scanner, LEXEME_PUNCTUATION, span_of(lexer->token.span.start, lexer->token.span.start + 2), 0);
            return;
        }
        braces += (uint32_t)token_is(&lexer->token, "{") - (braces > 0 && token_is(&lexer->token, "}"));
        scan_token(scanner);
    }
    scanner->done = (uint32_t)lexer->source.length;
}

static void scan_template(Scanner *scanner, Text source) {
    scanner->literal.kind = LEXEME_TEXT;
    while (scanner->done < source.length) {
        Span value = template_find_value(source, scanner->done, scanner->parser.options);
        bool is_expression = text_at(source, value.start) == '{';
        split(&scanner->splitter, is_expression ? LEXEME_PUNCTUATION : LEXEME_TAG, value);
        if (is_expression) scan_expression(scanner, value);
    }
}

Lexemes lexemes_of(Text source, const Options *options, Arena *arena) {
    Lexicon lexicon;
    lexicon_fill(&lexicon, options->dialect);
    Diagnostics diagnostics = {arena, .wanted = EVERY_ERROR};
    Scanner scanner = {.splitter = {split, skim}};
    scanner.parser = (Parser){
        .lexer = {options->dialect, &lexicon, &diagnostics, source, .splitter = &scanner.splitter},
        .options = options,
        .arena = arena,
        .sees_tags = true,
    };
    if (options->is_template) {
        scan_template(&scanner, source);
    } else {
        lexer_resume(&scanner.parser.lexer, 0);
        add_comments(&scanner);
        while (parser_token(&scanner.parser)->kind != TOKEN_END) scan_token(&scanner);
    }
    return scanner.lexemes;
}
