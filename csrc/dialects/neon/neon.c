// Neon's grammar.
#include "dialects/neon/neon.h"
#include "data/container.h"
#include "operations/decimal.h"
#include "operations/logic.h"
#include "syntax/forms.h"
#include "syntax/names.h"
#include "syntax/strings.h"

enum { DISJUNCTION = 1, CONJUNCTION, MEMBERSHIP, TYPE_TEST, RELATION, SUM, PRODUCT, POWER, PREFIX, POSTFIX };

static bool admit_sampled(Run *run, const Input *input, Value *value) {
    return admit_variable(run, input, value) && table_check_sample(run, value);
}

static const Reading sampling_reading = {admit_sampled, .unchanged = KINDS_ANY};

static bool opens_call(const Parser *parser) { return parser_at(parser, "(") && !neon_ends_let(parser); }

// A host's variable may have a module's name, so string.find(x) is its method. With arguments that the method does not
// take, as in string.find(a, b), the module must have been meant.
static Node *parse_method_of_namesake(Parser *parser, Span module, Span member) {
    Node *receiver = node_variable(parser, module, &sampling_reading);
    Node *call = parse_builtin_call(parser, neon_methods, member, receiver, module.start);
    const Type *inputs = parser->options->declarations->inputs;
    if (call->form != FORM_FAULT || (inputs && type_member(inputs, parser_text(parser, module)))) return call;
    Node *unknown = node_unknown_call(parser, member, neon_string_module, false, module.start);
    for (Node *argument = receiver->next, *next = NULL; argument; argument = next) {
        next = argument->next;
        node_append(unknown, argument);
    }
    return node_close(parser, unknown, module.start);
}

// Parses math.name or string.name from its dot. NULL, having taken nothing, if a host variable is meant instead.
OUT_OF_LINE static Node *parse_module_member(Parser *parser, Span module) {
    bool is_math = text_equal(parser_text(parser, module), text_of("math"));
    if (!is_math && !text_equal(parser_text(parser, module), text_of("string"))) return NULL;
    Token member = lexer_peek(&parser->lexer);
    if (member.kind != TOKEN_NAME) return NULL;
    Text name = parser_text(parser, member.span);
    Lexer before = parser->lexer;
    parser_take(parser);
    Span whole = {module.start, parser_take(parser).end};
    if (is_math && text_equal(name, text_of("Pi"))) {
        Value pi;
        decimal_read(text_of("3.141592653589793238462643383279503"), &pi);
        return node_constant(parser, pi, whole);
    }
    if (opens_call(parser) && is_dotted_host_function(parser, module, member.span)) return parse_call(parser, whole);
    if (opens_call(parser)) {
        if (find_builtin(parser, neon_methods, name)) return parse_method_of_namesake(parser, module, member.span);
        return parse_builtin_call(parser, is_math ? neon_math_module : neon_string_module, member.span, NULL,
                                  module.start);
    }
    if (!parser->lexer.has_failed) parser->lexer = before;
    return NULL;
}

static Node *parse_name(Parser *parser) {
    Span name = parser_take(parser);
    if (opens_call(parser)) return parse_call(parser, name);
    Node *declared = name_map_get(&parser->names, parser_text(parser, name));
    if (declared) {
        Node *alias = node_alias(parser, declared, name);
        alias->is_hidden = false;
        return alias;
    }
    Node *member = parser_at(parser, ".") ? parse_module_member(parser, name) : NULL;
    if (member) return member;
    Node *input = node_variable(parser, name, &sampling_reading);
    neon_note_input(parser, input);
    return input;
}

static Node *parse_if(Parser *parser) {
    Span keyword = parser_take(parser);
    Node *choice = ladder_add_rung(parser, NULL, &neon.branches, keyword, parse_nested(parser, 0), keyword.start);
    parser_expect(parser, "THEN");
    node_append(choice, parse_nested(parser, 0));
    parser_expect(parser, "ELSE");
    node_append(choice, parse_nested(parser, 0));
    return choice;
}

