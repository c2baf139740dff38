// Gambas's grammar and constants.
#include "dialects/gambas/gambas.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "syntax/forms.h"
#include "syntax/names.h"
#include "syntax/strings.h"

// What follows "gb.". Many are for parts of Gambas that are left out, but a rule may still be handed their values.
// clang-format off
static const struct { const char *name, *text; } text_constants[] = {
    {"NewLine", "\n"}, {"Cr", "\r"}, {"Lf", "\n"}, {"CrLf", "\r\n"}, {"Tab", "\t"},
};
static const struct { const char *name; int number; } number_constants[] = {
    // Modes of comparing
    {"Binary", 0}, {"IgnoreCase", IGNORE_CASE}, {"Language", BY_LANGUAGE}, {"Like", BY_PATTERN}, {"Match", 5},
    {"Natural", NATURAL_ORDER}, {"Ascent", 0}, {"Descent", 16},
    // Formats
    {"Standard", FORMAT_STANDARD}, {"GeneralNumber", FORMAT_GENERAL}, {"ShortNumber", FORMAT_SHORT},
    {"Fixed", FORMAT_FIXED}, {"Percent", FORMAT_PERCENT}, {"Scientific", FORMAT_SCIENTIFIC},
    {"Currency", FORMAT_CURRENCY}, {"International", FORMAT_INTERNATIONAL}, {"GeneralDate", 9}, {"LongDate", 10},
    {"MediumDate", 11}, {"ShortDate", 12}, {"LongTime", 13}, {"MediumTime", 14}, {"ShortTime", 15},
    // Types
    {"Boolean", TYPE_BOOLEAN}, {"Byte", 2}, {"Short", 3}, {"Integer", TYPE_INTEGER}, {"Long", TYPE_LONG}, {"Single", 6},
    {"Float", TYPE_FLOAT}, {"Date", 8}, {"String", TYPE_STRING}, {"Pointer", 11}, {"Variant", 12}, {"Function", 13},
    {"Class", 14}, {"Null", TYPE_NULL}, {"Object", 16},
    // Days, and units of time
    {"Sunday", 0}, {"Monday", 1}, {"Tuesday", 2}, {"Wednesday", 3}, {"Thursday", 4}, {"Friday", 5}, {"Saturday", 6},
    {"Millisecond", 1}, {"Second", 2}, {"Minute", 3}, {"Hour", 4}, {"Day", 5}, {"Week", 6}, {"WeekDay", 7},
    {"Month", 8}, {"Quarter", 9}, {"Year", 10},
    // Files and streams
    {"File", 1}, {"Directory", 2}, {"Device", 3}, {"Pipe", 4}, {"Socket", 5}, {"Link", 6}, {"Read", 1}, {"Write", 2},
    {"Exec", 4}, {"Input", 17}, {"Output", 18}, {"Unix", 0}, {"Windows", 1}, {"Mac", 2}, {"LittleEndian", 0},
    {"BigEndian", 1},
};
// clang-format on

static Node *parse_signed_number(Parser *parser, bool negative) {
    Value number;
    size_t start = parser_token(parser)->span.start;
    size_t end = gambas_read_number(parser->lexer.source, start, negative, &number);
    if (end == start) return parser_unexpected(parser, "a value");
    return number.kind == KIND_FLOAT ? end_float(parser, end, number.real)
                                     : node_constant(parser, number, end_number(parser, end));
}

static Node *parse_number(Parser *parser) { return parse_signed_number(parser, false); }
static Node *parse_minus(Parser *parser) { return parse_minus_or_literal(parser, parse_signed_number); }

static size_t read_hex_escape(Text source, size_t start, char bytes[LONGEST_CHARACTER], size_t *length) {
    Magnitude code = magnitude_read(text_between(source, 0, size_least(source.length, start + 4)), start + 2, 16);
    bytes[0] = (char)code.value;
    *length = 1;
    return text_at(source, start + 1) == 'x' && code.end == start + 4 ? code.end : 0;
}

// Literals that stand side by side are one.
static Node *parse_strings(Parser *parser) {
    Node *first = parse_string(parser);
    if (!parser_at(parser, "\"")) return first;
    Node *pieces = node_note(parser, node_apply(parser, &join_pieces, first->span), ROLE_STRING);
    node_append(pieces, node_hide_written(parser, first));
    while (parser_at(parser, "\"")) node_append(pieces, node_hide_written(parser, parse_string(parser)));
    return node_close(parser, pieces, first->span.start);
}

