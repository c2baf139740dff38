// Micromine field expressions: floats, text, Booleans and NIL, over the fields of a record.
#include <math.h>

#include "base/number_text.h"
#include "check/checker.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "syntax/forms.h"
#include "syntax/names.h"
#include "syntax/strings.h"

enum {
    NIL = KIND_NULL,
    BOOLEAN = KIND_BOOLEAN,
    NUMBER = KIND_FLOAT,
    TEXT = KIND_STRING,
    ANYTHING = NIL | BOOLEAN | NUMBER | TEXT,
};

// ---- Conversions
//
// Each leaves NIL as it is. Text that is no number becomes NIL.

enum { SIGNIFICANT_DIGITS = 15, LEAST_PLAIN_POINT = -6, GREATEST_PLAIN_POINT = 21, FARTHEST_PLACE = 400 };

#define LEAST_SCIENTIFIC 1e21 // the first number past GREATEST_PLAIN_POINT

static bool to_number(Run *run, Value *value) {
    double real = 0;
    if (value->kind == KIND_BOOLEAN) {
        *value = value_float(value->boolean);
    } else if (value->kind == KIND_STRING) {
        if (!run_charge_decoding(run, value->text.length)) return false;
        *value = text_spells_float(text_trim(value->text), &real) ? value_float(real) : value_null();
    }
    return true;
}

static bool to_text(Run *run, Value *value) {
    if (value->kind == KIND_BOOLEAN) *value = value_string(boolean_text(value->boolean, BOOLEANS_AS_DIGITS));
    if (value->kind != KIND_FLOAT) return true;
    NumberText room;
    bool is_shown_whole = value->real == trunc(value->real) && fabs(value->real) < LEAST_SCIENTIFIC;
    Digits digits = float_digits(value->real, is_shown_whole ? GREATEST_PLAIN_POINT : SIGNIFICANT_DIGITS);
    return string_copy(
        run, digits_text(&room, &digits, digits.point < LEAST_PLAIN_POINT || digits.point > GREATEST_PLAIN_POINT, 'e'),
        value);
}

// A number that is too long is there all the same, so it must not pass for NIL.
static bool admit_or_nil(Run *run, const Input *field, Value *value) {
    Fit fit = admit_data(run, field->declared, value);
    if (fit == UNFIT_PRECISION) return fail_unfit(run, fit, input_noun(field).text, field->declared, value);
    if (fit != FITS) *value = value_null();
    return true;
}

// For a field inside DEFINED.
static const Reading tolerant_reading = {admit_or_nil, .unchanged = KINDS_ANY, .tolerates_missing = true};

// ---- Operators
//
// The right operand takes the left one's type, and NIL passes through.

// The exception: the left operand is a bare variable and the right one a literal, whose type it takes.
enum { ADOPTS_LITERAL = 1 };

// The left operand did not settle an AND or an OR, so the right one does, unless one of them is NIL.
static bool combine(Call *call) {
    const Value *right = &call->operands[1];
    bool settles = right->kind == BOOLEAN && right->boolean == (bool)call->op->variant;
    return settles || call->operands[0].kind == BOOLEAN ? answer(call, *right) : give_null(call);
}

static bool give_empty_text(Call *call) { return answer(call, value_empty_string()); }

// With `coerce`, the file may well say "<0.01", but the field is a number or NIL by the time that it is compared.
static void warn_of_lost_text(Checker *checker, const Node *field, const Node *other) {
    enum { LONGEST_TRIED = 400 }; // so that a long text that is compared many times is not read each time
    field = node_resolve(field);
    if (field->form != FORM_INPUT || (type_of(checker, field)->kinds & ~NIL) != NUMBER) return;
    if (!node_is_known(other, TEXT) || other->known->text.length > LONGEST_TRIED) return;
    Text text = text_trim(other->known->text);
    if (text.length == 0 || text_spells_float(text, &(double){0})) return;
    warn(checker->diagnostics, ERROR_TYPE, other->span,
         "%s is declared a number, so it never holds the text %s; to test for that, declare it a string",
         phrase_plain(span_text(checker->source, field->span)).text, phrase_quoted(text, '"').text);
}

