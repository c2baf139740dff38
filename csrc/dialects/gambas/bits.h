// The bit functions. They work in the 32 bits of an Integer or the 64 of a Long, and never overflow.
#ifndef EXPR_DIALECTS_GAMBAS_BITS_H
#define EXPR_DIALECTS_GAMBAS_BITS_H

#include "value/operator.h"

typedef enum BitOperation {
    BIT_CLEAR,
    BIT_SET,
    BIT_FLIP,
    BIT_TEST,
    SHIFT_LEFT_SIGNED, // the sign stays as it is
    SHIFT_RIGHT_SIGNED,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    ROTATE_LEFT,
    ROTATE_RIGHT,
} BitOperation;

// On an Integer or a Long, and the number of a bit. The operator's `variant` is a BitOperation.
bool gambas_bits(Call *call);

#endif