static Node *parse_gb_constant(Parser *parser, uint32_t start) {
    if (!parser_token(parser)->is_word) return parser_unexpected(parser, "the name of a constant");
    Text name = parser_text(parser, parser_take(parser));
    Span span = {start, parser->lexer.previous.end};
    for (size_t i = 0; i < COUNT_OF(text_constants); i++) {
        if (text_equal_ignoring_ascii_case(name, text_of(text_constants[i].name)))
            return node_constant(parser, value_string(text_of(text_constants[i].text)), span);
    }
    for (size_t i = 0; i < COUNT_OF(number_constants); i++) {
        if (text_equal_ignoring_ascii_case(name, text_of(number_constants[i].name)))
            return node_constant(parser, value_integer(number_constants[i].number), span);
    }
    Speller speller = speller_for(name);
    if (diagnostics_allow_hint(parser->lexer.diagnostics)) {
        for (size_t i = 0; i < COUNT_OF(text_constants); i++) speller_offer(&speller, text_of(text_constants[i].name));
        for (size_t i = 0; i < COUNT_OF(number_constants); i++)
            speller_offer(&speller, text_of(number_constants[i].name));
    }
    return node_fault(parser, ERROR_NAME, span, "gb has no constant %s%s", phrase_quoted(name, '\'').text,
                      speller_hint(&speller).text);
}

static Node *parse_string_function(Parser *parser, Span module) {
    if (!parser_token(parser)->is_word) return parser_unexpected(parser, "the name of a function");
    Span name = parser_take(parser);
    if (is_dotted_host_function(parser, module, name)) return parse_call(parser, span_of(module.start, name.end));
    return parse_builtin_call(parser, gambas_string_functions, name, NULL, module.start);
}

static Node *parse_name(Parser *parser) {
    Node *node = parse_variable_or_call(parser);
    if (node->form != FORM_INPUT) return node;
    Text name = input_name(node->input);
    if (text_equal_ignoring_ascii_case(name, text_of("Pi"))) return node_constant(parser, value_float(PI), node->at);
    if (text_equal_ignoring_ascii_case(name, text_of("String")) && parser_accept(parser, "."))
        return parse_string_function(parser, node->at);
    return text_equal_ignoring_ascii_case(name, text_of("gb")) && parser_accept(parser, ".")
               ? parse_gb_constant(parser, node->at.start)
               : node;
}

static Node *parse_join(Parser *parser, Node *left, uint32_t start) {
    Value number;
    Text source = parser->lexer.source;
    size_t ampersand = parser_token(parser)->span.start;
    size_t end = gambas_read_number(source, ampersand, false, &number);
    if (end == ampersand || name_end(source, end) > end) return parse_binary(parser, left, start);
    return parser_fail(parser, span_of(ampersand, end),
                       "Gambas reads this as a hexadecimal number; to join, put a space after the &");
}

static Node *parse_negated_match(Parser *parser, Node *left, uint32_t start) {
    Span at = parser_take(parser);
    const Operator *match = parser_token(parser)->symbol->binary;
    const Operator *op = match == &gambas.like     ? &gambas.not_like
                         : match == &gambas.begins ? &gambas.not_begins
                         : match == &gambas.ends   ? &gambas.not_ends
                                                   : NULL;
    if (!op) return parser_unexpected(parser, "Like, Begins or Ends");
    at.end = parser_take(parser).end;
    return parse_right_operand(parser, node_apply(parser, op, at), left, RANK_COMPARISON, start);
}

// Whether an odd number of Nots, with no brackets around them, opens the operand.
static bool allow_negated_number(Node *operand) {
    bool is_negated = false;
    for (; node_is_open(operand) && operand->op == &gambas.bit_not; operand = operand->first) {
        operand->traits |= MAY_NEGATE_FLOAT;
        is_negated = !is_negated;
    }
    return is_negated;
}

static bool is_whole_division(const Node *node) {
    return node->op == &gambas.divide_whole || node->op == &gambas.remainder;
}

static void finish(Parser *parser, Node *node) {
    if (node->form != FORM_APPLY) return;
    const Node *left = node->first;
    int rank = node->op->variant;
    if (rank <= RANK_COMPARISON) {
        if (allow_negated_number(node->first)) node->traits |= LEFT_IS_NEGATED;
        if (allow_negated_number(node->last)) node->traits |= RIGHT_IS_NEGATED;
    }
    if (rank == RANK_COMPARISON && (node->traits & LEFT_IS_NEGATED) &&
        node_is_constant(node->last, NUMBER | KIND_STRING)) {
        warn(parser->lexer.diagnostics, ERROR_SYNTAX, left->at,
             "Not takes only the operand next to it; to negate the comparison, write Not (...)");
    }
    // A function has no precedence, and its variant is no rank.
    bool is_chain = node_is_open(left) && left->precedence > 0 && left->op->variant == rank;
    if (is_chain &&
        (rank == RANK_POWER || rank == RANK_COMPARISON || is_whole_division(node) || is_whole_division(left))) {
        warn(parser->lexer.diagnostics, ERROR_SYNTAX, node->at,
             "Gambas refuses this chain as ambiguous; put brackets around %s",
             phrase_plain(parser_text(parser, left->span)).text);
    }
}