static void refine_comparison(Checker *checker, Node *node, Type *result) {
    (void)result;
    if (!checker->options->coerces || !checker->diagnostics->wants_warnings) return;
    warn_of_lost_text(checker, node->first, node->last);
    warn_of_lost_text(checker, node->last, node->first);
}

static void refine_order(Checker *checker, Node *node, Type *result) {
    refine_comparison(checker, node, result);
    const Node *field = node_resolve(node->first);
    if (field->form != FORM_INPUT || (node->traits & ADOPTS_LITERAL)) return;
    if ((type_of(checker, field)->kinds & ~NIL) != TEXT || (type_of(checker, node->last)->kinds & ~NIL) != NUMBER)
        return;
    warn(checker->diagnostics, ERROR_TYPE, node->at,
         "a text field is ordered as text, so \"10\" comes before \"9\"; write 0 + %s to order numbers",
         phrase_plain(span_text(checker->source, field->span)).text);
}

// Each search of the tree below gives up after so many nodes, so that a long source is checked in linear time.
enum { MOST_VISITS = 300 };

// A field that is declared with a question mark, and whose NIL would leave the condition neither true nor false. That
// is `au` in au > 1 and in !(au * 2 < 1), but not in au = 1, which NIL does answer.
static const Node *find_optional_field(const Node *node, int *visits) {
    node = node_resolve(node);
    if (++*visits > MOST_VISITS) return NULL;
    if (node->form == FORM_INPUT) return node->input->declared && node->input->declared->optional ? node : NULL;
    FastPath fast = node->form == FORM_APPLY ? node->op->fast : FAST_NONE;
    bool passes_nil = node->form == FORM_AND || node->form == FORM_OR || (fast != FAST_NONE && fast != FAST_EQUAL);
    const Node *field = NULL;
    for (const Node *operand = node->first; passes_nil && operand && !field && *visits <= MOST_VISITS;
         operand = operand->next)
        field = find_optional_field(operand, visits);
    return field;
}

// Whether the source, anywhere, asks DEFINED of the field or compares it with NIL. If the source is too long to tell,
// it gets the benefit of the doubt.
static bool is_ever_tested(Node *choice, const Node *field) {
    int visits = 0;
    Node *root = choice;
    while (root->parent && ++visits <= MOST_VISITS) root = root->parent;
    for (Walk walk = walk_from(root); walk.node; walk_on(&walk)) {
        const Node *node = walk.node;
        if (!walk.is_leaving && ++visits > MOST_VISITS) return true;
        if (node->form != FORM_INPUT || !text_equal(input_name(node->input), input_name(field->input))) continue;
        if (node->input->reading == &tolerant_reading || node_is_constant(node->parent->first, NIL) ||
            node_is_constant(node->parent->last, NIL))
            return true;
    }
    return false;
}

// Whether two conditions leave nothing but NIL between them, as au < 1 and au >= 1 do.
static bool are_opposites(Text source, const Node *a, const Node *b) {
    return node_is_comparison(a) && node_is_comparison(b) && (a->op->relation | b->op->relation) == EVERY_RELATION &&
           text_equal(span_text(source, a->first->span), span_text(source, b->first->span)) &&
           text_equal(span_text(source, a->last->span), span_text(source, b->last->span));
}

// In `if au < 0.5 then "waste" else "ore" endif`, a sample that was never assayed is ore. A whole ladder gets one
// warning; and none if its else gives a blank, or is there for NIL alone.
static void warn_of_nil_in_else(Checker *checker, Node *choice, Type *result) {
    (void)result;
    bool is_rung = choice->parent && choice->parent->form == FORM_CHOICE && choice->parent->last == choice;
    if (!checker->diagnostics->wants_warnings || is_rung) return;
    const Node *field = NULL;
    const Node *rung = choice;
    for (int visits = 0; rung->form == FORM_CHOICE; rung = rung->last) {
        if (rung != choice && are_opposites(checker->source, rung->parent->first, rung->first)) return;
        if (!field) field = find_optional_field(rung->first, &visits);
    }
    bool gives_blank = node_is_constant(rung, NIL) || (node_is_constant(rung, TEXT) && rung->value.text.length == 0);
    if (!field || gives_blank || is_ever_tested(choice, field)) return;
    Phrase name = phrase_plain(span_text(checker->source, field->span));
    warn(checker->diagnostics, ERROR_TYPE, field->span,
         "%s may be NIL, which is not true and so can fall through to else; test DEFINED(%s) first", name.text,
         name.text);
}