// After IN, a comma inside round brackets is a list as SQL and Python write one.
static Node *parse_group_after_in(Parser *parser) {
    Node *node = parse_nested(parser, 0);
    if (parser_at(parser, ","))
        return parser_fail(parser, parser_token(parser)->span,
                           "an array is written in square brackets, as in x IN [1, 2]");
    return close_group(parser, node);
}

static Node *parse_brackets(Parser *parser) {
    bool follows_in = text_equal(parser_text(parser, parser->lexer.previous), text_of("IN"));
    uint32_t start = parser_take(parser).start;
    if (!parser_at(parser, "IF") && !parser_at(parser, "TRY"))
        return follows_in ? parse_group_after_in(parser) : parse_rest_of_group(parser);
    Node *node = parser_at(parser, "IF") ? parse_if(parser) : neon_parse_try(parser);
    parser_expect(parser, ")");
    return node_close(parser, node, start);
}

static Node *refuse_unbracketed(Parser *parser) {
    return parser_fail(parser, parser_token(parser)->span,
                       "IF and TRY stand directly inside their own brackets, as in (IF a THEN b ELSE c)");
}

static Node *parse_index(Parser *parser, Node *base) {
    if (!parser_at(parser, "FIRST") && !parser_at(parser, "LAST")) return parse_nested(parser, 0);
    Span at = parser_token(parser)->span;
    Node *index =
        parser_at(parser, "FIRST") ? node_constant(parser, value_integer(0), at) : node_apply(parser, &neon.last, at);
    if (index->form == FORM_APPLY) node_append(index, node_alias(parser, base, at));
    node_note_named(parser, index, ROLE_POSITION, at);
    parser_descend(parser);
    parser_take(parser);
    while (parser_token(parser)->symbol->unary_precedence && parser_token(parser)->symbol->precedence == SUM) {
        index = parse_binary(parser, index, at.start);
    }
    parser_ascend(parser);
    return index;
}

static Node *parse_subscripts(Parser *parser, Node *base, uint32_t start) {
    if (neon_ends_let(parser)) return NULL;
    do {
        Node *node = node_apply(parser, &neon.subscript, parser_take(parser));
        node_append(node, base);
        node_append(node, parse_index(parser, base));
        if (parser_accept(parser, "TO")) {
            node->op = &neon.slice;
            node_append(node, parse_index(parser, base));
        }
        base =
            node_close(parser, node_note(parser, node, node->op == &neon.slice ? ROLE_SLICE : ROLE_SUBSCRIPT), start);
    } while (parser_at(parser, ",") && base->op == &neon.subscript);
    parser_expect(parser, "]");
    return node_close(parser, base, start);
}

static Node *parse_member(Parser *parser, Node *base, uint32_t start) {
    const Operator *op = parser_token(parser)->symbol->binary;
    parser_take(parser);
    if (!parser_token(parser)->is_word) return parser_unexpected(parser, "the name of a field or a method");
    Span name = parser_take(parser);
    if (op == &neon.field && opens_call(parser)) return parse_builtin_call(parser, neon_methods, name, base, start);
    Node *node = node_note_named(parser, node_apply(parser, op, name), ROLE_MEMBER, name);
    node_append(node, base);
    node_append(node, node_hide(node_constant(parser, value_string(parser_text(parser, name)), name)));
    return node_close(parser, node, start);
}

static Node *tolerate_path(Node *step) {
    for (; step->form == FORM_APPLY && step->op->fast == FAST_FIELD; step = step->first) {
        step->traits |= IS_TOLERANT;
        const Node *opening = node_leftmost(step->last);
        if (opening->form == FORM_ALIAS && opening->is_hidden) opening->parent->traits |= IS_TOLERANT; // of LAST
    }
    return step;
}

static bool ascends(const Operator *last, const Operator *next, uint32_t links) {
    (void)links;
    return !((last->relation | next->relation) & GREATER);
}

