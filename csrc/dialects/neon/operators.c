// Neon's operators, and the operations that its special forms are made of.
#include "dialects/neon/neon.h"
#include "operations/decimal.h"
#include "operations/logic.h"
#include "operations/strings.h"

static bool follow_nil(Call *call) {
    return run_fail(call->run, ERROR_VALUE, "the pointer is NIL; test it with <> NIL first");
}

static bool raise_exception(Call *call) { return run_raise(call->run, call->operands[0].text, ""); }

static bool signal_batch(Call *call) {
    run_fail(call->run, ERROR_VALUE, "%s FOR works only in filter and map",
             call->op->variant == SIGNAL_SKIP_ROW ? "NEXT" : "EXIT");
    call->run->fault.signal = (Signal)call->op->variant;
    return false;
}

static const char *advise_on_membership(Kinds sought, Kinds container) {
    if (container == KIND_DICTIONARY) return "; IN looks at its keys, which are strings";
    if (container == KIND_STRING && !(sought & (KINDS_CONTAINER | KIND_NULL)))
        return "; make it a string with .toString()";
    return (container & KINDS_CONTAINER) || !(sought & KINDS_CONTAINER) ? NULL : "; the container comes after IN";
}

// clang-format off
#define ON_NUMBERS(operation) ROWS({{NUMBER}, NUMBER, .run = (operation)})
#define ORDERING {{NUMBER}, KIND_BOOLEAN, .run = decimal_compare}, {{KIND_STRING}, KIND_BOOLEAN, .run = string_compare}
#define LOOKING_UP {{KINDS_MAP, KIND_STRING}, ANYTHING, .run = neon_look_up}, \
                   {{KIND_NULL, KIND_STRING | NUMBER}, KIND_NULL, .run = give_null, .needs = IS_TOLERANT}
#define MEMBERSHIP(relation) membership, "cannot look for %1 in %2", (relation), .test = TEST_MEMBER, .lints = LINT_SEEKS_FIRST, \
                             .refine = refine_membership, .advise = advise_on_membership
#define ALIKE(typing) .refine = (typing), .refuse = neon_refuse_unlike
#define LEAVING(operation) ROWS({{ANYTHING}, ANYTHING, .run = (operation)}), .refine = refine_to_never

static const Row ordered[] = {ORDERING, END_OF_ROWS};
static const Row equality[] = {
    ORDERING,
    {{KIND_BOOLEAN},        KIND_BOOLEAN, .run = boolean_compare},
    {{KINDS_CONTAINER},     KIND_BOOLEAN, .run = neon_compare_contents},
    {{KIND_NULL},           KIND_BOOLEAN, .run = compare_as_equal},
    {{KIND_NULL, ANYTHING}, KIND_BOOLEAN, .run = compare_as_unequal},
    {{ANYTHING, KIND_NULL}, KIND_BOOLEAN, .run = compare_as_unequal},
    END_OF_ROWS,
};
static const Row membership[] = {
    {{ANYTHING, KINDS_LIST},   KIND_BOOLEAN, .run = neon_in_container},
    {{KIND_STRING, KINDS_MAP}, KIND_BOOLEAN, .run = neon_in_container},
    {{KIND_STRING},            KIND_BOOLEAN, .run = neon_in_string},
    END_OF_ROWS,
};