// A row with no operation converts, and the table is then searched again.
// clang-format off
#define CONVERTING(as_number, as_text) \
    {{TEXT | BOOLEAN, NUMBER}, (as_number), .convert = {to_number}, .needs = ADOPTS_LITERAL}, \
    {{NUMBER | BOOLEAN, TEXT}, (as_text),   .convert = {to_text},   .needs = ADOPTS_LITERAL}, \
    {{NUMBER, TEXT | BOOLEAN}, (as_number), .convert = {NULL, to_number}}, \
    {{TEXT, NUMBER | BOOLEAN}, (as_text),   .convert = {NULL, to_text}}
#define ON_NUMBERS(operation, as_text) \
    {{NUMBER},        NUMBER | NIL, .run = (operation)}, \
    {{NIL, ANYTHING}, NIL,          .run = give_null}, \
    {{NUMBER, NIL},   NIL,          .run = give_null}, \
    CONVERTING(NUMBER | NIL, as_text)
#define ON_BOOLEANS(operation) {{BOOLEAN}, BOOLEAN, .run = (operation)}, {{BOOLEAN, NIL}, NIL, .run = give_null}
#define ON_LIKE_KINDS \
    {{NUMBER},  BOOLEAN, .run = float_compare}, \
    {{TEXT},    BOOLEAN, .run = string_compare}, \
    {{BOOLEAN}, BOOLEAN, .run = boolean_compare}
#define UNLESS_NIL(kind, operation) ROWS({{kind}, (kind), .run = (operation)}, {{NIL}, NIL, .run = give_null})
#define TESTING(when_nil) ROWS({{BOOLEAN}, BOOLEAN, .run = give_first}, {{NIL}, BOOLEAN, .run = (when_nil)})

static const Row equality[] = {
    ON_LIKE_KINDS,
    {{NIL},           BOOLEAN, .run = compare_as_equal},
    {{NIL, ANYTHING}, BOOLEAN, .run = compare_as_unequal},
    {{ANYTHING, NIL}, BOOLEAN, .run = compare_as_unequal},
    CONVERTING(BOOLEAN, BOOLEAN),
    END_OF_ROWS,
};
static const Row equivalence[] = {
    ON_LIKE_KINDS,
    {{NIL},      BOOLEAN, .run = give_true},
    {{ANYTHING}, BOOLEAN, .run = give_false},
    END_OF_ROWS,
};
static const Row ordered[] = {
    ON_LIKE_KINDS,
    {{NIL, ANYTHING}, BOOLEAN, .run = give_false},
    {{ANYTHING, NIL}, BOOLEAN, .run = give_false},
    CONVERTING(BOOLEAN, BOOLEAN),
    END_OF_ROWS,
};
static const Row three_valued[] = {{{BOOLEAN | NIL}, BOOLEAN | NIL, .run = combine}, END_OF_ROWS};

static const Operator combine_and = {three_valued, "%o needs a Boolean, not %2", .variant = false};
static const Operator combine_or  = {three_valued, "%o needs a Boolean, not %2", .variant = true};

