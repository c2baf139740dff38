// Micromine field expressions: floats, text, Booleans and NIL, over the fields of a record.
#include "dialects/micromine/operators.h"
#include "dialects/micromine/values.h"
#include "operations/numbers.h"
#include "syntax/forms.h"
#include "syntax/names.h"
#include "syntax/strings.h"

enum { DISJUNCTION = 1, CONJUNCTION, RELATION, SUM, PRODUCT, SIGN, POWER, UNARY };

// A number that is too long is there all the same, so it must not pass for NIL.
static bool admit_or_nil(Run *run, const Input *field, Value *value) {
    Fit fit = admit_data(run, field->declared, value);
    if (fit == UNFIT_PRECISION) return fail_unfit(run, fit, input_noun(field).text, field->declared, value);
    if (fit != FITS) *value = value_null();
    return true;
}

static const Reading tolerant_reading = {admit_or_nil, .unchanged = KINDS_ANY, .tolerates_missing = true};

static bool is_literal(const Node *node) {
    if (node->form == FORM_APPLY && (node->op == &micromine.negate || node->op == &micromine.plus)) {
        return node_is_constant(node->first, KIND_FLOAT);
    }
    return node_is_constant(node, KIND_FLOAT | KIND_STRING);
}

static void apply_literal_rule(Parser *parser, Node *node) {
    if (node->form != FORM_APPLY) return;
    const Node *left = node_resolve(node->first);
    bool is_bare_variable = left->form == FORM_INPUT && parser->lexer.source.bytes[left->span.start] != '[';
    if (is_bare_variable && is_literal(node->last)) node->traits |= ADOPTS_LITERAL;
}

static Node *parse_number(Parser *parser) {
    double real = 0;
    size_t start = parser_token(parser)->span.start;
    size_t end = float_read(parser->lexer.source, start, &real);
    return end > start ? end_float(parser, end, real) : parser_unexpected(parser, "a value");
}

static Node *parse_field(Parser *parser) {
    Text source = parser->lexer.source;
    Span opening = parser_token(parser)->span;
    Span name = {opening.end, opening.end};
    while (name.end < source.length && source.bytes[name.end] != ']' && !is_line_end(source.bytes[name.end]))
        name.end++;
    lexer_reach(&parser->lexer, name.end + (text_at(source, name.end) == ']'));
    if (text_at(source, name.end) != ']')
        return parser_fail(parser, opening, "this field name is not closed on its line; end it with ]");
    if (name.end == name.start) return parser_fail(parser, opening, "a field's name is missing between these brackets");
    lexer_resume(&parser->lexer, name.end + 1);
    Node *node = node_variable(parser, name, &variable_reading);
    node->input->is_row_number = text_equal(span_text(source, name), text_of("#record"));
    node->span = node->at = parser->lexer.previous;
    return node;
}

static Node *parse_braced_constant(Parser *parser) {
    uint32_t start = parser_take(parser).start;
    const Token *token = parser_token(parser);
    PrefixParser prefix = token->symbol->prefix;
    Text name = parser_text(parser, token->span);
    Node *node = NULL;
    if (prefix == parse_true || prefix == parse_false || prefix == parse_null) {
        node = prefix(parser);
    } else if (text_equal_ignoring_ascii_case(name, text_of("pi"))) {
        node = node_constant(parser, value_float(PI), parser_take(parser));
    } else if (text_equal_ignoring_ascii_case(name, text_of("e"))) {
        node = node_constant(parser, value_float(EULER), parser_take(parser));
    } else {
        return parser_unexpected(parser, "TRUE, FALSE, ALWAYS, NIL, BLANK, Pi or e");
    }
    parser_expect(parser, "}");
    return node_close(parser, node, start);
}

// Turns the call IN(x, a, b) into x = a | x = b, with x evaluated once.
Node *micromine_parse_in(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_plain_call(parser, builtin, name);
    if (call->form == FORM_FAULT) return call;
    Node *subject = call->first;
    Node *any = node_hide(node_new(parser, FORM_OR, call->at));
    any->op = &micromine.logical_or;
    for (Node *candidate = subject->next, *next = NULL; candidate && !parser->lexer.has_failed; candidate = next) {
        next = candidate->next;
        Node *link = node_hide(node_apply(parser, &micromine.equal, call->at));
        node_append(link, node_alias(parser, subject, subject->span));
        node_append(link, candidate);
        apply_literal_rule(parser, link);
        node_append(any, link);
    }
    return node_bind(call, subject, any);
}

// A DEFINED inside this one has been seen to, and going through it again would take depth times length.
Node *micromine_parse_defined(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_plain_call(parser, builtin, name);
    for (Walk walk = walk_from(call); walk.node; walk_on(&walk)) {
        if (walk.node->form == FORM_INPUT) walk.node->input->reading = &tolerant_reading;
        walk.is_leaving |= walk.node != call && walk.node->form == FORM_APPLY && walk.node->op == &builtin->op;
    }
    return call;
}

// At a comma in brackets after if: whether they hold arguments, as in if(a, b, c), rather than a condition with a stray
// comma, as in if (x > 1,000) then.
COLD static bool holds_arguments(Parser *parser) {
    Lexer at_comma = parser->lexer;
    while (parser_accept(parser, ",")) parse_nested(parser, 0);
    bool is_condition = parser_accept(parser, ")") && parser_at(parser, "then");
    if (!parser->lexer.has_failed) parser->lexer = at_comma;
    return !is_condition;
}

