// What a text spells: Val, and the Is… tests.
#ifndef EXPR_DIALECTS_GAMBAS_RECOGNITION_H
#define EXPR_DIALECTS_GAMBAS_RECOGNITION_H

#include "value/operator.h"

// The classes of bytes, as bits. None has a byte beyond ASCII.
enum {
    CLASS_LOWER = 1 << 0,
    CLASS_UPPER = 1 << 1,
    CLASS_DIGIT = 1 << 2,
    CLASS_HEXADECIMAL = 1 << 3,
    CLASS_BLANK = 1 << 4,
    CLASS_SPACE = 1 << 5,
    CLASS_PUNCTUATION = 1 << 6,
    CLASS_ASCII = 1 << 7,
    CLASS_LETTER = CLASS_LOWER | CLASS_UPPER,
};

bool gambas_value(Call *call);
bool gambas_spells(Call *call);      // whether Val gives one of the kinds in the operator's `variant`
bool gambas_consists_of(Call *call); // whether there are bytes, and each is of a class in the operator's `variant`

#endif
