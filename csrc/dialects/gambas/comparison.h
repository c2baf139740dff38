// Comp and String.Comp: -1, 0 or 1 for two strings, in the order that a mode asks for.
#ifndef EXPR_DIALECTS_GAMBAS_COMPARISON_H
#define EXPR_DIALECTS_GAMBAS_COMPARISON_H

#include "value/operator.h"

bool gambas_compare(Call *call);
bool gambas_compare_characters(Call *call);

#endif
