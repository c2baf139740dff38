// A whole language: integers, variables, + - * < and abs, with a short-circuit `and`.
//   make dialect-example
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "syntax/forms.h"
#include "syntax/names.h"

enum { CONJUNCTION = 1, ORDER, SUM, PRODUCT };

static Node *parse_number(Parser *parser) {
    return end_integer(parser, magnitude_read(parser->lexer.source, parser_token(parser)->span.start, 10), false);
}

// clang-format off
static const Operator add      = {ROWS(ON_INTEGERS(integer_add)), .fast = FAST_ADD};
static const Operator subtract = {ROWS(ON_INTEGERS(integer_subtract)), .fast = FAST_SUBTRACT};
static const Operator multiply = {ROWS(ON_INTEGERS(integer_multiply)), .fast = FAST_MULTIPLY};
static const Operator less     = COMPARISON(strict_order, LESS, AS_ORDER);
static const Operator print    = {.rows = ROWS({{KINDS_ANY}, KIND_STRING, .run = print_scalar})};

static const Builtin functions[] = {{"abs", 1, 1, {.rows = ROWS(ON_INTEGERS(integer_absolute))}}, END_OF_BUILTINS};

static const Symbol symbols[] = {
    {"(",   .prefix = parse_group},
    {"*",   PRODUCT,     .binary = &multiply},
    {"+",   SUM,         .binary = &add},
    {"-",   SUM,         .binary = &subtract},
    {"<",   ORDER,       .binary = &less},
    {"and", CONJUNCTION, .binary = &strict_truth, .form = FORM_AND},
    MARK(")"), MARK(","),
    END_OF_SYMBOLS,
};

const Dialect tiny_dialect = {
    .name = "tiny",
    .semantics = {.kinds = KIND_BOOLEAN | KIND_INTEGER | KIND_STRING, .integers = KIND_INTEGER, .integer_bits = 64},
    .symbols = symbols,
    .parse_number = parse_number,
    .parse_name = parse_variable_or_call,
    .functions = functions,
    .print = &print,
    .condition = &strict_condition,
};
// clang-format on
