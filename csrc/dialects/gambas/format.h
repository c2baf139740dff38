// Format, for numbers, as Gambas has it in the locale C.UTF-8: a space splits groups, and money has no symbol.
#ifndef EXPR_DIALECTS_GAMBAS_FORMAT_H
#define EXPR_DIALECTS_GAMBAS_FORMAT_H

#include "value/operator.h"

// The values of gb.Standard, gb.GeneralNumber and the rest.
enum {
    FORMAT_STANDARD = 1,
    FORMAT_GENERAL,
    FORMAT_SHORT,
    FORMAT_FIXED,
    FORMAT_PERCENT,
    FORMAT_SCIENTIFIC,
    FORMAT_CURRENCY,
    FORMAT_INTERNATIONAL,
};

// On a Float; and a pattern, one of the above, or nothing.
bool gambas_format(Call *call);

#endif
