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

enum { SORTABLE = KINDS_NUMBER | KIND_STRING };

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

static COLD bool refuse_element(Run *run, size_t index, const Value *element, Kinds kinds) {
    const Semantics *semantics = run->options->semantics;
    return run_mismatch(run, kinds,
                        phrase_format("element %zu is %s, not %s", index, kinds_noun(semantics, element->kind).text,
                                      kinds_noun(semantics, kinds).text)
                            .text);
}

// Of the first argument.
static bool element_at(Call *call, size_t index, Kinds kinds, Value *element) {
    return list_item(call->run, &call->operands[0], index, element) &&
           ((element->kind & kinds) || refuse_element(call->run, index, element, kinds));
}

static bool require_elements(Call *call, size_t length) {
    return length > 0 || run_fail(call->run, ERROR_VALUE, "the list is empty; test it with count first");
}

static bool sum_all(Call *call) {
    size_t length = 0;
    if (!list_length(call->run, &call->operands[0], &length)) return false;
    call->result = value_integer(0);
    for (size_t i = 0; i < length; i++) {
        Value number;
        if (!element_at(call, i, KINDS_NUMBER, &number) || !add_to(call->run, &call->result, &number)) return false;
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
        if (!element_at(call, i, KINDS_NUMBER, &number)) return false;
        if (i == 0 || is_beyond(call->op, &number, &call->result)) call->result = number;
    }
    return require_elements(call, length);
}

// Divides the call's result.
static bool divide_by(Call *call, size_t count) {
    Value operands[] = {call->result, value_integer((int64_t)count)};
    Call division = {call->run, call->op, operands, COUNT_OF(operands), .source = call->source};
    WITH_DECIMALS(if (!decimal_divide(&division)) return false;)
    return answer(call, division.result);
}

static bool mean(Call *call) {
    size_t length = 0;
    return list_length(call->run, &call->operands[0], &length) && require_elements(call, length) && sum_all(call) &&
           divide_by(call, length);
}

// ---- Ordering

// Its first member is what it is sorted by.
typedef struct Keyed {
    Value key;
    Value item;
} Keyed;

static Kinds family_of(const Value *value) { return value->kind & KINDS_NUMBER ? KINDS_NUMBER : value->kind; }

// An Ordering for values that are no containers. Those of one type stand together.
static int order_scalars(const void *first, const void *second) {
    const Value *a = first;
    const Value *b = second;
    if (family_of(a) != family_of(b)) return family_of(a) < family_of(b) ? -1 : 1;
    if (a->kind & KINDS_NUMBER) return number_order(a, b);
    return a->kind == KIND_STRING ? text_compare(a->text, b->text) : a->kind == KIND_NULL ? 0 : a->boolean - b->boolean;
}

// A merge sort moves each item once in a round, and a comparison costs no more than the key that it moves.
static bool sort_keyed(Run *run, Keyed *items, size_t count) {
    uint64_t round = count;
    for (size_t i = 0; i < count; i++) {
        const Value *key = &items[i].key;
        round += key->kind == KIND_STRING ? key->text.length / BYTES_PER_STEP : key->kind == KIND_DECIMAL;
    }
    for (size_t merged = 1; merged < count; merged *= 2) {
        if (!run_charge(run, round)) return false;
    }
    if (!run_charge_memory(run, count, sizeof *items)) return false;
    sort_stably(&run->scratch, items, count, sizeof *items, order_scalars);
    return true;
}

// Each element of the first argument, which must be of these kinds, as a key; with its index for an item.
static Keyed *keyed_elements(Call *call, Kinds kinds, size_t *count) {
    Run *run = call->run;
    Keyed *items = list_length(run, call->operands, count) ? run_allocate(run, *count, sizeof *items) : NULL;
    for (size_t i = 0; items && i < *count; i++) {
        items[i].item = value_integer((int64_t)i);
        if (!element_at(call, i, kinds, &items[i].key)) return NULL;
    }
    return items;
}

