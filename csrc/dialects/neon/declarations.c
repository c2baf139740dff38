// The forms that give names: LET, EXCEPTION, and TRY with its traps.
#include "dialects/neon/neon.h"
#include "syntax/forms.h"

#define NO_LET UINT32_MAX

// The parser's `state`. Nothing but a line's end marks the end of a LET, so in "LET a := f \n (1)" the bracket must not
// be taken for a call, while inside another bracket it still is one. The depth tells the two apart.
typedef struct Scope {
    NameMap exceptions;
    NameMap inputs;     // for warnings: where each input that has been read so far was last named
    uint32_t let_depth; // the parser's depth while it is in a LET's expression and in no bracket; otherwise NO_LET
} Scope;

static Scope *scope_of(const Parser *parser) { return parser->state; }

bool neon_ends_let(const Parser *parser) {
    if (parser->depth != scope_of(parser)->let_depth) return false;
    for (size_t i = parser->lexer.previous.end; i < parser_token(parser)->span.start; i++) {
        if (is_line_end(parser->lexer.source.bytes[i])) return true;
    }
    return false;
}

// A prefix operator nests, but is no bracket: a LET can still end inside its operand.
Node *neon_parse_prefix(Parser *parser) {
    Scope *scope = scope_of(parser);
    bool is_in_let = scope->let_depth == parser->depth;
    scope->let_depth += is_in_let;
    Node *node = parse_unary(parser);
    scope->let_depth -= is_in_let;
    return node;
}

static Span parse_plain_name(Parser *parser, const char *wanted) {
    return parser_token(parser)->kind == TOKEN_NAME ? parser_take(parser) : parser_unexpected(parser, wanted)->span;
}

// The kinds of the type that the current token names.
static Kinds kinds_named(Parser *parser) {
    static const char *const names[] = {"Boolean", "Number", "String", "Object", "Array", "Dictionary"};
    static const Kinds kinds[] = {KIND_BOOLEAN, NUMBER, KIND_STRING, ANYTHING, KIND_ARRAY, KIND_DICTIONARY};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (text_equal(parser_text(parser, parser_token(parser)->span), text_of(names[i]))) return kinds[i];
    }
    parser_unexpected(parser, "a type: Boolean, Number, String, Object, Array<T> or Dictionary<T>");
    return ANYTHING;
}

Node *neon_parse_type(Parser *parser) {
    Span span = parser_token(parser)->span;
    Kinds *levels = NULL;
    uint32_t count = 0;
    for (;;) {
        levels = arena_make_room(parser->arena, levels, count, sizeof *levels);
        Kinds kinds = levels[count++] = kinds_named(parser);
        parser_take(parser);
        if (kinds != KIND_ARRAY && kinds != KIND_DICTIONARY) break;
        parser_expect(parser, "<");
        parser_descend(parser);
    }
    for (uint32_t level = 1; level < count; level++) {
        parser_expect(parser, ">");
        parser_ascend(parser);
    }
    span.end = parser->lexer.previous.end;
    Node *type = node_constant(parser, neon_written_type(parser->arena, levels, count), span);
    return node_hide(node_note_named(parser, type, ROLE_TYPE, span));
}

static Span parse_exception_name(Parser *parser) {
    Span span = parse_plain_name(parser, "the name of an exception");
    while (parser_at(parser, ".") && parser_token(parser)->span.start == span.end &&
           name_end(parser->lexer.source, span.end + 1) > span.end + 1) {
        parser_take(parser);
        span.end = parser_take(parser).end;
    }
    return span;
}

static void declare_exception(Parser *parser, Span name) {
    *name_map_place(&scope_of(parser)->exceptions, parser->arena, parser_text(parser, name)) = parser;
}

