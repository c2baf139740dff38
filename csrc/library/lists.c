// Lists, for a dialect that has them. A call with a name and an expression is a FORM_LOOP, whose operator takes one
// turn: from the expression's value, the element and the result so far, it gives the next result.
#include "check/checker.h"
#include "data/container.h"
#include "library/arguments.h"
#include "operations/decimal.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "syntax/names.h"

// The `variant` of a loop's operator: its result for an empty list.
enum { STARTS_FALSE, STARTS_TRUE, STARTS_AT_ZERO, STARTS_EMPTY };

static bool add_to(Run *run, Value *sum, const Value *number) {
    WITH_DECIMALS(return decimal_sum(run, sum, number, sum);)
    (void)sum, (void)number;
    return run_fail(run, ERROR_TYPE, "this build has no exact sums");
}

static bool append_to(Call *call, Value array, const Value *item) {
    Value *place = array_extend(call->run, &array, 1);
    if (place) *place = *item;
    return place && answer(call, array);
}

static bool turn_of_filter(Call *call) {
    const Value *turn = call->operands;
    return turn[TURN_VALUE].boolean ? append_to(call, turn[TURN_RESULT], &turn[TURN_ELEMENT])
                                    : answer(call, turn[TURN_RESULT]);
}

static bool turn_of_map(Call *call) {
    return append_to(call, call->operands[TURN_RESULT], &call->operands[TURN_VALUE]);
}

static bool turn_of_count(Call *call) {
    return answer(call, value_integer(call->operands[TURN_RESULT].integer + call->operands[TURN_VALUE].boolean));
}

static bool turn_of_sum(Call *call) {
    call->result = call->operands[TURN_RESULT];
    return add_to(call->run, &call->result, &call->operands[TURN_VALUE]);
}

static bool count_all(Call *call) {
    size_t length = 0;
    return list_length(call->run, &call->operands[0], &length) && answer_whole(call, (int64_t)length);
}

static bool number_at(Call *call, size_t index, Value *number) {
    Run *run = call->run;
    if (!list_item(run, &call->operands[0], index, number)) return false;
    return (number->kind & KINDS_NUMBER) ||
           run_mismatch(run, KINDS_NUMBER,
                        phrase_format("element %zu is %s, not a number", index,
                                      kinds_noun(run->options->semantics, number->kind).text)
                            .text);
}

static bool sum_all(Call *call) {
    size_t length = 0;
    if (!list_length(call->run, &call->operands[0], &length)) return false;
    call->result = value_integer(0);
    for (size_t i = 0; i < length; i++) {
        Value number;
        if (!number_at(call, i, &number) || !add_to(call->run, &call->result, &number)) return false;
    }
    return true;
}

// Whether a number is further than `best` toward the end that the operator's relation names.
static bool is_beyond(const Operator *op, const Value *number, const Value *best) {
    return number_order(number, best) * (op->relation == LESS ? -1 : 1) > 0;
}

static bool extreme(Call *call) {
    const Value *best = call->operands;
    for (const Value *next = best + 1; next < call->operands + call->count; next++) {
        if (is_beyond(call->op, next, best)) best = next;
    }
    return answer(call, *best);
}

static bool list_extreme(Call *call) {
    size_t length = 0;
    if (call->count > 1) return call_mismatch(call);
    if (!list_length(call->run, &call->operands[0], &length)) return false;
    for (size_t i = 0; i < length; i++) {
        Value number;
        if (!number_at(call, i, &number)) return false;
        if (i == 0 || is_beyond(call->op, &number, &call->result)) call->result = number;
    }
    return length > 0 || run_fail(call->run, ERROR_VALUE, "the list is empty; test it with count first");
}

// Refuses a first operand that is sure to be a list of something else, or a list with more operands after it.
static void refine_list_of_numbers(Checker *checker, Node *node, Type *result) {
    const Type *list = type_of(checker, node->first);
    if (list->kinds & KINDS_NUMBER) return;
    if (node->count > 1 || (list->element && !(list->element->kinds & KINDS_NUMBER)))
        checker_refuse(checker, node, result);
}

static void refine_filter(Checker *checker, Node *node, Type *result) {
    result->element = type_of(checker, node->first->next->next);
}

static void refine_map(Checker *checker, Node *node, Type *result) { result->element = type_of(checker, node->last); }

// clang-format off
static const Operator opening = {ROWS({{KINDS_LIST}, KINDS_ANY, .run = give_first}), .complaint = "%o needs a list, not %1"};
static const Operator counting = {ROWS({{KINDS_LIST}, KINDS_NUMBER, .run = count_all}), .complaint = "%o needs a list, not %1"};
static const Operator summing = {
    ROWS({{KINDS_LIST}, KINDS_NUMBER, .run = sum_all}), "%o needs a list of numbers, not %1", .refine = refine_list_of_numbers,
};
// clang-format on

static Value first_result(const Operator *turn) {
    if (turn->variant == STARTS_EMPTY) return value_empty_array();
    return turn->variant == STARTS_AT_ZERO ? value_integer(0) : value_boolean(turn->variant == STARTS_TRUE);
}

static bool is_at_element_name(const Parser *parser) {
    Token following = lexer_peek(&parser->lexer);
    return parser_token(parser)->kind == TOKEN_NAME && token_is(&following, ",");
}

