// AutoStore expressions: integers, strings and Booleans, with Runtime Replacement Tags for inputs.
#include "check/checker.h"
#include "data/tag.h"
#include "dialects/autostore/arithmetic.h"
#include "dialects/autostore/bare_tag.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "operations/unicode.h"
#include "syntax/forms.h"
#include "syntax/names.h"
#include "syntax/strings.h"

enum { SELECTION = 1, DISJUNCTION, CONJUNCTION, EQUALITY, ORDER, SUM, PRODUCT, UNARY };

static bool read_condition(Call *call) {
    const Value *value = &call->operands[0];
    bool truth = false;
    if (value->kind == KIND_INTEGER && (value->integer == 0 || value->integer == 1))
        return answer(call, value_boolean(value->integer == 1));
    if (value->kind == KIND_STRING && text_spells_truth(value->text, &truth)) return answer(call, value_boolean(truth));
    Phrase shown = value->kind == KIND_INTEGER ? run_show_integer(call->run, value->integer)
                                               : run_show_text(call->run, value->text);
    return run_fail(call->run, ERROR_TYPE, "%s is not a condition; that is TRUE, YES, ON or 1, or FALSE, NO, OFF or 0",
                    shown.text);
}

static void warn_of_tag(Checker *checker, const Node *comparison, const Node *tag, const Node *other) {
    Magnitude magnitude;
    bool negative = false;
    if (type_of(checker, other)->kinds != KIND_STRING) return;
    if (node_is_bare_tag(tag) && type_of(checker, tag)->dynamic) {
        Phrase spelling = phrase_plain(span_text(checker->source, tag->at));
        warn(checker->diagnostics, ERROR_TYPE, tag->at,
             "a bare tag is no string when it holds digits, YES or nothing; write \"%s\"", spelling.text);
    } else if (comparison->op->fast == FAST_ORDER && tag->form == FORM_INPUT &&
               tag->input->reading == &quoted_tag_reading && other->form == FORM_CONSTANT &&
               text_spells_integer(other->value.text, &magnitude, &negative)) {
        warn(checker->diagnostics, ERROR_TYPE, comparison->at,
             "strings are ordered as text, so \"10\" comes before \"9\"; remove the quotes to order numbers");
    }
}

static void warn_of_tags(Checker *checker, Node *node, Type *result) {
    (void)result;
    if (!checker->diagnostics->wants_warnings) return;
    warn_of_tag(checker, node, node->first, node->last);
    warn_of_tag(checker, node, node->last, node->first);
}

static bool order_text(Call *call) { return refuse_amounts(call) && string_compare(call); }

// clang-format off
static const Row ordered[] = {
    {{KIND_INTEGER}, KIND_BOOLEAN, .run = integer_compare},
    {{KIND_STRING},  KIND_BOOLEAN, .run = order_text},
    END_OF_ROWS,
};
static const Row ignoring_case[] = {
    {{KIND_INTEGER}, KIND_BOOLEAN, .run = integer_compare},
    {{KIND_STRING},  KIND_BOOLEAN, .run = string_compare_folded},
    {{KIND_BOOLEAN}, KIND_BOOLEAN, .run = boolean_compare},
    END_OF_ROWS,
};

static const Operator alike    = COMPARISON(ignoring_case, EQUAL, AS_FOLDED_EQUALITY, .refine = warn_of_tags);
static const Operator equal    = COMPARISON(strict_equality, EQUAL, AS_EQUALITY, .refine = warn_of_tags);
static const Operator unequal  = COMPARISON(strict_equality, UNEQUAL, AS_EQUALITY, .refine = warn_of_tags);
static const Operator less     = COMPARISON(ordered, LESS, AS_ORDER, .refine = warn_of_tags);
static const Operator at_most  = COMPARISON(ordered, AT_MOST, AS_ORDER, .refine = warn_of_tags);
static const Operator greater  = COMPARISON(ordered, GREATER, AS_ORDER, .refine = warn_of_tags);
static const Operator at_least = COMPARISON(ordered, AT_LEAST, AS_ORDER, .refine = warn_of_tags);

static const Operator print = {ROWS({{KINDS_ANY}, KIND_STRING, .run = print_scalar}), .variant = BOOLEANS_IN_CAPITALS};
static const Operator condition = {
    .rows = ROWS({{KIND_BOOLEAN}, KIND_BOOLEAN, .run = give_first}, {{KINDS_ANY}, KIND_BOOLEAN, .run = read_condition}),
};
// clang-format on

