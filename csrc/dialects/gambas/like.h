// The Like operator. It follows every way to match at once, so it takes no longer than the text times the pattern.
#ifndef EXPR_DIALECTS_GAMBAS_LIKE_H
#define EXPR_DIALECTS_GAMBAS_LIKE_H

#include "value/operator.h"

bool gambas_match(Run *run, Text text, Text pattern, bool *matches);

// On two strings: a match counts as EQUAL.
bool gambas_like(Call *call);

#endif
