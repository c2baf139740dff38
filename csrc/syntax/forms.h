// Parse hooks for the forms that several dialects share.
#ifndef EXPR_SYNTAX_FORMS_H
#define EXPR_SYNTAX_FORMS_H

#include "base/number_text.h"
#include "syntax/parser.h"

// Keywords.
Node *parse_true(Parser *parser);
Node *parse_false(Parser *parser);
Node *parse_null(Parser *parser);

// An expression in round brackets; and the same once the first has been taken.
Node *parse_group(Parser *parser);
Node *parse_rest_of_group(Parser *parser);

// Takes the round bracket that closes such an expression, and returns the expression.
static inline Node *close_group(Parser *parser, Node *node) {
    parser_expect(parser, ")");
    node->is_bracketed = true;
    return node;
}

// An operator that groups to the right.
Node *parse_binary_rightward(Parser *parser, Node *left, uint32_t start);

// A % that gives the remainder. It warns of one that is written like a percentage.
Node *parse_remainder(Parser *parser, Node *left, uint32_t start);

// Comparisons in a row, as in a < b <= c, each operand evaluated once. `may_follow` says whether another link, `next`,
// may follow the chain so far; where it may not, `refusal` is the message.
typedef struct ChainRule {
    bool (*may_follow)(const Operator *last, const Operator *next, uint32_t links);
    const char *refusal;
} ChainRule;
Node *parse_chain(Parser *parser, Node *left, uint32_t start, const ChainRule *rule);

// A ladder of choices is flat to its author, so it is parsed in a loop. Each rung becomes the last operand of the one
// before it; `rung` is NULL for the first.
Node *ladder_add_rung(Parser *parser, Node *rung, const Operator *truth, Span at, Node *condition, uint32_t start);
// Gives the last rung its final operand, closes them all, and returns the first.
Node *ladder_close(Parser *parser, Node *rung, Node *otherwise);

// For a minus sign. Before digits it is part of the literal, because the smallest integer has no positive twin to
// negate.
Node *parse_minus_or_literal(Parser *parser, Node *(*parse_literal)(Parser *parser, bool negative));

// Ends a literal that started at the current token, and returns its span. A letter or digit may not touch it.
Span end_number(Parser *parser, size_t end);

// Ends an integer literal, which must fit the dialect's integers.
Node *end_integer(Parser *parser, Magnitude magnitude, bool negative);

// Ends a float literal, which must be finite.
Node *end_float(Parser *parser, size_t end, double real);

#endif
