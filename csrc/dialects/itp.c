// ITP/Server script expressions: three types, no conversions, and an operator that rewrites file names.
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "syntax/forms.h"
#include "syntax/names.h"
#include "syntax/strings.h"

enum { DISJUNCTION = 1, CONJUNCTION, EQUALITY, ORDER, SUM, PRODUCT, NEGATION, FILE_NAME };

enum { KEEPS_FOLDER = 1, KEEPS_EXTENSION = 2 };

// The offset of the last of two bytes in `text`, or NOT_FOUND.
static size_t find_last(Text text, char one, char other) {
    size_t offset = text.length;
    while (offset > 0 && text.bytes[offset - 1] != one && text.bytes[offset - 1] != other) offset--;
    return offset - 1;
}

static size_t find_last_slash(Text text) { return find_last(text, '\\', '/'); }

// The slash that goes after a folder, if it needs one: the kind that it uses, or else the kind that the file used.
static Text slash_after(Text folder, Text file) {
    size_t own = find_last_slash(folder);
    size_t old = find_last_slash(file);
    if (folder.length > 0 ? own == folder.length - 1 : old == NOT_FOUND) return text_of("");
    if (own != NOT_FOUND) return text_between(folder, own, own + 1);
    return old == NOT_FOUND || text_at(folder, 1) == ':' ? text_of("\\") : text_between(file, old, old + 1);
}

static bool rewrite_file_name(Call *call) {
    Text file = call->operands[0].text;
    if (!run_charge_decoding(call->run, file.length + call->operands[1].text.length)) return false;
    size_t slash = find_last_slash(file);
    Text name = text_from(file, slash + 1);
    size_t dot = find_last(name, '.', '.');
    Text stem = dot == NOT_FOUND ? name : text_between(name, 0, dot);

    Text folder = call->traits & KEEPS_FOLDER ? text_between(file, 0, slash + 1) : call->operands[1].text;
    Text extension =
        call->traits & KEEPS_EXTENSION ? text_from(name, stem.length + (dot != NOT_FOUND)) : call->operands[2].text;
    bool needs_dot = extension.length > 0 || dot != NOT_FOUND;
    const Text pieces[] = {folder, slash_after(folder, file), stem, {".", needs_dot}, extension};
    call->result = value_empty_string();
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        if (!string_append(call->run, &call->result, pieces[i])) return false;
    }
    return true;
}

// clang-format off
static const Operator add = {
    ROWS(ON_INTEGERS(integer_add), {{KIND_STRING}, KIND_STRING, .run = string_concatenate}),
    .fast = FAST_ADD,
};
static const Operator subtract  = {ROWS(ON_INTEGERS(integer_subtract)), .fast = FAST_SUBTRACT};
static const Operator multiply  = {ROWS(ON_INTEGERS(integer_multiply)), .fast = FAST_MULTIPLY};
static const Operator divide    = {.rows = ROWS(ON_INTEGERS(integer_divide))};
static const Operator modulo    = {.rows = ROWS(ON_INTEGERS(integer_remainder))};
static const Operator negate    = {.rows = ROWS(ON_INTEGERS(integer_negate))};
static const Operator equal     = COMPARISON(strict_equality, EQUAL, AS_EQUALITY);
static const Operator unequal   = COMPARISON(strict_equality, UNEQUAL, AS_EQUALITY);
static const Operator less      = COMPARISON(strict_order, LESS, AS_ORDER);
static const Operator at_most   = COMPARISON(strict_order, AT_MOST, AS_ORDER);
static const Operator greater   = COMPARISON(strict_order, GREATER, AS_ORDER);
static const Operator at_least  = COMPARISON(strict_order, AT_LEAST, AS_ORDER);
static const Operator file_name = {
    ROWS({{KIND_STRING}, KIND_STRING, .run = rewrite_file_name}),
    .complaint = "a file name, its folder and its extension must be strings, not %*",
};
static const Operator print = {ROWS({{KINDS_ANY}, KIND_STRING, .run = print_scalar}), .variant = BOOLEANS_CAPITALISED};
// clang-format on

