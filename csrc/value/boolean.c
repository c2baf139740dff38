#include "value/boolean.h"

static bool left(const Call *call) { return call->operands[0].boolean; }
static bool right(const Call *call) { return call->operands[1].boolean; }

bool boolean_not(Call *call) { return answer(call, value_boolean(!left(call))); }
bool boolean_and(Call *call) { return answer(call, value_boolean(left(call) && right(call))); }
bool boolean_or(Call *call) { return answer(call, value_boolean(left(call) || right(call))); }
bool boolean_xor(Call *call) { return answer(call, value_boolean(left(call) != right(call))); }
bool boolean_nand(Call *call) { return answer(call, value_boolean(!(left(call) && right(call)))); }
bool boolean_nor(Call *call) { return answer(call, value_boolean(!(left(call) || right(call)))); }
bool boolean_compare(Call *call) { return answer_order(call, left(call) - right(call)); }