static Node *parse_brackets(Parser *parser) {
    if (!text_equal_ignoring_ascii_case(parser_text(parser, parser->lexer.previous), text_of("if")))
        return parse_group(parser);
    parser_take(parser);
    Node *node = parse_nested(parser, 0);
    if (parser_at(parser, ",") && holds_arguments(parser)) {
        return parser_fail(parser, parser_token(parser)->span,
                           "'if' is not a function; write if condition then a else b endif");
    }
    return close_group(parser, node);
}

static Node *parse_if(Parser *parser) {
    Node *rung = NULL;
    do {
        Span keyword = parser_take(parser);
        rung = ladder_add_rung(parser, rung, &micromine.predicate, keyword, parse_nested(parser, 0), keyword.start);
        parser_expect(parser, "then");
        node_append(rung, parse_nested(parser, 0));
    } while (parser_at(parser, "elif") || parser_at(parser, "elsif") || parser_at(parser, "elseif"));
    parser_expect(parser, "else");
    Node *otherwise = parse_nested(parser, 0);
    if (!parser_accept(parser, "fi")) parser_expect(parser, "endif");
    return ladder_close(parser, rung, otherwise);
}

static bool makes_range_check(const Operator *last, const Operator *next, uint32_t links) {
    return links == 1 && last->fast == FAST_ORDER && next->fast == FAST_ORDER &&
           (last->relation & next->relation & UNEQUAL);
}

static Node *parse_comparison(Parser *parser, Node *left, uint32_t start) {
    static const ChainRule range_check = {
        makes_range_check,
        "a range check is two comparisons that point the same way, as in 1 < x <= 5; join any others with &"};
    return parse_chain(parser, left, start, &range_check);
}

static Node *parse_source(Parser *parser) {
    parser_accept(parser, "=");
    return parse_expression(parser, 0);
}

static Value whole_as_integer(const Value *number) { return value_float_or_integer(number->real); }

// clang-format off
static const Symbol symbols[] = {
    {"(",     .prefix = parse_brackets},
    {"[",     .prefix = parse_field, .part = SYMBOL_OPENS_NAME},
    {"{",     .prefix = parse_braced_constant},
    {"\"",    .prefix = parse_string},
    {".",     .prefix = parse_number},
    {"if",    .prefix = parse_if, .part = SYMBOL_FIRST_CLAUSE},
    {"TRUE",  .prefix = parse_true}, {"ALWAYS", .prefix = parse_true}, {"FALSE", .prefix = parse_false},
    {"NIL",   .prefix = parse_null}, {"BLANK",  .prefix = parse_null},
    {"#",     .unary_precedence = UNARY, .unary = &micromine.to_text},
    {"!",     .unary_precedence = UNARY, .unary = &micromine.logical_not},
    {"^",     POWER,       .binary = &micromine.power, .infix = parse_binary_rightward},
    {"*",     PRODUCT,     .binary = &micromine.multiply},
    {"/",     PRODUCT,     .binary = &micromine.divide},
    {"%",     PRODUCT,     .binary = &micromine.remainder},
    {"+",     SUM,         .binary = &micromine.add,      .unary_precedence = SIGN, .unary = &micromine.plus},
    {"-",     SUM,         .binary = &micromine.subtract, .unary_precedence = SIGN, .unary = &micromine.negate},
    {"=",     RELATION,    .binary = &micromine.equal,       .infix = parse_comparison},
    {"==",    RELATION,    .binary = &micromine.equivalent,  .infix = parse_comparison},
    {"!=",    RELATION,    .binary = &micromine.unequal,     .infix = parse_comparison},
    {"<",     RELATION,    .binary = &micromine.less,        .infix = parse_comparison},
    {"<=",    RELATION,    .binary = &micromine.at_most,     .infix = parse_comparison},
    {">",     RELATION,    .binary = &micromine.greater,     .infix = parse_comparison},
    {">=",    RELATION,    .binary = &micromine.at_least,    .infix = parse_comparison},
    {"&",     CONJUNCTION, .binary = &micromine.logical_and, .form = FORM_AND},
    {"|",     DISJUNCTION, .binary = &micromine.logical_or,  .form = FORM_OR},
    MARK(")"), MARK("}"), MARK(","),
    CLAUSE("then"), CLAUSE("elif"), CLAUSE("elsif"), CLAUSE("elseif"), CLAUSE("else"),
    {"endif", .part = SYMBOL_LAST_CLAUSE}, {"fi", .part = SYMBOL_LAST_CLAUSE},
    END_OF_SYMBOLS,
};

const Dialect micromine_dialect = {
    .name = "micromine",
    .semantics = {
        .kinds = MICROMINE_KINDS,
        .integers = KIND_FLOAT,
        .has_one_number_type = true,
        .integer_bits = 64,
        .not_finite_is_null = true,
        .unreadable_is_null = true,
        .null_name = "NIL",
        .export_number = whole_as_integer,
    },
    .symbols = symbols,
    .keywords_ignore_case = true,
    .functions_ignore_case = true,
    .spellings = {
        [MEANS_AND] = "&", [MEANS_OR] = "|", [MEANS_NOT] = "!", [MEANS_EQUAL] = "==", [MEANS_UNEQUAL] = "!=",
        [MEANS_AT_MOST] = "<=", [MEANS_AT_LEAST] = ">=", [MEANS_REMAINDER] = "%", [MEANS_POWER] = "^",
        [MEANS_JOIN] = "+", [MEANS_CHOICE] = "if condition then a else b endif", [MEANS_MEMBER] = "IN(x, a, b)",
    },
    .parse_source = parse_source,
    .parse_number = parse_number,
    .parse_name = parse_variable_or_call,
    .finish = apply_literal_rule,
    .functions = micromine_functions,
    .library_traits = NULL_SPREADS,
    .print = &micromine.print,
    .condition = &micromine.predicate,
};
// clang-format on