COLD static void refuse_exception(Parser *parser, Span name) {
    Speller speller = speller_for(parser_text(parser, name));
    if (diagnostics_allow_hint(parser->lexer.diagnostics)) {
        speller_offer(&speller, text_of(CONVERSION_EXCEPTION));
        speller_offer(&speller, text_of(SUBSCRIPT_EXCEPTION));
        name_map_offer_names(&scope_of(parser)->exceptions, &speller);
        name_map_offer_names(&parser->options->declarations->exceptions, &speller);
    }
    Phrase hint = speller_hint(&speller);
    diagnose(parser->lexer.diagnostics, ERROR_NAME, name, "there is no exception %s%s",
             phrase_quoted(speller.wanted, '\'').text, hint.text[0] ? hint.text : "; declare it with EXCEPTION");
}

// A hidden constant that holds the name.
static Node *parse_known_exception(Parser *parser) {
    Span span = parse_exception_name(parser);
    Text name = parser_text(parser, span);
    bool is_known = text_equal(name, text_of(CONVERSION_EXCEPTION)) || text_equal(name, text_of(SUBSCRIPT_EXCEPTION)) ||
                    name_map_get(&scope_of(parser)->exceptions, name) ||
                    name_map_get(&parser->options->declarations->exceptions, name);
    if (!is_known && !parser->lexer.has_failed) refuse_exception(parser, span);
    return node_hide(node_note_named(parser, node_constant(parser, value_string(name), span), ROLE_EXCEPTION, span));
}

static bool accept_assignment(Parser *parser) { return parser_accept(parser, ":=") || parser_accept(parser, "≔"); }

// Parses what stands between a LET's name and its value. Returns the type, or NULL if none is written.
static Node *parse_declared_type(Parser *parser) {
    if (accept_assignment(parser)) return NULL;
    if (!parser_accept(parser, ":")) return parser_unexpected(parser, "':=', or ':' and a type");
    Node *type = neon_parse_type(parser);
    if (!accept_assignment(parser)) parser_expect(parser, ":=");
    return type;
}

void neon_note_input(Parser *parser, Node *input) {
    if (parser->lexer.diagnostics->wants_warnings)
        *name_map_place(&scope_of(parser)->inputs, parser->arena, input_name(input->input)) = input;
}

// In "LET a := b  LET b := 2", the first b is an input. One that is declared, or that its namesake's value reads, as
// in "LET b := b * 2", is meant to be.
static void warn_of_early_use(Parser *parser, Span name) {
    Text text = parser_text(parser, name);
    const Node *use = name_map_get(&scope_of(parser)->inputs, text);
    const Type *declared = parser->options->declarations->inputs;
    if (!use || use->at.start > name.start || (declared && type_member(declared, text))) return;
    warn(parser->lexer.diagnostics, ERROR_NAME, use->at,
         "%s is read as an input here, as its LET comes later; move that LET up", phrase_quoted(text, '\'').text);
}

// A FORM_BIND that still lacks its body. `name` is set to where its name stands.
static Node *parse_let(Parser *parser, Span *name) {
    Node *let = node_new(parser, FORM_BIND, parser_take(parser));
    *name = parse_plain_name(parser, "a name");
    Node *type = parse_declared_type(parser);
    Node *value = node_hide(node_apply(parser, &neon.declare, type ? type->span : *name));
    node_note_named(parser, let, ROLE_LET, *name);
    if (type) {
        // The type is written before the value, so the node around the value stands in for it.
        node_note_named(parser, value, ROLE_TYPE, type->span);
        node_note(parser, type, ROLE_NONE);
    }
    node_append(value, parse_expression(parser, 0));
    if (type) node_append(value, type);
    node_append(let, value);
    if (parser_name(parser, *name, value) && !parser->lexer.has_failed) {
        diagnose(parser->lexer.diagnostics, ERROR_NAME, *name, "%s is declared twice",
                 phrase_quoted(parser_text(parser, *name), '\'').text);
    }
    return let;
}

// Makes `let` the body of the LET before it, if there is one.
static Node *chain_let(Node *previous, Node *let) {
    if (previous) node_append(previous, node_hide(let));
    return let;
}