static Node *parse_number(Parser *parser) {
    Magnitude magnitude = magnitude_read(parser->lexer.source, parser_token(parser)->span.start, 10);
    bool touches_tag = parser->sees_tags && tag_end(parser->lexer.source, magnitude.end);
    return touches_tag ? parse_bare_tags(parser) : end_integer(parser, magnitude, false);
}

COLD static Node *node_undefined(Parser *parser, Span name) {
    Text text = parser_text(parser, name);
    Speller speller = speller_for(text);
    speller_offer(&speller, text_of("TRUE"));
    speller_offer(&speller, text_of("FALSE"));
    Phrase hint = is_word_for_null(text)
                      ? (Phrase){"; this dialect has no null, and an empty tag in quotes equals \"\""}
                      : speller_hint(&speller);
    return node_fault(parser, ERROR_NAME, name, "%s is not defined%s", phrase_quoted(text, '\'').text,
                      hint.text[0]
                          ? hint.text
                          : "; write a string in double quotes, a tag as ~ID::Name~, or give the option 'variables'");
}

static Node *parse_name(Parser *parser) {
    Node *node = parse_variable_or_call(parser);
    return node->form == FORM_INPUT && !parser->options->reads_variables ? node_undefined(parser, node->at) : node;
}

static Node *parse_selection(Parser *parser, Node *test, uint32_t start) {
    for (Node *rung = NULL;;) {
        rung = ladder_add_rung(parser, rung, &strict_truth, parser_take(parser), test, start);
        node_append(rung, parse_nested(parser, 0));
        parser_expect(parser, ":");
        start = parser_token(parser)->span.start;
        test = parse_expression(parser, SELECTION);
        if (!parser_at(parser, "?")) return ladder_close(parser, rung, test);
    }
}

// clang-format off
static const Symbol symbols[] = {
    {"(",     .prefix = parse_group},
    {"\"",    .prefix = parse_string},
    {"~",     .prefix = parse_bare_tags, .part = SYMBOL_OPENS_TAG},
    {"TRUE",  .prefix = parse_true},  {"YES", .prefix = parse_true},  {"ON",  .prefix = parse_true},
    {"FALSE", .prefix = parse_false}, {"NO",  .prefix = parse_false}, {"OFF", .prefix = parse_false},
    {"!",     .unary_precedence = UNARY, .unary = &strict_not},
    {"*",     PRODUCT,     .binary = &autostore_multiply},
    {"/",     PRODUCT,     .binary = &autostore_divide},
    {"+",     SUM,         .binary = &autostore_add,      .unary_precedence = UNARY, .unary = &autostore_plus},
    {"-",     SUM,         .binary = &autostore_subtract, .unary_precedence = UNARY, .unary = &autostore_negate},
    {"<",     ORDER,       .binary = &less},
    {"<=",    ORDER,       .binary = &at_most},
    {">",     ORDER,       .binary = &greater},
    {">=",    ORDER,       .binary = &at_least},
    {"=",     EQUALITY,    .binary = &alike},
    {"==",    EQUALITY,    .binary = &equal},
    {"!=",    EQUALITY,    .binary = &unequal},
    {"&",     CONJUNCTION, .binary = &strict_truth, .form = FORM_AND},
    {"|",     DISJUNCTION, .binary = &strict_truth, .form = FORM_OR},
    {"?",     SELECTION,   .infix = parse_selection},
    MARK(")"), CLAUSE(":"), MARK(","),
    END_OF_SYMBOLS,
};

const Dialect autostore_dialect = {
    .name = "autostore",
    .semantics = {.kinds = KIND_BOOLEAN | KIND_INTEGER | KIND_STRING, .integers = KIND_INTEGER, .blame = blame_bare_tags},
    .symbols = symbols,
    .keywords_ignore_case = true,
    .has_tags = true,
    .strings = {ESCAPES("\"\"" "\\\\" "t\t" "v\v" "r\r" "n\n"), .parse_substitution = parse_quoted_tag},
    .spellings = {
        [MEANS_AND] = "&", [MEANS_OR] = "|", [MEANS_NOT] = "!", [MEANS_EQUAL] = "==", [MEANS_UNEQUAL] = "!=",
        [MEANS_AT_MOST] = "<=", [MEANS_AT_LEAST] = ">=", [MEANS_JOIN] = "+", [MEANS_CHOICE] = "condition ? a : b",
    },
    .parse_number = parse_number,
    .parse_name = parse_name,
    .finish = find_droppable_tags,
    .print = &print,
    .condition = &condition,
};
// clang-format on