// From the name on, as in: l, l.price)
static void parse_turn(Parser *parser, Node *loop) {
    Node *element = node_new(parser, FORM_ELEMENT, parser_take(parser));
    element->op = &opening;
    element->at = loop->at;
    parser_take(parser);
    loop->form = FORM_LOOP;
    node_append(loop, node_hide(node_constant(parser, first_result(loop->op), loop->at)));
    node_append(loop, element);
    Node *outer_meaning = parser_name(parser, element->span, element);
    node_append(loop, parse_nested(parser, 0));
    parser_name(parser, element->span, outer_meaning);
}

// `whole` is the operator for a call that has the list alone, if there may be one.
static Node *parse_list_call(Parser *parser, const Builtin *builtin, Span name, const Operator *whole) {
    Node *call = node_note_named(parser, node_apply(parser, &builtin->op, name), ROLE_CALL, name);
    bool has_lists = (parser->options->semantics->kinds & KIND_ARRAY) != 0;
    parser_expect(parser, "(");
    for (bool has_more = !parser_at(parser, ")"); has_more; has_more = parser_accept(parser, ",")) {
        if (has_lists && call->count == 1 && is_at_element_name(parser)) {
            parse_turn(parser, call);
        } else {
            node_append(call, parse_nested(parser, 0));
        }
    }
    if (!parser_accept(parser, ")")) parser_unexpected(parser, "',' or ')'");

    if (!has_lists) {
        node_refuse(parser, call, ERROR_NAME, "'%s' is for lists, which this dialect does not have", builtin->name);
    } else if (whole && call->count == 1) {
        call->op = whole;
    } else if (call->form != FORM_LOOP || call->count != LOOP_OPERAND_COUNT) {
        node_refuse(parser, call, ERROR_TYPE, "'%s' takes a list, a name for its element and an expression%s",
                    builtin->name, whole ? ", or the list alone" : "");
    }
    return node_close(parser, call, name.start);
}

static Node *parse_loop(Parser *parser, const Builtin *builtin, Span name) {
    return parse_list_call(parser, builtin, name, NULL);
}

static Node *parse_count(Parser *parser, const Builtin *builtin, Span name) {
    return parse_list_call(parser, builtin, name, &counting);
}

static Node *parse_sum(Parser *parser, const Builtin *builtin, Span name) {
    return parse_list_call(parser, builtin, name, &summing);
}

// clang-format off
#define TESTING(result, turn) ROWS({{KIND_BOOLEAN, KINDS_ANY}, (result), .run = (turn)}), "the condition of %o must be a Boolean, not %1"
#define EXTREME(end) {ROWS(TAKING(KINDS_NUMBER, extreme, KINDS_NUMBER), {{KINDS_LIST}, KINDS_NUMBER, .run = list_extreme}), \
                      "%o takes numbers, or one list of them, not %*", (end), .refine = refine_list_of_numbers}

const Builtin library_extremes[] = {
    {"min", 1, ANY_COUNT, EXTREME(LESS),
     "min(x, ...)", "The least of some numbers, or of a Neon list", "min(3, 1, 2) => 1"},
    {"max", 1, ANY_COUNT, EXTREME(GREATER),
     "max(x, ...)", "The greatest of some numbers, or of a Neon list", "max(3, 1, 2) => 3"},
    END_OF_BUILTINS,
};

const Builtin library_lists[] = {
    {"any", 3, 3, {TESTING(KIND_BOOLEAN, give_first), .parse = parse_loop, .variant = STARTS_FALSE, .fast = FAST_LAST},
     "any(list, name, condition)", "Whether it holds for some element; it stops at the first",
     "any([3, 8], n, n > 5) => TRUE"},
    {"all", 3, 3, {TESTING(KIND_BOOLEAN, give_first), .parse = parse_loop, .variant = STARTS_TRUE, .fast = FAST_LAST},
     "all(list, name, condition)", "Whether it holds for every element; it stops at the first that fails",
     "all([3, 8], n, n > 5) => FALSE"},
    {"filter", 3, 3, {TESTING(KIND_ARRAY, turn_of_filter), .parse = parse_loop, .variant = STARTS_EMPTY, .refine = refine_filter},
     "filter(list, name, condition)", "The elements for which it holds", "filter([3, 8], n, n > 5) => [8]"},
    {"map", 3, 3, {ROWS({{KINDS_ANY}, KIND_ARRAY, .run = turn_of_map}), .parse = parse_loop, .variant = STARTS_EMPTY, .refine = refine_map},
     "map(list, name, value)", "The value for each element", "map([3, 8], n, n * 2) => [6, 16]"},
    {"count", 1, 3, {TESTING(KINDS_NUMBER, turn_of_count), .parse = parse_count, .variant = STARTS_AT_ZERO},
     "count(list[, name, condition])", "How many elements there are, or for how many it holds",
     "count([3, 8], n, n > 5) => 1"},
    {"sum", 1, 3, {ROWS({{KINDS_NUMBER, KINDS_ANY}, KINDS_NUMBER, .run = turn_of_sum}), "%o adds numbers, not %1",
                   .parse = parse_sum, .variant = STARTS_AT_ZERO, .fast = FAST_ADD},
     "sum(list[, name, value])", "The exact sum; 0 for an empty list", "sum([0.1, 0.2], n, n * 3) => 0.9"},
    END_OF_BUILTINS,
};
// clang-format on