static const struct {
    Operator add, subtract, multiply, divide, remainder, power, plus, negate, to_text;
    Operator equal, unequal, equivalent, less, at_most, greater, at_least;
    Operator logical_not, logical_and, logical_or, predicate, print;
} micromine = {
    .add = {
        ROWS(ON_NUMBERS(float_add, TEXT), ON_BOOLEANS(boolean_or),
             {{TEXT}, TEXT, .run = string_concatenate}, {{TEXT, NIL}, NIL, .run = give_null}),
        .fast = FAST_ADD,
    },
    .subtract  = {ROWS(ON_NUMBERS(float_subtract, REFUSED), ON_BOOLEANS(boolean_nor)), .fast = FAST_SUBTRACT},
    .multiply  = {ROWS(ON_NUMBERS(float_multiply, REFUSED), ON_BOOLEANS(boolean_and)), .fast = FAST_MULTIPLY},
    .divide    = {ROWS(ON_NUMBERS(float_divide, REFUSED), ON_BOOLEANS(boolean_nand)), .fast = FAST_DIVIDE},
    .remainder = {.rows = ROWS(ON_NUMBERS(float_remainder, REFUSED))},
    .power     = {.rows = ROWS(ON_NUMBERS(float_power, REFUSED))},
    .plus      = {.rows = UNLESS_NIL(NUMBER, give_first)},
    .negate    = {.rows = UNLESS_NIL(NUMBER, float_negate)},
    .to_text   = {.rows = ROWS({{NIL}, NIL, .run = give_null}, {{ANYTHING}, TEXT, .run = give_first, .convert = {to_text}})},

    .equal      = COMPARISON(equality, EQUAL, AS_EQUALITY, .refine = refine_comparison),
    .unequal    = COMPARISON(equality, UNEQUAL, AS_EQUALITY, .refine = refine_comparison),
    .equivalent = COMPARISON(equivalence, EQUAL, AS_EQUALITY, .refine = refine_comparison),
    .less       = COMPARISON(ordered, LESS, AS_ORDER, .refine = refine_order),
    .at_most    = COMPARISON(ordered, AT_MOST, AS_ORDER, .refine = refine_order),
    .greater    = COMPARISON(ordered, GREATER, AS_ORDER, .refine = refine_order),
    .at_least   = COMPARISON(ordered, AT_LEAST, AS_ORDER, .refine = refine_order),

    .logical_not = {UNLESS_NIL(BOOLEAN, boolean_not), "%o needs a Boolean, not %1", AS_NOT},
    .logical_and = {TESTING(give_true), "%o needs a Boolean, not %1", .combine = &combine_and},
    .logical_or  = {TESTING(give_false), "%o needs a Boolean, not %1", .combine = &combine_or},
    .predicate   = {TESTING(give_false), "a condition must be a Boolean, not %1", .refine = warn_of_nil_in_else},
    .print = {
        .rows = ROWS({{NIL}, TEXT, .run = give_empty_text}, {{ANYTHING}, TEXT, .run = give_first, .convert = {to_text}}),
    },
};
// clang-format on

// ---- Functions

// Rounds the digits that a person would write, so that 1.005 goes up although its float is a little less.
static bool answer_rounded(Call *call, bool counts_figures) {
    Digits digits = float_shortest_digits(call->operands[0].real);
    int places = call->count > 1 ? (int)fmax(-FARTHEST_PLACE, fmin(call->operands[1].real, FARTHEST_PLACE)) : 0;
    if (counts_figures && places < 1) return give_null(call);
    digits_round(&digits, counts_figures ? places - digits.point : places, HALVES_AWAY_FROM_ZERO);
    return answer_float(call, digits_to_float(&digits));
}

static bool round_to_places(Call *call) { return answer_rounded(call, false); }
static bool round_to_figures(Call *call) { return answer_rounded(call, true); }
static bool cut_highs(Call *call) { return call->operands[0].kind == KIND_NULL ? give_null(call) : float_least(call); }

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