// clang-format off
static const Symbol symbols[] = {
    {"(",      .prefix = parse_group},
    {"\"",     .prefix = parse_strings},
    {"True",   .prefix = parse_true},
    {"False",  .prefix = parse_false},
    {"Null",   .prefix = parse_null},
    {"&",      RANK_JOIN,       .binary = &gambas.join, .infix = parse_join, .prefix = parse_number},
    {"&/",     RANK_PATH,       .binary = &gambas.join_path},
    {"^",      RANK_POWER,      .binary = &gambas.power},
    {"*",      RANK_PRODUCT,    .binary = &gambas.multiply},
    {"/",      RANK_PRODUCT,    .binary = &gambas.divide},
    {"\\",     RANK_PRODUCT,    .binary = &gambas.divide_whole},
    {"Div",    RANK_PRODUCT,    .binary = &gambas.divide_whole},
    {"Mod",    RANK_PRODUCT,    .binary = &gambas.remainder},
    {"%",      RANK_PRODUCT,    .binary = &gambas.remainder, .infix = parse_remainder, .prefix = parse_number},
    {"+",      RANK_SUM,        .binary = &gambas.add, .unary_precedence = RANK_UNARY, .unary = &gambas.plus},
    {"-",      RANK_SUM,        .binary = &gambas.subtract, .unary_precedence = RANK_UNARY, .unary = &gambas.negate,
                                .prefix = parse_minus},
    {"=",      RANK_COMPARISON, .binary = &gambas.equal},
    {"==",     RANK_COMPARISON, .binary = &gambas.alike},
    {"<>",     RANK_COMPARISON, .binary = &gambas.unequal},
    {"<",      RANK_COMPARISON, .binary = &gambas.less},
    {"<=",     RANK_COMPARISON, .binary = &gambas.at_most},
    {">",      RANK_COMPARISON, .binary = &gambas.greater},
    {">=",     RANK_COMPARISON, .binary = &gambas.at_least},
    {"Like",   RANK_COMPARISON, .binary = &gambas.like},
    {"Begins", RANK_COMPARISON, .binary = &gambas.begins},
    {"Ends",   RANK_COMPARISON, .binary = &gambas.ends},
    {"Not",    RANK_COMPARISON, .infix = parse_negated_match, .unary_precedence = RANK_UNARY, .unary = &gambas.bit_not},
    {"And",    RANK_LOGIC,      .binary = &gambas.bit_and},
    {"Or",     RANK_LOGIC,      .binary = &gambas.bit_or},
    {"Xor",    RANK_LOGIC,      .binary = &gambas.bit_xor},
    MARK(")"), MARK(","), {".", .part = SYMBOL_MEMBER},
    END_OF_SYMBOLS,
};

const Dialect gambas_dialect = {
    .name = "gambas",
    .semantics = {.kinds = ANYTHING, .integers = KINDS_WHOLE, .integer_bits = 32, .null_name = "Null"},
    .symbols = symbols,
    .keywords_ignore_case = true,
    .functions_ignore_case = true,
    .name_suffix = '$',
    .line_comment = "'",
    .strings = {
        ESCAPES("n\n" "r\r" "t\t" "b\b" "v\v" "f\f" "e\x1B" "0\0" "\"\"" "''" "\\\\"),
        .read_escape = read_hex_escape,
    },
    .spellings = {
        [MEANS_AND] = "And", [MEANS_OR] = "Or", [MEANS_NOT] = "Not", [MEANS_EQUAL] = "=", [MEANS_UNEQUAL] = "<>",
        [MEANS_AT_MOST] = "<=", [MEANS_AT_LEAST] = ">=", [MEANS_POWER] = "^", [MEANS_JOIN] = "&",
        [MEANS_CHOICE] = "IIf(condition, a, b)", [MEANS_REMAINDER] = "Mod",
    },
    .parse_number = parse_number,
    .parse_name = parse_name,
    .finish = finish,
    .functions = gambas_functions,
    .modules = (const Module[]){{"String.", gambas_string_functions}, {NULL, NULL}},
    .library_traits = NULL_IS_EMPTY,
    .print = &gambas.print,
    .condition = &gambas.condition,
};
// clang-format on
