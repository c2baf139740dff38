#include "dialects/micromine/operators.h"

#include "check/checker.h"
#include "dialects/micromine/values.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"

enum {
    NIL = KIND_NULL,
    BOOLEAN = KIND_BOOLEAN,
    NUMBER = KIND_FLOAT,
    TEXT = KIND_STRING,
    ANYTHING = MICROMINE_KINDS,
};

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

// A row with no operation converts, and the table is then searched again.
// clang-format off
#define CONVERTING(as_number, as_text) \
    {{TEXT | BOOLEAN, NUMBER}, (as_number), .convert = {micromine_to_number}, .needs = ADOPTS_LITERAL}, \
    {{NUMBER | BOOLEAN, TEXT}, (as_text),   .convert = {micromine_to_text},   .needs = ADOPTS_LITERAL}, \
    {{NUMBER, TEXT | BOOLEAN}, (as_number), .convert = {NULL, micromine_to_number}}, \
    {{TEXT, NUMBER | BOOLEAN}, (as_text),   .convert = {NULL, micromine_to_text}}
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

const MicromineOperators micromine = {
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
    .to_text   = {.rows = ROWS({{NIL}, NIL, .run = give_null}, {{ANYTHING}, TEXT, .run = give_first, .convert = {micromine_to_text}})},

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
    .predicate   = {TESTING(give_false), .complaint = "a condition must be a Boolean, not %1"},
    .print = {
        .rows = ROWS({{NIL}, TEXT, .run = give_empty_text}, {{ANYTHING}, TEXT, .run = give_first, .convert = {micromine_to_text}}),
    },
};
// clang-format on