// Turns the call IN(x, a, b) into x = a | x = b, with x evaluated once.
static Node *parse_in(Parser *parser, const Builtin *builtin, Span name) {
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
static Node *parse_defined(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_plain_call(parser, builtin, name);
    for (Walk walk = walk_from(call); walk.node; walk_on(&walk)) {
        if (walk.node->form == FORM_INPUT) walk.node->input->reading = &tolerant_reading;
        walk.is_leaving |= walk.node != call && walk.node->form == FORM_APPLY && walk.node->op == &builtin->op;
    }
    return call;
}

// clang-format off
#define AS_NUMBERS {{ANYTHING}, NUMBER | NIL, .convert = {to_number}}
#define OF_NUMBERS(operation) ROWS({{NUMBER}, NUMBER | NIL, .run = (operation)}, {{NUMBER | NIL}, NIL, .run = give_null}, AS_NUMBERS)
#define OF_NILS_TOO(operation) ROWS({{NUMBER | NIL}, NUMBER | NIL, .run = (operation)}, AS_NUMBERS)

static const Row presence[] = {{{NIL}, BOOLEAN, .run = give_false}, {{ANYTHING}, BOOLEAN, .run = give_true}, END_OF_ROWS};

static const Builtin functions[] = {
    {"ABS", 1, 1, {OF_NUMBERS(float_math), .math = fabs}, "ABS(x)", "The size, without the sign", "ABS(-2) => 2"},
    {"INT", 1, 1, {OF_NUMBERS(float_math), .math = trunc}, "INT(x)", "Cuts toward zero", "INT(-2.5) => -2"},
    {"EXP", 1, 1, {OF_NUMBERS(float_math), .math = exp}, "EXP(x)", "e to the power `x`", "EXP(0) => 1"},
    {"EXP10", 1, 1, {OF_NUMBERS(float_math), .math = ten_to_the}, "EXP10(x)", "10 to the power `x`", "EXP10(2) => 100"},
    {"LN", 1, 1, {OF_NUMBERS(float_math), .math = log}, "LN(x)", "The natural logarithm", "LN(1) => 0"},
    {"LG", 1, 1, {OF_NUMBERS(float_math), .math = log10}, "LG(x)", "The logarithm to base 10", "LG(100) => 2"},
    {"SQRT", 1, 1, {OF_NUMBERS(float_math), .math = sqrt}, "SQRT(x)", "The square root", "SQRT(9) => 3"},
    {"ROUND", 1, 2, {.rows = OF_NUMBERS(round_to_places)},
     "ROUND(x[, places])", "Rounds; halves go away from zero", "ROUND(1.005, 2) => 1.01"},
    {"ROUNDSIG", 2, 2, {.rows = OF_NUMBERS(round_to_figures)},
     "ROUNDSIG(x, figures)", "Rounds to significant figures", "ROUNDSIG(1250, 2) => 1300"},
    {"MIN", 1, ANY_COUNT, {.rows = OF_NILS_TOO(float_least)}, "MIN(x, ...)", "The least; NILs are skipped", "MIN(3, 2) => 2"},
    {"MAX", 1, ANY_COUNT, {.rows = OF_NILS_TOO(float_greatest)}, "MAX(x, ...)", "The greatest; NILs are skipped", "MAX(3, 2) => 3"},
    {"CUTHIGHS", 2, 2, {.rows = OF_NILS_TOO(cut_highs)},
     "CUTHIGHS(x, cut)", "`x`, but at most `cut`, unless that is NIL", "CUTHIGHS(42, 30) => 30"},
    {"IN", 2, ANY_COUNT, {.parse = parse_in}, "IN(x, a, ...)", "Whether `x` equals one of the others, by `=`", "IN(2, 1, 2) => 1"},
    {"DEFINED", 1, 1, {presence, .parse = parse_defined}, "DEFINED(x)", "False for NIL and for a missing field", "DEFINED(0) => 1"},
    END_OF_BUILTINS,
};
// clang-format on

// ---- Grammar

enum { DISJUNCTION = 1, CONJUNCTION, RELATION, SUM, PRODUCT, SIGN, POWER, UNARY };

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
    {"%",     PRODUCT,     .binary = &micromine.remainder, .infix = parse_remainder},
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
        .kinds = ANYTHING,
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
    .functions = functions,
    .library_traits = NULL_SPREADS,
    .print = &micromine.print,
    .condition = &micromine.predicate,
};
// clang-format on