static bool answer_sorted(Call *call, Keyed *items, size_t count, bool gives_keys) {
    Run *run = call->run;
    for (size_t i = 1; i < count; i++) {
        if (family_of(&items[i].key) != family_of(&items[0].key))
            return refuse_element(run, i, &items[i].key, family_of(&items[0].key));
    }
    Value *sorted = sort_keyed(run, items, count) ? run_allocate(run, count, sizeof *sorted) : NULL;
    for (size_t i = 0; sorted && i < count; i++) sorted[i] = gives_keys ? items[i].key : items[i].item;
    return sorted && answer(call, value_array(sorted, count));
}

static bool sort_all(Call *call) {
    size_t count = 0;
    Keyed *items = keyed_elements(call, SORTABLE, &count);
    return items && answer_sorted(call, items, count, true);
}

// With a key, a loop first lists each key and then its element.
static bool turn_of_sort(Call *call) {
    const Value *turn = call->operands;
    return append_to(call, turn[TURN_RESULT], &turn[TURN_VALUE]) && append_to(call, call->result, &turn[TURN_ELEMENT]);
}

static bool sort_pairs(Call *call) {
    const Value *pairs = call->operands[0].list.items;
    size_t count = call->operands[0].list.count / 2;
    Keyed *items = run_allocate(call->run, count, sizeof *items);
    for (size_t i = 0; items && i < count; i++) items[i] = (Keyed){pairs[2 * i], pairs[2 * i + 1]};
    return items && answer_sorted(call, items, count, false);
}

static bool median(Call *call) {
    size_t count = 0;
    Keyed *items = keyed_elements(call, KINDS_NUMBER, &count);
    if (!items || !require_elements(call, count) || !sort_keyed(call->run, items, count)) return false;
    call->result = items[count / 2].key;
    return count % 2 == 1 || (add_to(call->run, &call->result, &items[count / 2 - 1].key) && divide_by(call, 2));
}

// Sorting brings equal elements together, with the earliest first. Those go back to their places, and the gaps close.
static bool distinct(Call *call) {
    Run *run = call->run;
    size_t count = 0;
    Keyed *items = keyed_elements(call, KINDS_ANY & ~(Kinds)KINDS_CONTAINER, &count);
    Value *places = items && sort_keyed(run, items, count) ? run_allocate(run, count, sizeof *places) : NULL;
    if (!places) return false;
    for (size_t i = 0; i < count; i++) {
        bool is_repeated = i > 0 && order_scalars(&items[i - 1], &items[i]) == 0;
        places[items[i].item.integer] = is_repeated ? (Value){.kind = KIND_MISSING} : items[i].key;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (places[i].kind != KIND_MISSING) places[kept++] = places[i];
    }
    return answer(call, value_array(places, kept));
}

// ---- Reshaping

// With no kinds, for a value that is not a list.
static bool shape_of(Run *run, const Value *value, Shape *shape) {
    *shape = (Shape){0, 0};
    return !(value->kind & KINDS_LIST) || container_shape(run, value, shape);
}

static bool append_flattened(Call *call, const Value *value, uint32_t depth) {
    Run *run = call->run;
    Shape shape;
    if (!shape_of(run, value, &shape)) return false;
    if (!(shape.kinds & KIND_ARRAY)) return append_to(call, call->result, value);
    if (!run_descend(run, depth)) return false;
    for (size_t i = 0; i < shape.length; i++) {
        Value element;
        if (!list_item(run, value, i, &element) || !append_flattened(call, &element, depth + 1)) return false;
    }
    return true;
}

static bool flatten(Call *call) {
    call->result = value_empty_array();
    return list_length(call->run, call->operands, &(size_t){0}) && append_flattened(call, call->operands, 0);
}

static bool list_of(Call *call) {
    Shape shape;
    if (call->operands[0].kind == KIND_NULL) return answer(call, value_empty_array());
    if (!shape_of(call->run, call->operands, &shape)) return false;
    return shape.kinds & KIND_ARRAY ? give_first(call) : append_to(call, value_empty_array(), call->operands);
}