static Node *parse_comparison(Parser *parser, Node *left, uint32_t start) {
    static const ChainRule ascending = {ascends, "comparisons chain only with <, <= and =; join any others with AND"};
    return parse_chain(parser, left, start, &ascending);
}

static Node *refuse_chain(Parser *parser) {
    return parser_fail(parser, parser_token(parser)->span,
                       "this cannot follow IN or ISA; put brackets around the test before it");
}

static Node *parse_type_test(Parser *parser, Node *left, uint32_t start) {
    Node *node = node_apply(parser, &neon.is_a, parser_take(parser));
    node_append(node, left);
    node_append(node, neon_parse_type(parser));
    if (parser_token(parser)->symbol->precedence >= TYPE_TEST) {
        if (!neon_ends_let(parser)) return refuse_chain(parser);
        parser_note_line(parser, ROLE_AFTER_BREAK);
    }
    return node_close(parser, node, start);
}

// After a LET's expression, a NOT with no IN opens the next expression.
OUT_OF_LINE static bool opens_membership(const Parser *parser) {
    const Operator *op = parser_token(parser)->symbol->binary;
    return op == &neon.in || (op == &neon.not_in && lexer_peek(&parser->lexer).symbol->binary == &neon.in);
}

static Node *parse_membership(Parser *parser, Node *left, uint32_t start) {
    if (!opens_membership(parser)) return NULL;
    const Operator *op = parser_token(parser)->symbol->binary;
    Span at = parser_take(parser);
    if (op == &neon.not_in) at.end = parser_take(parser).end;
    Node *node = parse_right_operand(parser, node_apply(parser, op, at), left, MEMBERSHIP, start);
    return opens_membership(parser) ? refuse_chain(parser) : node;
}

// clang-format off
#define SIGN(operator) .unary_precedence = PREFIX, .unary = &(operator), .prefix = neon_parse_prefix

static const Symbol symbols[] = {
    {"(",      .prefix = parse_brackets},
    {"\"",     .prefix = parse_string},
    {"@",      .prefix = neon_parse_raw_string, .part = SYMBOL_OPENS_STRING},
    {"{",      .prefix = neon_parse_dictionary},
    {"TRUE",   .prefix = parse_true},
    {"FALSE",  .prefix = parse_false},
    {"NIL",    .prefix = parse_null},
    {"IF",     .prefix = refuse_unbracketed},
    {"TRY",    .prefix = refuse_unbracketed},
    {"[",      POSTFIX,     .infix = parse_subscripts, .prefix = neon_parse_array},
    {".",      POSTFIX,     .binary = &neon.field,       .infix = parse_member, .part = SYMBOL_MEMBER},
    {"->",     POSTFIX,     .binary = &neon.dereference, .infix = parse_member, .part = SYMBOL_MEMBER},
    {"^",      POWER,       .binary = &neon.power},
    {"*",      PRODUCT,     .binary = &neon.multiply},
    {"×",      PRODUCT,     .binary = &neon.multiply},
    {"/",      PRODUCT,     .binary = &neon.divide},
    {"÷",      PRODUCT,     .binary = &neon.divide},
    {"∕",      PRODUCT,     .binary = &neon.divide},
    {"MOD",    PRODUCT,     .binary = &neon.modulo},
    {"INTDIV", PRODUCT,     .binary = &neon.divide_whole},
    {"+",      SUM,         .binary = &neon.add,      SIGN(neon.plus)},
    {"-",      SUM,         .binary = &neon.subtract, SIGN(neon.negate)},
    {"−",      SUM,         .binary = &neon.subtract, SIGN(neon.negate)},
    {"&",      SUM,         .binary = &neon.concatenate},
    {"=",      RELATION,    .binary = &neon.equal,    .infix = parse_comparison},
    {"<>",     RELATION,    .binary = &neon.unequal,  .infix = parse_comparison},
    {"≠",      RELATION,    .binary = &neon.unequal,  .infix = parse_comparison},
    {"<",      RELATION,    .binary = &neon.less,     .infix = parse_comparison},
    {"<=",     RELATION,    .binary = &neon.at_most,  .infix = parse_comparison},
    {"≤",      RELATION,    .binary = &neon.at_most,  .infix = parse_comparison},
    {">",      RELATION,    .binary = &neon.greater,  .infix = parse_comparison},
    {">=",     RELATION,    .binary = &neon.at_least, .infix = parse_comparison},
    {"≥",      RELATION,    .binary = &neon.at_least, .infix = parse_comparison},
    {"ISA",    TYPE_TEST,   .infix = parse_type_test},
    {"IN",     MEMBERSHIP,  .binary = &neon.in,     .infix = parse_membership},
    {"∈",      MEMBERSHIP,  .binary = &neon.in,     .infix = parse_membership},
    {"NOT",    MEMBERSHIP,  .binary = &neon.not_in, .infix = parse_membership, SIGN(strict_not)},
    {"¬",      MEMBERSHIP,  .binary = &neon.not_in, .infix = parse_membership, SIGN(strict_not)},
    {"AND",    CONJUNCTION, .binary = &strict_truth, .form = FORM_AND},
    {"∧",      CONJUNCTION, .binary = &strict_truth, .form = FORM_AND},
    {"OR",     DISJUNCTION, .binary = &strict_truth, .form = FORM_OR},
    {"∨",      DISJUNCTION, .binary = &strict_truth, .form = FORM_OR},
    MARK(")"), MARK("]"), MARK("}"), MARK(","), MARK(":"),
    {":=", .part = SYMBOL_ASSIGNS}, {"≔", .part = SYMBOL_ASSIGNS},
    {"FIRST", .part = SYMBOL_VALUE}, {"LAST", .part = SYMBOL_VALUE},
    CLAUSE("THEN"), CLAUSE("ELSE"), MARK("ELSIF"), CLAUSE("TO"), CLAUSE("STEP"),
    MARK("LET"), MARK("EXCEPTION"), CLAUSE("TRAP"), MARK("AS"), MARK("GIVES"), MARK("DO"),
    MARK("RAISE"), MARK("RETURN"), MARK("NEXT"), MARK("EXIT"), MARK("FOR"),
    END_OF_SYMBOLS,
};

