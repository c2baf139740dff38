#include "syntax/parser.h"

#include <inttypes.h>

#include "syntax/mistakes.h"
#include "syntax/names.h"
#include "syntax/strings.h"

Node *node_alias(Parser *parser, Node *target, Span at) {
    target->is_named = true;
    Node *node = node_new(parser, FORM_ALIAS, at);
    node->target = node_resolve(target);
    return node_hide(node);
}

static void make_fault(Parser *parser, Node *node, ErrorKind kind, const char *format, va_list arguments) {
    Error error;
    error_format(&error, kind, node->at, format, arguments);
    node->form = FORM_FAULT;
    node->fault.kind = kind;
    node->fault.message = arena_copy(parser->arena, error.message, strlen(error.message) + 1);
}

Node *node_fault(Parser *parser, ErrorKind kind, Span at, const char *format, ...) {
    Node *node = node_new(parser, FORM_FAULT, at);
    va_list arguments;
    va_start(arguments, format);
    make_fault(parser, node, kind, format, arguments);
    va_end(arguments);
    return node;
}

void node_refuse(Parser *parser, Node *node, ErrorKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    make_fault(parser, node, kind, format, arguments);
    va_end(arguments);
}

Node *parser_name(Parser *parser, Span name, Node *meaning) {
    void **place = name_map_place(&parser->names, parser->arena, parser_text(parser, name));
    Node *old = *place;
    *place = meaning;
    return old;
}

void parser_add_note(Parser *parser, Note note) {
    Notes *notes = parser->lexer.diagnostics->notes;
    notes->items = arena_make_room(parser->arena, notes->items, notes->count, sizeof note);
    notes->items[notes->count++] = note;
}

Node *node_finish(Parser *parser, Node *node, uint32_t start) {
    node_close(parser, node, start);
    if (parser->lexer.dialect->finish && !parser->lexer.has_failed) parser->lexer.dialect->finish(parser, node);
    return node;
}

bool parser_accept(Parser *parser, const char *symbol) {
    if (!parser_at(parser, symbol)) return false;
    lexer_advance(&parser->lexer);
    return true;
}

COLD static void fail_expecting(Parser *parser, const char *symbol) {
    parser_unexpected(parser, phrase_format("'%s'", symbol).text);
}

void parser_expect(Parser *parser, const char *symbol) {
    if (!parser_accept(parser, symbol)) fail_expecting(parser, symbol);
}

Node *parser_fail(Parser *parser, Span span, const char *message) {
    lexer_fail(&parser->lexer, ERROR_SYNTAX, span, "%s", message);
    return node_constant(parser, value_null(), span);
}

Node *parser_unexpected(Parser *parser, const char *wanted) {
    const Token *token = parser_token(parser);
    Error error;
    // Looking for the cause takes too long for a splitter, which goes on to any number of errors.
    if (!parser->lexer.has_failed &&
        (parser->lexer.splitter || !(find_near_miss(&parser->lexer, &error) || find_infix_call(parser, &error)))) {
        Span span = token->span;
        while (token->kind == TOKEN_NUMBER && is_digit(text_at(parser->lexer.source, span.end))) span.end++;
        Phrase found = token->kind == TOKEN_END ? (Phrase){"the end of the source"}
                       : token_is(token, "\"")  ? (Phrase){"a string"}
                                                : phrase_quoted(parser_text(parser, span), '\'');
        error_set(&error, ERROR_SYNTAX, span, "expected %s, found %s", wanted, found.text);
    }
    return parser->lexer.has_failed ? parser_fail(parser, token->span, "")
                                    : parser_fail(parser, error.span, error.message);
}

bool parser_descend(Parser *parser) {
    uint32_t limit = parser->options->limits.depth;
    if (++parser->depth <= limit) return true;
    lexer_fail(&parser->lexer, ERROR_LIMIT, parser->lexer.previous,
               "the source is nested more than %" PRIu32 " deep (limits.depth)", limit);
    return false;
}

Node *parse_nested(Parser *parser, int precedence) {
    parser_descend(parser);
    Node *node = parse_expression(parser, precedence);
    parser_ascend(parser);
    return node;
}

Node *parse_unary(Parser *parser) {
    const Symbol *symbol = parser_token(parser)->symbol;
    Node *node = node_apply(parser, symbol->unary, parser_take(parser));
    node_append(node, parse_nested(parser, symbol->unary_precedence));
    return node_close(parser, node, node->at.start);
}

