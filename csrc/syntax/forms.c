#include "syntax/forms.h"

#include <inttypes.h>
#include <math.h>

#include "operations/logic.h"
#include "operations/numbers.h"

Node *parse_true(Parser *parser) { return node_constant(parser, value_boolean(true), parser_take(parser)); }
Node *parse_false(Parser *parser) { return node_constant(parser, value_boolean(false), parser_take(parser)); }
Node *parse_null(Parser *parser) { return node_constant(parser, value_null(), parser_take(parser)); }

Node *parse_group(Parser *parser) {
    parser_take(parser);
    return parse_rest_of_group(parser);
}

Node *parse_rest_of_group(Parser *parser) { return close_group(parser, parse_nested(parser, 0)); }

Node *parse_binary_rightward(Parser *parser, Node *left, uint32_t start) {
    const Symbol *symbol = parser_token(parser)->symbol;
    Node *node = node_apply(parser, symbol->binary, parser_take(parser));
    node_append(node, left);
    node_append(node, parse_nested(parser, symbol->precedence - 1));
    return node_finish(parser, node, start);
}

// Only before a sign can a percentage parse, so the blanks tell: "15% + 5", "15% -5" and "15 % - 5" are percentages,
// while "7 % -2" and "7%-2" are remainders.
static bool looks_like_percentage(const Parser *parser) {
    Span percent = parser_token(parser)->span;
    Token next = lexer_peek(&parser->lexer);
    bool is_plus = token_is(&next, "+");
    if (!is_plus && !token_is(&next, "-")) return false;
    bool touches_left = parser->lexer.previous.end == percent.start;
    return is_space(text_at(parser->lexer.source, next.span.end)) ||
           (touches_left && (is_plus || next.span.start > percent.end));
}

Node *parse_remainder(Parser *parser, Node *left, uint32_t start) {
    Diagnostics *diagnostics = parser->lexer.diagnostics;
    if (diagnostics->wants_warnings && looks_like_percentage(parser)) {
        warn(diagnostics, ERROR_SYNTAX, parser_token(parser)->span,
             "%% gives a remainder, and the sign after it belongs to the divisor; for a percentage, write / 100");
    }
    return parse_binary(parser, left, start);
}

Node *parse_chain(Parser *parser, Node *left, uint32_t start, const ChainRule *rule) {
    const Token *token = parser_token(parser);
    int precedence = token->symbol->precedence;
    Node *link = parse_binary(parser, left, start);
    if (token->symbol->precedence != precedence) return link;

    Node *chain = node_note(parser, node_new(parser, FORM_AND, link->at), ROLE_CHAIN);
    chain->op = &strict_truth;
    node_append(chain, node_hide(link));
    while (token->symbol->precedence == precedence) {
        if (!rule->may_follow(link->op, token->symbol->binary, chain->count))
            return parser_fail(parser, token->span, rule->refusal);
        link = parse_binary(parser, node_alias(parser, link->last, link->last->span), link->last->span.start);
        node_append(chain, node_hide(link));
    }
    return node_close(parser, chain, start);
}

Node *ladder_add_rung(Parser *parser, Node *rung, const Operator *truth, Span at, Node *condition, uint32_t start) {
    Node *choice = node_new(parser, FORM_CHOICE, at);
    choice->op = truth;
    choice->span.start = start;
    node_append(choice, condition);
    if (rung) node_append(rung, choice);
    return choice;
}

Node *ladder_close(Parser *parser, Node *rung, Node *otherwise) {
    node_append(rung, otherwise);
    for (;; rung = rung->parent) {
        node_close(parser, rung, rung->span.start);
        if (!rung->parent) return rung;
    }
}

Node *parse_minus_or_literal(Parser *parser, Node *(*parse_literal)(Parser *parser, bool negative)) {
    if (lexer_peek(&parser->lexer).kind != TOKEN_NUMBER) return parse_unary(parser);
    uint32_t start = parser_take(parser).start;
    return node_close(parser, parse_literal(parser, true), start);
}

Span end_number(Parser *parser, size_t end) {
    Lexer *lexer = &parser->lexer;
    // The sign of an exponent may have been pasted.
    for (size_t i = lexer->token.span.start; lexer->diagnostics->wants_warnings && i < end; i++) {
        if (plain_form(text_decode(lexer->source, i).code)) lexer_note_pasted(lexer, i);
    }
    size_t junk = end;
    while (is_digit(text_at(lexer->source, junk))) junk++;
    junk = name_end(lexer->source, junk);
    Span span = span_of(lexer->token.span.start, junk);
    // A keyword may touch a number, as in "1And 2"; the lexer will find it.
    lexer_resume(lexer, end);
    if (junk > end && lexer->token.kind != TOKEN_SYMBOL) {
        lexer_fail(lexer, ERROR_SYNTAX, span, "%s is not a number",
                   phrase_quoted(parser_text(parser, span), '\'').text);
    }
    return span_of(span.start, end);
}

Node *end_integer(Parser *parser, Magnitude magnitude, bool negative) {
    int64_t largest = parser->options->largest_integer;
    int64_t integer = 0;
    // A splitter takes a minus sign as a token of its own, so any digits may have had one.
    if (!magnitude_to_integer(magnitude, negative || parser->lexer.splitter, largest, &integer)) {
        lexer_fail(&parser->lexer, ERROR_SYNTAX, span_of(parser_token(parser)->span.start, magnitude.end),
                   "this number does not fit in a %d-bit integer; the largest is %" PRId64 "%s", integer_bits(largest),
                   largest, advise_on_width(parser->options));
    }
    return node_constant(parser, value_integer(integer), end_number(parser, magnitude.end));
}

Node *end_float(Parser *parser, size_t end, double real) {
    if (!isfinite(real))
        return parser_fail(parser, span_of(parser_token(parser)->span.start, end), "this number is too large");
    return node_constant(parser, value_float(real), end_number(parser, end));
}
