// Operations on Booleans, and the words that spell one.
#ifndef EXPR_OPERATIONS_BOOLEAN_H
#define EXPR_OPERATIONS_BOOLEAN_H

#include "value/operator.h"

bool boolean_not(Call *call);
bool boolean_and(Call *call);
bool boolean_or(Call *call);
bool boolean_xor(Call *call);
bool boolean_nand(Call *call);
bool boolean_nor(Call *call);

// False comes before true.
bool boolean_compare(Call *call);

// Whether a text, spaces around it aside, is ON, YES, TRUE, OFF, NO or FALSE in any case; and which.
bool text_spells_boolean(Text text, bool *boolean);

// The same, or 1 or 0.
bool text_spells_truth(Text text, bool *truth);

#endif