static Node *parse_leaving_statement(Parser *parser) {
    Span at = parser_token(parser)->span;
    Node *node = NULL;
    if (parser_accept(parser, "RETURN")) {
        node = node_new(parser, FORM_RETURN, at);
        node_append(node, parse_nested(parser, 0));
    } else if (parser_accept(parser, "RAISE")) {
        node = node_apply(parser, &neon.raise, at);
        node_append(node, parse_known_exception(parser));
    } else if (parser_at(parser, "NEXT") || parser_at(parser, "EXIT")) {
        node = node_apply(parser, parser_at(parser, "NEXT") ? &neon.next_for : &neon.exit_for, at);
        parser_take(parser);
        parser_expect(parser, "FOR");
        at.end = parser->lexer.previous.end;
    } else {
        return parser_unexpected(parser, "LET, RAISE, RETURN, NEXT FOR or EXIT FOR");
    }
    return node_close(parser, node_note_named(parser, node, ROLE_STATEMENT, at), at.start);
}

// What follows DO: any LETs, whose names last only as long as the block, and then a statement that leaves.
static Node *parse_block(Parser *parser) {
    Node *innermost = NULL;
    Span *names = NULL;
    uint32_t count = 0;
    for (; parser_at(parser, "LET"); parser_note_line(parser, ROLE_AFTER_BREAK)) {
        names = arena_make_room(parser->arena, names, count, sizeof *names);
        parser_descend(parser);
        innermost = chain_let(innermost, parse_let(parser, &names[count++]));
        parser_ascend(parser);
    }
    Node *statement = parse_leaving_statement(parser);
    while (count > 0) parser_name(parser, names[--count], NULL);
    return innermost ? ladder_close(parser, innermost, statement) : statement;
}

static Node *parse_trap(Parser *parser) {
    Node *trap = node_hide(node_new(parser, FORM_TRAP, parser->lexer.previous));
    Node *caught = parse_known_exception(parser);
    caught->form = FORM_CAUGHT;
    node_append(trap, caught);
    Span name = parser_accept(parser, "AS") ? parse_plain_name(parser, "a name") : span_of(0, 0);
    node_note_named(parser, trap, ROLE_TRAP, caught->span);
    node_note_named(parser, caught, name.end ? ROLE_LOCAL : ROLE_NONE, name);
    Node *hidden_meaning = parser_name(parser, name, caught);
    if (parser_accept(parser, "GIVES")) {
        node_append(trap, parse_nested(parser, 0));
    } else {
        node_append(trap, parser_accept(parser, "DO") ? parse_block(parser) : parser_unexpected(parser, "GIVES or DO"));
    }
    parser_name(parser, name, hidden_meaning);
    return node_close(parser, trap, trap->span.start);
}

Node *neon_parse_try(Parser *parser) {
    Node *node = node_new(parser, FORM_TRY, parser_take(parser));
    node->op = &neon.branches;
    node_append(node, parse_nested(parser, 0));
    parser_expect(parser, "TRAP");
    do {
        node_append(node, parse_trap(parser));
    } while (parser_accept(parser, "TRAP"));
    return node;
}

// FUNCTION is not reserved, but no input can have a name after it.
static bool opens_function(const Parser *parser) {
    return text_equal(parser_text(parser, parser_token(parser)->span), text_of("FUNCTION")) &&
           lexer_peek(&parser->lexer).kind == TOKEN_NAME;
}

Node *neon_parse_source(Parser *parser) {
    Scope *scope = parser->state = arena_copy(parser->arena, &(Scope){.let_depth = NO_LET}, sizeof(Scope));
    Node *innermost = NULL;
    for (; parser_at(parser, "LET") || parser_at(parser, "EXCEPTION");
         parser_note_line(parser, ROLE_AFTER_DECLARATION)) {
        if (parser_accept(parser, "EXCEPTION")) {
            declare_exception(parser, parse_exception_name(parser));
            continue;
        }
        Span name;
        scope->let_depth = parser->depth;
        innermost = chain_let(innermost, parse_let(parser, &name));
        scope->let_depth = NO_LET;
        warn_of_early_use(parser, name);
    }
    if (opens_function(parser)) {
        parser_fail(parser, parser_token(parser)->span,
                    "a source cannot define a function; name a value with LET, or have the host pass the function in "
                    "the option 'functions'");
    }
    Node *body = parse_expression(parser, 0);
    return innermost ? ladder_close(parser, innermost, body) : body;
}
