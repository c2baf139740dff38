#include "operations/strict.h"

#include "operations/boolean.h"
#include "operations/integer.h"
#include "operations/string_operations.h"

// A whole condition of the wrong type is the source's own mistake, so it is never an exception.
static bool refuse_condition(Call *call) {
    return run_fail(call->run, ERROR_TYPE, "a condition must be a Boolean, not %s",
                    kinds_noun(call->run->options->semantics, call->operands[0].kind).text);
}

// clang-format off
#define ON_A_BOOLEAN(operation) {{KIND_BOOLEAN}, KIND_BOOLEAN, .run = (operation)}

const Operator strict_not       = {ROWS(ON_A_BOOLEAN(boolean_not)), "%o needs a Boolean, not %1", .shortcut = SHORTCUT_NOT};
const Operator strict_truth     = {ROWS(ON_A_BOOLEAN(give_first)), .complaint = "%o needs a Boolean, not %1"};
const Operator strict_condition = {.rows = ROWS(ON_A_BOOLEAN(give_first), {{KINDS_ANY}, KIND_BOOLEAN, .run = refuse_condition})};

const Row strict_order[] = {
    {{KIND_INTEGER}, KIND_BOOLEAN, .run = integer_compare},
    {{KIND_STRING},  KIND_BOOLEAN, .run = string_compare},
    END_OF_ROWS,
};
const Row strict_equality[] = {
    {{KIND_INTEGER}, KIND_BOOLEAN, .run = integer_compare},
    {{KIND_STRING},  KIND_BOOLEAN, .run = string_compare},
    {{KIND_BOOLEAN}, KIND_BOOLEAN, .run = boolean_compare},
    END_OF_ROWS,
};
// clang-format on