static Node *parse_integer(Parser *parser, bool negative) {
    Text source = parser->lexer.source;
    size_t start = parser_token(parser)->span.start;
    bool is_hex = source.bytes[start] == '0' && ascii_lower(text_at(source, start + 1)) == 'x' &&
                  digit_value(text_at(source, start + 2)) < 16;
    return end_integer(parser, is_hex ? magnitude_read(source, start + 2, 16) : magnitude_read(source, start, 10),
                       negative);
}

static Node *parse_number(Parser *parser) { return parse_integer(parser, false); }

static Node *parse_minus(Parser *parser) { return parse_minus_or_literal(parser, parse_integer); }

static void parse_file_part(Parser *parser, Node *node, const char *ending, Traits if_left_out) {
    if (parser_at(parser, ending)) {
        node->traits |= if_left_out;
        node_append(node, node_hide(node_constant(parser, value_empty_string(), node->at)));
    } else {
        node_append(node, parse_nested(parser, 0));
    }
    parser_expect(parser, ending);
}

static Node *parse_file_name(Parser *parser, Node *file, uint32_t start) {
    Node *node = node_apply(parser, &file_name, parser_take(parser));
    node_append(node, file);
    parse_file_part(parser, node, ",", KEEPS_FOLDER);
    parse_file_part(parser, node, "]", KEEPS_EXTENSION);
    return node_close(parser, node, start);
}

// clang-format off
static const Symbol symbols[] = {
    {"(",     .prefix = parse_group},
    {"\"",    .prefix = parse_string},
    {"True",  .prefix = parse_true},
    {"False", .prefix = parse_false},
    {"[",     FILE_NAME,   .infix = parse_file_name},
    {"Not",   .unary_precedence = NEGATION, .unary = &strict_not},
    {"*",     PRODUCT,     .binary = &multiply},
    {"/",     PRODUCT,     .binary = &divide},
    {"%",     PRODUCT,     .binary = &modulo, .infix = parse_remainder},
    {"+",     SUM,         .binary = &add},
    {"-",     SUM,         .binary = &subtract, .unary_precedence = NEGATION, .unary = &negate, .prefix = parse_minus},
    {"<",     ORDER,       .binary = &less},
    {"<=",    ORDER,       .binary = &at_most},
    {">",     ORDER,       .binary = &greater},
    {">=",    ORDER,       .binary = &at_least},
    {"=",     EQUALITY,    .binary = &equal},
    {"<>",    EQUALITY,    .binary = &unequal},
    {"And",   CONJUNCTION, .binary = &strict_truth, .form = FORM_AND},
    {"Or",    DISJUNCTION, .binary = &strict_truth, .form = FORM_OR},
    MARK(")"), MARK("]"), MARK(","),
    END_OF_SYMBOLS,
};

const Dialect itp_dialect = {
    .name = "itp",
    .semantics = {.kinds = KIND_BOOLEAN | KIND_INTEGER | KIND_STRING, .integers = KIND_INTEGER, .integer_bits = 32},
    .symbols = symbols,
    .keywords_ignore_case = true,
    .line_comment = "#",
    .has_block_comments = true,
    .spellings = {
        [MEANS_AND] = "And, or + to join text", [MEANS_OR] = "Or", [MEANS_NOT] = "Not", [MEANS_EQUAL] = "=",
        [MEANS_UNEQUAL] = "<>", [MEANS_AT_MOST] = "<=", [MEANS_AT_LEAST] = ">=", [MEANS_REMAINDER] = "%",
        [MEANS_JOIN] = "+",
    },
    .parse_number = parse_number,
    .parse_name = parse_variable_or_call,
    .print = &print,
    .condition = &strict_condition,
    .refuses = ERROR_TYPE,
};
// clang-format on
