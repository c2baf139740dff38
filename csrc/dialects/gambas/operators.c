#include "dialects/gambas/operators.h"

#include "dialects/gambas/conversions.h"
#include "dialects/gambas/like.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"

static bool resolve_negated(Run *run, Value *value) {
    (void)run;
    *value = value_boolean(value->kind == KIND_FLOAT ? value->real == -1 : value->integer == -1);
    return true;
}

static bool negate_float_truth(Call *call) { return answer(call, value_float(call->operands[0].real == 0 ? -1 : 0)); }

static bool compare_numbers(Call *call) {
    return answer_order(call, number_order(&call->operands[0], &call->operands[1]));
}

static bool compare_ignoring_case(Call *call) {
    Text left = call->operands[0].text;
    Text right = call->operands[1].text;
    return run_charge_decoding(call->run, size_least(left.length, right.length)) &&
           answer_order(call, !text_equal_ignoring_ascii_case(left, right));
}

static bool join_path(Call *call) {
    Text left = call->operands[0].text;
    Text right = call->operands[1].text;
    call->result = call->operands[0];
    if (left.length > 0 && right.length > 0) {
        int slashes = (left.bytes[left.length - 1] == '/') + (right.bytes[0] == '/');
        if (slashes == 0 && !string_append(call->run, &call->result, text_of("/"))) return false;
        if (slashes == 2) right = text_from(right, 1);
    }
    return string_append(call->run, &call->result, right);
}

// Arithmetic on two Booleans gives a Boolean: whether the Integer result is other than zero.
static bool divide_booleans(Call *call) {
    return call->operands[1].boolean ? give_first(call) : fail_division_by_zero(call->run);
}
static bool remainder_of_booleans(Call *call) { return divide_booleans(call) && give_false(call); }

// clang-format off
#define ON_FLOATS(kinds, operation) {{kinds}, KIND_FLOAT, .run = (operation), .convert = {gambas_to_float}}
#define ON_STRINGS(kinds, result, operation) {{kinds}, (result), .run = (operation), .convert = {gambas_to_string}}

// A number beside a Boolean resolves to a Boolean, and the table is searched again.
#define RESOLVING_NUMBERS \
    {{NUMBER, KIND_BOOLEAN}, KIND_BOOLEAN, .convert = {resolve_negated}, .needs = LEFT_IS_NEGATED}, \
    {{KIND_BOOLEAN, NUMBER}, KIND_BOOLEAN, .convert = {NULL, resolve_negated}, .needs = RIGHT_IS_NEGATED}, \
    {{NUMBER, KIND_BOOLEAN}, KIND_BOOLEAN, .convert = {gambas_to_boolean}}, \
    {{KIND_BOOLEAN, NUMBER}, KIND_BOOLEAN, .convert = {NULL, gambas_to_boolean}}, \
    {{KIND_FLOAT, ANYTHING}, REFUSED, .needs = LEFT_IS_NEGATED}, \
    {{ANYTHING, KIND_FLOAT}, REFUSED, .needs = RIGHT_IS_NEGATED}
#define ORDERING \
    RESOLVING_NUMBERS, \
    {{WHOLE},  KIND_BOOLEAN, .run = integer_compare, .convert = {gambas_to_bits}}, \
    {{NUMBER}, KIND_BOOLEAN, .run = compare_numbers}
#define BITWISE(on_booleans, on_integers) ROWS( \
    RESOLVING_NUMBERS, \
    {{KIND_BOOLEAN | TEXTUAL}, KIND_BOOLEAN, .run = (on_booleans), .convert = {gambas_to_boolean}}, \
    {{KIND_INTEGER | TEXTUAL}, KIND_INTEGER, .run = (on_integers), .convert = {gambas_to_bits}}, \
    {{KINDS_WHOLE | TEXTUAL},  KIND_LONG,    .run = (on_integers), .convert = {gambas_to_bits}})
#define MATCHING(operation, outcome, ...) \
    {ROWS(ON_STRINGS(TEXTUAL, KIND_BOOLEAN, operation)), .relation = (outcome), __VA_ARGS__, \
     .variant = RANK_COMPARISON}

static const Row ordered[] = {ORDERING, ON_STRINGS(TEXTUAL, KIND_BOOLEAN, string_compare), END_OF_ROWS};
static const Row equality[] = {
    ORDERING,
    {{KIND_NULL, NUMERIC}, KIND_BOOLEAN, .run = compare_as_unequal},
    {{NUMERIC, KIND_NULL}, KIND_BOOLEAN, .run = compare_as_unequal},
    ON_STRINGS(ANYTHING, KIND_BOOLEAN, string_compare),
    END_OF_ROWS,
};
static const Row likeness[] = {RESOLVING_NUMBERS, ON_STRINGS(ANYTHING, KIND_BOOLEAN, compare_ignoring_case), END_OF_ROWS};

