// The masks that Neon's tables are written in, and the traits that its typing gives to a node.
#ifndef EXPR_DIALECTS_NEON_KINDS_H
#define EXPR_DIALECTS_NEON_KINDS_H

#include "value/operator.h"

enum {
    NUMBER = KIND_INTEGER | KIND_DECIMAL,
    ANYTHING = KIND_NULL | KIND_BOOLEAN | NUMBER | KIND_STRING | KINDS_CONTAINER,
};

enum {
    IS_TYPED = 1,      // the container's elements have a static type, and so are not Objects
    IS_TOLERANT = 2,   // a step of a path that may be missing
    IS_LEFT_TYPED = 4, // of two operands that must be alike, the left one is no Object
};

#define CONVERSION_EXCEPTION "DynamicConversionException"
#define SUBSCRIPT_EXCEPTION "ObjectSubscriptException"

#endif
