#include "operations/logic.h"

#include "operations/numbers.h"
#include "operations/strings.h"

// ---- Booleans

static bool left(const Call *call) { return call->operands[0].boolean; }
static bool right(const Call *call) { return call->operands[1].boolean; }

bool boolean_not(Call *call) { return answer(call, value_boolean(!left(call))); }
bool boolean_and(Call *call) { return answer(call, value_boolean(left(call) && right(call))); }
bool boolean_or(Call *call) { return answer(call, value_boolean(left(call) || right(call))); }
bool boolean_xor(Call *call) { return answer(call, value_boolean(left(call) != right(call))); }
bool boolean_nand(Call *call) { return answer(call, value_boolean(!(left(call) && right(call)))); }
bool boolean_nor(Call *call) { return answer(call, value_boolean(!(left(call) || right(call)))); }
bool boolean_compare(Call *call) { return answer_order(call, left(call) - right(call)); }

bool text_spells_boolean(Text text, bool *boolean) {
    static const char *const spellings[] = {"false", "true", "no", "yes", "off", "on"};
    text = text_trim(text);
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        if (text_equal_ignoring_ascii_case(text, text_of(spellings[i]))) {
            *boolean = i % 2 == 1;
            return true;
        }
    }
    return false;
}

bool text_spells_truth(Text text, bool *truth) {
    text = text_trim(text);
    *truth = text_equal(text, text_of("1"));
    return *truth || text_equal(text, text_of("0")) || text_spells_boolean(text, truth);
}

// ---- Strict tables

// A whole condition of the wrong type is the source's own mistake, so it is never an exception.
static bool refuse_condition(Call *call) {
    return run_fail(call->run, ERROR_TYPE, "a condition must be a Boolean, not %s",
                    kinds_noun(call->run->options->semantics, call->operands[0].kind).text);
}

// clang-format off
#define ON_A_BOOLEAN(operation) {{KIND_BOOLEAN}, KIND_BOOLEAN, .run = (operation)}

const Operator strict_not       = {ROWS(ON_A_BOOLEAN(boolean_not)), "%o needs a Boolean, not %1", AS_NOT};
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