// ---- Types

// For a function that gives some of a list's elements. Its operator's `variant` is the kinds that they may be.
static void refine_elements(Checker *checker, Node *node, Type *result) {
    result->element = type_of(checker, node->first)->element;
    if (result->element && !(result->element->kinds & (Kinds)node->op->variant)) checker_refuse(checker, node, result);
}

static void refine_flatten(Checker *checker, Node *node, Type *result) {
    const Type *element = type_of(checker, node->first);
    for (int depth = 0; element && element->kinds == KIND_ARRAY && depth < HIGHEST_DEPTH_LIMIT; depth++)
        element = element->element;
    result->element = element && !(element->kinds & KINDS_LIST) ? element : NULL;
}

static void refine_list_of(Checker *checker, Node *node, Type *result) {
    (void)node;
    *result = type_any(checker->semantics);
    result->kinds = KINDS_LIST;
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
static const Operator opening = {ROWS({{KINDS_LIST}, KINDS_ANY, .run = give_first}),
                                 .complaint = "%o needs a list, not %1"};
static const Operator counting = {ROWS({{KINDS_LIST}, KINDS_NUMBER, .run = count_all}),
                                  .complaint = "%o needs a list, not %1"};
static const Operator summing = {
    ROWS({{KINDS_LIST}, KINDS_NUMBER, .run = sum_all}), "%o needs a list of numbers, not %1",
    .refine = refine_list_of_numbers,
};
static const Operator sorting = {
    ROWS({{KINDS_LIST}, KIND_ARRAY, .run = sort_all}),
    "%o needs a list of numbers or of strings, or else a key, not %1",
    .refine = refine_elements, .variant = SORTABLE,
};
static const Operator sorting_pairs = {ROWS({{KIND_ARRAY}, KIND_ARRAY, .run = sort_pairs}),
                                       .refine = refine_elements, .variant = KINDS_ANY};
// clang-format on

// ---- Parsing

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

static bool has_lists(const Parser *parser) { return (parser->options->semantics->kinds & KIND_ARRAY) != 0; }

static Node *refuse_without_lists(Parser *parser, const Builtin *builtin, Node *call) {
    node_refuse(parser, call, ERROR_NAME, "'%s' is for lists, which this dialect does not have", builtin->name);
    return call;
}

// `whole` is the operator for a call that has the list alone, if there may be one.
static Node *parse_list_call(Parser *parser, const Builtin *builtin, Span name, const Operator *whole) {
    Node *call = node_note_named(parser, node_apply(parser, &builtin->op, name), ROLE_CALL, name);
    parser_expect(parser, "(");
    for (bool has_more = !parser_at(parser, ")"); has_more; has_more = parser_accept(parser, ",")) {
        if (has_lists(parser) && call->count == 1 && is_at_element_name(parser)) {
            parse_turn(parser, call);
        } else {
            node_append(call, parse_nested(parser, 0));
        }
    }
    if (!parser_accept(parser, ")")) parser_unexpected(parser, "',' or ')'");

    if (!has_lists(parser)) {
        refuse_without_lists(parser, builtin, call);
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

// The loop is a hidden operand of the call that sorts what it gives.
static Node *parse_sort(Parser *parser, const Builtin *builtin, Span name) {
    Node *loop = parse_list_call(parser, builtin, name, &sorting);
    if (loop->form != FORM_LOOP) return loop;
    Node *call = node_note_named(parser, node_apply(parser, &sorting_pairs, name), ROLE_CALL, name);
    node_append(call, node_hide(node_note(parser, loop, ROLE_NONE)));
    return node_close(parser, call, name.start);
}

static Node *parse_whole_list(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_plain_call(parser, builtin, name);
    return has_lists(parser) ? call : refuse_without_lists(parser, builtin, call);
}

static Node *parse_list_of(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_tolerant_call(parser, builtin, name);
    return has_lists(parser) ? call : refuse_without_lists(parser, builtin, call);
}

// clang-format off
#define AVERAGE(operation) {ROWS({{KINDS_LIST}, KINDS_NUMBER, .run = (operation)}), \
                            "%o needs a list of numbers, not %1", \
                            .parse = parse_whole_list, .refine = refine_list_of_numbers}
#define TESTING(result, turn) ROWS({{KIND_BOOLEAN, KINDS_ANY}, (result), .run = (turn)}), \
"the condition of %o must be a Boolean, not %1"
#define EXTREME(end) {ROWS(TAKING(KINDS_NUMBER, extreme, KINDS_NUMBER), \
                           {{KINDS_LIST}, KINDS_NUMBER, .run = list_extreme}), \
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
    {"filter", 3, 3, {TESTING(KIND_ARRAY, turn_of_filter), .parse = parse_loop, .variant = STARTS_EMPTY,
                      .refine = refine_filter},
     "filter(list, name, condition)", "The elements for which it holds", "filter([3, 8], n, n > 5) => [8]"},
    {"map", 3, 3, {ROWS({{KINDS_ANY}, KIND_ARRAY, .run = turn_of_map}), .parse = parse_loop, .variant = STARTS_EMPTY,
                   .refine = refine_map},
     "map(list, name, value)", "The value for each element", "map([3, 8], n, n * 2) => [6, 16]"},
    {"count", 1, 3, {TESTING(KINDS_NUMBER, turn_of_count), .parse = parse_count, .variant = STARTS_AT_ZERO},
     "count(list[, name, condition])", "How many elements there are, or for how many it holds",
     "count([3, 8], n, n > 5) => 1"},
    {"sum", 1, 3, {ROWS({{KINDS_NUMBER, KINDS_ANY}, KINDS_NUMBER, .run = turn_of_sum}), "%o adds numbers, not %1",
                   .parse = parse_sum, .variant = STARTS_AT_ZERO, .fast = FAST_ADD},
     "sum(list[, name, value])", "The exact sum; 0 for an empty list", "sum([0.1, 0.2], n, n * 3) => 0.9"},
    {"mean", 1, 1, AVERAGE(mean),
     "mean(list)", "The average", "mean([1, 2, 6]) => 3"},
    {"median", 1, 1, AVERAGE(median),
     "median(list)", "The middle number, or the mean of the middle two", "median([1, 9, 2]) => 2"},
    {"sort", 1, 3, {ROWS({{SORTABLE, KINDS_ANY}, KIND_ARRAY, .run = turn_of_sort}),
                    "the key of %o must be a number or a string, not %1",
                    .parse = parse_sort, .variant = STARTS_EMPTY, .refine = refine_filter},
     "sort(list[, name, key])", "The elements from least to greatest; those with equal keys keep their order",
     "sort([3, 8, 5], n, -n) => [8, 5, 3]"},
    {"distinct", 1, 1, {ROWS({{KINDS_LIST}, KIND_ARRAY, .run = distinct}),
                        "%o needs a list of strings, numbers or Booleans, not %1",
                        .parse = parse_whole_list, .refine = refine_elements, .variant = KINDS_ANY & ~KINDS_CONTAINER},
     "distinct(list)", "The first of each value", "distinct([3, 1, 3]) => [3, 1]"},
    {"flatten", 1, 1, {ROWS({{KINDS_LIST}, KIND_ARRAY, .run = flatten}), "%o needs a list, not %1",
                       .parse = parse_whole_list, .refine = refine_flatten},
     "flatten(list)", "Its elements, with those of any list inside it in that list's place",
     "flatten([[3, 1], [2]]) => [3, 1, 2]"},
    {"list_of", 1, 1, {ROWS({{KINDS_ANY}, KINDS_LIST, .run = list_of}), .parse = parse_list_of,
                       .refine = refine_list_of},
     "list_of(x)", "A list as it is; an empty one if `x` is missing or `NIL`; or else `[x]`", "list_of(7) => [7]"},
    END_OF_BUILTINS,
};
// clang-format on