const NeonOperators neon = {
    .add          = {ON_NUMBERS(decimal_add), "%o adds numbers, not %*; & joins strings and arrays", .fast = FAST_ADD},
    .subtract     = {ON_NUMBERS(decimal_subtract), .fast = FAST_SUBTRACT},
    .multiply     = {ON_NUMBERS(decimal_multiply), .fast = FAST_MULTIPLY},
    .divide       = {.rows = ON_NUMBERS(decimal_divide)},
    .divide_whole = {.rows = ON_NUMBERS(decimal_divide_whole)},
    .modulo       = {.rows = ON_NUMBERS(decimal_modulo)},
    .power        = {.rows = ON_NUMBERS(decimal_power)},
    .plus         = {.rows = ON_NUMBERS(give_first)},
    .negate       = {.rows = ON_NUMBERS(decimal_negate)},
    .concatenate  = {
        ROWS({{KIND_STRING}, KIND_STRING, .run = string_concatenate}, {{KINDS_LIST}, KIND_ARRAY, .run = neon_concatenate}),
        "%o joins two strings or two like arrays, not %*", ALIKE(refine_concatenation),
    },

    .equal    = COMPARISON(equality, EQUAL, AS_EQUALITY, ALIKE(refine_equality)),
    .unequal  = COMPARISON(equality, UNEQUAL, AS_EQUALITY, ALIKE(refine_equality)),
    .less     = COMPARISON(ordered, LESS, AS_ORDER, ALIKE(refine_pair)),
    .at_most  = COMPARISON(ordered, AT_MOST, AS_ORDER, ALIKE(refine_pair)),
    .greater  = COMPARISON(ordered, GREATER, AS_ORDER, ALIKE(refine_pair)),
    .at_least = COMPARISON(ordered, AT_LEAST, AS_ORDER, ALIKE(refine_pair)),
    .in       = {MEMBERSHIP(EQUAL)},
    .not_in   = {MEMBERSHIP(UNEQUAL)},

    .array      = {ROWS({{ANYTHING}, KIND_ARRAY, .run = neon_make_array}), .refine = refine_array},
    .dictionary = {ROWS({{ANYTHING}, KIND_DICTIONARY, .run = neon_make_dictionary}), .refine = refine_dictionary},
    .range = {
        ROWS({{NUMBER}, KIND_ARRAY, .run = neon_make_range}),
        "a range's ends and its step must be numbers, not %*", .refine = refine_to_numbers,
    },
    .subscript = {
        ROWS({{KINDS_LIST | KIND_STRING, NUMBER}, ANYTHING, .run = neon_element}, LOOKING_UP),
        "cannot subscript %1 with %2", .fast = FAST_FIELD, .refine = refine_subscript,
        .refuse = neon_refuse_subscript,
    },
    .slice = {
        ROWS({{KINDS_LIST, NUMBER}, KIND_ARRAY, .run = neon_slice}, {{KIND_STRING, NUMBER}, KIND_STRING, .run = neon_slice}),
        "a slice takes an array or a string, and two numbers, not %*", .refine = refine_to_same_elements,
        .refuse = neon_refuse_receiver,
    },
    .last = {
        ROWS({{KINDS_LIST | KIND_STRING}, NUMBER, .run = neon_length},
             {{KIND_NULL}, NUMBER, .run = give_zero, .needs = IS_TOLERANT}),
        "%1 has no LAST", .variant = 1, .refuse = neon_refuse_receiver,
    },
    .field       = {
        ROWS(LOOKING_UP), "%1 has no fields", .fast = FAST_FIELD, .refine = refine_field, .advise = advise_on_field,
        .refuse = neon_refuse_subscript,
    },
    .dereference = {
        ROWS(LOOKING_UP, {{KIND_NULL, KIND_STRING}, ANYTHING, .run = follow_nil}),
        "%1 is no pointer", .fast = FAST_FIELD, .refine = refine_field, .refuse = neon_refuse_subscript,
    },

    .is_a     = {.rows = ROWS({{ANYTHING, KIND_PREPARED}, KIND_BOOLEAN, .run = neon_is_a})},
    .declare  = {ROWS({{ANYTHING, KIND_PREPARED}, ANYTHING, .run = neon_declare}), .refine = refine_declaration},
    .branches = {ROWS({{KIND_BOOLEAN}, KIND_BOOLEAN, .run = give_first}), "%o needs a Boolean, not %1", .refine = refine_branches},
    .raise    = {LEAVING(raise_exception)},
    .next_for = {LEAVING(signal_batch), .variant = SIGNAL_SKIP_ROW},
    .exit_for = {LEAVING(signal_batch), .variant = SIGNAL_END_BATCH},
    .print    = {.rows = ROWS({{ANYTHING}, KIND_STRING, .run = neon_print})},
    .format   = {ROWS({{KIND_STRING}, KIND_STRING, .run = neon_format}), .refine = refine_format},
};
// clang-format on
