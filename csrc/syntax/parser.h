// The Pratt parser, and the tools that a dialect's hooks build their forms with.
//
// The first error ends the tokens. From then on every function here still returns a node, which nobody will look at.
#ifndef EXPR_SYNTAX_PARSER_H
#define EXPR_SYNTAX_PARSER_H

#include "syntax/diagnostics.h"
#include "syntax/lexer.h"

typedef struct Parser {
    Lexer lexer;
    const Options *options;
    Arena *arena;
    uint32_t node_count;
    uint32_t depth;
    bool sees_tags;
    bool calls_builtins;
    NameMap names; // the nodes that the source has given names to
    void *state;   // the dialect's own
} Parser;

typedef enum SourceKind {
    SOURCE_WRITTEN,
    SOURCE_PASTED, // an expression that has had its tags pasted in: any that it holds now are plain text
} SourceKind;

// False, with the error, if the source is longer than limits.source.
bool source_is_within_limit(Text source, const Options *options, Error *error);

// Parses a whole source into the diagnostics' arena. The tree's root is NULL if that fails.
Tree parse(Text source, SourceKind kind, const Options *options, Diagnostics *diagnostics);

// Parses an expression whose operators all bind tighter than `precedence`.
Node *parse_expression(Parser *parser, int precedence);

// The same, one level of nesting further in.
Node *parse_nested(Parser *parser, int precedence);

// Counts one level of nesting, opened by the previous token; false if that is one too many. Undo it either way.
bool parser_descend(Parser *parser);
static inline void parser_ascend(Parser *parser) { parser->depth--; }

static inline const Token *parser_token(const Parser *parser) { return &parser->lexer.token; }
static inline Text parser_text(const Parser *parser, Span span) { return span_text(parser->lexer.source, span); }
static inline bool parser_at(const Parser *parser, const char *symbol) {
    return token_is(parser_token(parser), symbol);
}

// Moves past the current token and returns its span.
static inline Span parser_take(Parser *parser) {
    Span span = parser->lexer.token.span;
    lexer_advance(&parser->lexer);
    return span;
}

// Moves past the current token if it is `symbol`.
bool parser_accept(Parser *parser, const char *symbol);

// The same, but any other token is an error.
void parser_expect(Parser *parser, const char *symbol);

// Fails with "expected `wanted`, found ...", or with a better guess at the cause.
COLD Node *parser_unexpected(Parser *parser, const char *wanted);

// Fails with a syntax error whose message is already whole.
COLD Node *parser_fail(Parser *parser, Span span, const char *message);

// New nodes. Each spans `at` until node_close widens it. They are inline so that a value is built in its place.
static inline Node *node_new(Parser *parser, Form form, Span at) {
    Node *node = memset(arena_allocate(parser->arena, sizeof *node), 0, offsetof(Node, value));
    node->form = (uint8_t)form;
    node->span = at;
    node->at = at;
    node->id = parser->node_count++;
    return node;
}

static inline Node *node_constant(Parser *parser, Value value, Span at) {
    Node *node = node_new(parser, FORM_CONSTANT, at);
    value_copy(&node->value, &value);
    return node;
}

// Its input is the caller's to fill in.
static inline Node *node_input(Parser *parser, Span at) {
    Node *node = node_new(parser, FORM_INPUT, at);
    node->input = arena_allocate(parser->arena, sizeof(Input));
    return node;
}

static inline Node *node_apply(Parser *parser, const Operator *op, Span at) {
    Node *node = node_new(parser, FORM_APPLY, at);
    node->op = op;
    return node;
}

Node *node_alias(Parser *parser, Node *target, Span at); // hidden
COLD PRINTF_LIKE(4) Node *node_fault(Parser *parser, ErrorKind kind, Span at, const char *format, ...);

// Makes a node a FORM_FAULT, which keeps its operands.
COLD PRINTF_LIKE(4) void node_refuse(Parser *parser, Node *node, ErrorKind kind, const char *format, ...);

// Gives `name` a new meaning, or none, and returns the old one.
Node *parser_name(Parser *parser, Span name, Node *meaning);

static inline Node *node_hide(Node *node) {
    node->is_hidden = true;
    return node;
}

static inline bool parser_takes_notes(const Parser *parser) { return UNLIKELY(parser->lexer.diagnostics->notes); }

COLD void parser_add_note(Parser *parser, Note note);

// Notes what the author wrote, where the node's form does not tell or the node is hidden. Returns the node.
static inline Node *node_note_named(Parser *parser, Node *node, Role role, Span name) {
    if (parser_takes_notes(parser)) parser_add_note(parser, (Note){role, node->id, name});
    return node;
}

static inline Node *node_note(Parser *parser, Node *node, Role role) {
    return node_note_named(parser, node, role, span_of(0, 0));
}

// Hides a node that the author did write, but that an explanation leaves out.
static inline Node *node_hide_written(Parser *parser, Node *node) {
    return node_hide(node_note(parser, node, ROLE_WRITTEN));
}

// Notes that the current token must stay first on its line.
static inline void parser_note_line(Parser *parser, Role role) {
    if (parser_takes_notes(parser)) parser_add_note(parser, (Note){role, .name = parser->lexer.token.span});
}

// Makes the node span from `start` to the end of the previous token.
static inline Node *node_close(const Parser *parser, Node *node, uint32_t start) {
    node->span = (Span){start, parser->lexer.previous.end};
    return node;
}

// Closes the node and shows it to the dialect's `finish` hook.
Node *node_finish(Parser *parser, Node *node, uint32_t start);

// Completes a binary operator's node, once the operator has been taken.
Node *parse_right_operand(Parser *parser, Node *node, Node *left, int precedence, uint32_t start);

// Each parses the current token as an ordinary operator, for a hook to build on.
Node *parse_unary(Parser *parser);
Node *parse_binary(Parser *parser, Node *left, uint32_t start);

#endif