const GambasOperators gambas = {
    .add = {
        ROWS(ON_BOOLEANS(boolean_or), ON_WHOLES(integer_add), ON_FLOATS(NUMERIC_OR_TEXT, float_add)),
        .fast = FAST_ADD, .variant = RANK_SUM,
    },
    .subtract = {
        ROWS(ON_BOOLEANS(boolean_xor), ON_WHOLES(integer_subtract), ON_FLOATS(NUMERIC_OR_TEXT, float_subtract)),
        .fast = FAST_SUBTRACT, .variant = RANK_SUM,
    },
    .multiply = {
        ROWS(ON_BOOLEANS(boolean_and), ON_WHOLES(integer_multiply), ON_FLOATS(NUMERIC_OR_TEXT, float_multiply)),
        .fast = FAST_MULTIPLY, .variant = RANK_PRODUCT,
    },
    .divide = {ROWS(ON_FLOATS(NUMERIC_OR_TEXT, float_divide)), .fast = FAST_DIVIDE, .variant = RANK_PRODUCT},
    .divide_whole = {
        ROWS(ON_BOOLEANS(divide_booleans), ON_WHOLES(integer_divide)),
        "%o needs integers, not %*", .variant = RANK_PRODUCT,
    },
    .remainder = {
        ROWS(ON_BOOLEANS(remainder_of_booleans), ON_WHOLES(integer_remainder)),
        "%o needs integers, not %*", .variant = RANK_PRODUCT,
    },
    .power     = {ROWS(ON_FLOATS(NUMERIC, float_power)), .variant = RANK_POWER},
    .plus      = {.rows = ROWS(ON_BOOLEANS(give_first), ON_WHOLES(give_first), ON_FLOATS(KIND_FLOAT, give_first))},
    .negate    = {.rows = ROWS(ON_BOOLEANS(give_first), ON_WHOLES(integer_negate), ON_FLOATS(KIND_FLOAT, float_negate))},
    .join      = {ROWS(ON_STRINGS(ANYTHING, KIND_STRING, string_concatenate)), .variant = RANK_JOIN},
    .join_path = {ROWS(ON_STRINGS(ANYTHING, KIND_STRING, join_path)), .variant = RANK_PATH},

    .equal    = COMPARISON(equality, EQUAL, AS_EQUALITY, .variant = RANK_COMPARISON),
    .unequal  = COMPARISON(equality, UNEQUAL, AS_EQUALITY, .variant = RANK_COMPARISON),
    .alike    = COMPARISON(likeness, EQUAL, .test = TEST_EQUAL_TEXT, .variant = RANK_COMPARISON),
    .less     = COMPARISON(ordered, LESS, AS_ORDER, .variant = RANK_COMPARISON),
    .at_most  = COMPARISON(ordered, AT_MOST, AS_ORDER, .variant = RANK_COMPARISON),
    .greater  = COMPARISON(ordered, GREATER, AS_ORDER, .variant = RANK_COMPARISON),
    .at_least = COMPARISON(ordered, AT_LEAST, AS_ORDER, .variant = RANK_COMPARISON),
    .like       = MATCHING(gambas_like, EQUAL, .test = TEST_NONE),
    .not_like   = MATCHING(gambas_like, UNEQUAL, .test = TEST_NONE),
    .begins     = MATCHING(string_begins, EQUAL, AS_SEARCH(TEST_PREFIX)),
    .not_begins = MATCHING(string_begins, UNEQUAL, AS_SEARCH(TEST_PREFIX)),
    .ends       = MATCHING(string_ends, EQUAL, AS_SEARCH(TEST_SUFFIX)),
    .not_ends   = MATCHING(string_ends, UNEQUAL, AS_SEARCH(TEST_SUFFIX)),

    .bit_not = {
        ROWS({{KIND_BOOLEAN | TEXTUAL}, KIND_BOOLEAN, .run = boolean_not, .convert = {gambas_to_boolean}},
             ON_WHOLES(integer_not),
             {{KIND_FLOAT}, KIND_FLOAT, .run = negate_float_truth, .needs = MAY_NEGATE_FLOAT}),
        AS_NOT,
    },
    .bit_and   = {BITWISE(boolean_and, integer_and), .fast = FAST_AND, .test = TEST_AND, .variant = RANK_LOGIC},
    .bit_or    = {BITWISE(boolean_or, integer_or), .fast = FAST_OR, .test = TEST_OR, .variant = RANK_LOGIC},
    .bit_xor   = {BITWISE(boolean_xor, integer_xor), .variant = RANK_LOGIC},
    .condition = {.rows = ROWS({{ANYTHING}, KIND_BOOLEAN, .run = give_first, .convert = {gambas_to_boolean}})},
    .print     = {.rows = ROWS({{ANYTHING}, KIND_STRING, .run = give_first, .convert = {gambas_to_display}})},
};
// clang-format on
