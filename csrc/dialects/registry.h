// The dialects in this build.
#ifndef EXPR_DIALECTS_REGISTRY_H
#define EXPR_DIALECTS_REGISTRY_H

#include "syntax/dialect.h"

// By name, in the order of the alphabet, up to a NULL. The first is the default.
extern const Dialect *const dialects[];

// NULL if there is none by that name.
const Dialect *dialect_named(Text name);

// What a dialect that was left out of this build needs; NULL for any other name.
const char *dialect_requirement(Text name);

#endif