const Dialect neon_dialect = {
    .name = "neon",
    .semantics = {
        .kinds = ANYTHING,
        .integers = NUMBER,
        .has_one_number_type = true,
        .integer_bits = 64,
        .null_name = "NIL",
        .constants = (const char *const[]){"TRUE", "FALSE", "NIL", NULL},
        .name_hints = neon_name_hints,
        .raise_mismatch = neon_raise_mismatch,
        .import_float = decimal_from_float,
        .import_digits = decimal_from_digits,
        .export_number = decimal_to_host,
    },
    .symbols = symbols,
    .line_comment = "--",
    .has_block_comments = true,
    .strings = {ESCAPES("\"\"" "\\\\" "b\b" "f\f" "n\n" "r\r" "t\t"), neon_read_escape, neon_parse_substitution},
    .spellings = {
        [MEANS_AND] = "AND", [MEANS_OR] = "OR", [MEANS_NOT] = "NOT", [MEANS_EQUAL] = "=", [MEANS_UNEQUAL] = "<>",
        [MEANS_AT_MOST] = "<=", [MEANS_AT_LEAST] = ">=", [MEANS_REMAINDER] = "MOD", [MEANS_POWER] = "^",
        [MEANS_JOIN] = "&", [MEANS_CHOICE] = "(IF condition THEN a ELSE b)", [MEANS_MEMBER] = "x IN [a, b]",
        [MEANS_LENGTH] = "the method text.length(), or array.size()",
    },
    .parse_source = neon_parse_source,
    .parse_number = neon_parse_number,
    .parse_name = parse_name,
    .tolerate_path = tolerate_path,
    .functions = neon_functions,
    .modules = neon_modules,
    .spell_call = neon_spell_call,
    .print = &neon.print,
    .condition = &strict_condition,
    .refuses = ERROR_TYPE | ERROR_NAME,
};
// clang-format on
