// Operations on Booleans.
#ifndef EXPR_VALUE_BOOLEAN_H
#define EXPR_VALUE_BOOLEAN_H

#include "value/operator.h"

bool boolean_not(Call *call);
bool boolean_and(Call *call);
bool boolean_or(Call *call);
bool boolean_xor(Call *call);
bool boolean_nand(Call *call);
bool boolean_nor(Call *call);

// False comes before true.
bool boolean_compare(Call *call);

#endif