Node *parse_right_operand(Parser *parser, Node *node, Node *left, int precedence, uint32_t start) {
    node->precedence = (uint8_t)precedence;
    node_append(node, left);
    node_append(node, parse_expression(parser, precedence));
    return node_finish(parser, node, start);
}

static inline Node *take_binary(Parser *parser) {
    const Symbol *symbol = parser_token(parser)->symbol;
    Node *node = node_new(parser, symbol->form, parser_take(parser));
    node->op = symbol->binary;
    node->precedence = symbol->precedence;
    return node;
}

Node *parse_binary(Parser *parser, Node *left, uint32_t start) {
    Node *node = take_binary(parser);
    return parse_right_operand(parser, node, left, node->precedence, start);
}

static Node *parse_operand(Parser *parser) {
    const Token *token = parser_token(parser);
    if (token->kind == TOKEN_NAME) return parser->lexer.dialect->parse_name(parser);
    if (token->kind == TOKEN_NUMBER) return parser->lexer.dialect->parse_number(parser);
    if (token->symbol->prefix) return token->symbol->prefix(parser);
    return token->symbol->unary ? parse_unary(parser) : parser_unexpected(parser, "a value");
}

// An ordinary operator waits for its right operand in a list, not on the C stack: each level of nesting could otherwise
// take a frame for each level of precedence. The list is linked by `parent`, tightest first.
Node *parse_expression(Parser *parser, int precedence) {
    const Token *token = parser_token(parser);
    uint32_t start = token->span.start;
    Node *operand = parse_operand(parser);
    for (Node *waiting = NULL, *node = NULL;;) {
        bool binds = token->symbol->precedence > (waiting ? waiting->precedence : precedence);
        if (binds && !token->symbol->infix) {
            node = take_binary(parser);
            node_append(node, operand);
            node->span.start = start;
            node->parent = waiting;
            waiting = node;
            start = token->span.start;
            operand = parse_operand(parser);
        } else if (binds && (node = token->symbol->infix(parser, operand, start))) {
            operand = node;
        } else if (waiting) {
            node = waiting;
            waiting = node->parent;
            node->parent = NULL;
            node_append(node, operand);
            start = node->span.start;
            operand = node_finish(parser, node, start);
        } else {
            return operand;
        }
    }
}

static Node *parse_whole_expression(Parser *parser) {
    Lexer *lexer = &parser->lexer;
    if (looks_like_utf16(lexer->source))
        return parser_fail(parser, span_of(0, 1), "the source is UTF-16; save it as UTF-8");
    lexer_resume(lexer, 0);
    Node *root = lexer->dialect->parse_source ? lexer->dialect->parse_source(parser) : parse_expression(parser, 0);
    if (lexer->token.kind != TOKEN_END) parser_unexpected(parser, "an operator");
    return root;
}

bool source_is_within_limit(Text source, const Options *options, Error *error) {
    return source.length <= options->limits.source ||
           error_set(error, ERROR_LIMIT, span_of(0, 0), "the source is longer than %" PRIu32 " bytes (limits.source)",
                     options->limits.source);
}

// Its error is kept out of the frame that all nesting stands on.
OUT_OF_LINE static bool admit_source(Parser *parser) {
    Error error;
    if (source_is_within_limit(parser->lexer.source, parser->options, &error)) return true;
    lexer_fail(&parser->lexer, error.kind, error.span, "%s", error.message);
    return false;
}

Tree parse(Text source, SourceKind kind, const Options *options, Diagnostics *diagnostics) {
    Lexicon lexicon;
    lexicon_fill(&lexicon, options->dialect);
    Parser parser = {
        .lexer = {.dialect = options->dialect, .lexicon = &lexicon, .diagnostics = diagnostics, .source = source},
        .options = options,
        .arena = diagnostics->arena,
        .sees_tags = kind != SOURCE_PASTED,
    };
    if (!admit_source(&parser)) return (Tree){.source = source};
    Node *root = NULL;
    if (options->is_template) {
        root = parse_template(&parser);
    } else {
        if (options->pastes_tags && parser.sees_tags) root = parse_tags_to_paste(&parser);
        if (!root) root = parse_whole_expression(&parser);
    }
    if (options->names && !parser.lexer.has_failed) resolve_names(&parser, root);
    return (Tree){source, parser.lexer.has_failed ? NULL : root, parser.node_count, parser.calls_builtins,
                  parser.names};
}
