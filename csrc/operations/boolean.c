#include "operations/boolean.h"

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
