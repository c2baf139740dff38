// The functions that the option `library` adds to any dialect. Each group of them has a file in this folder.
#ifndef EXPR_LIBRARY_LIBRARY_H
#define EXPR_LIBRARY_LIBRARY_H

#include "value/operator.h"

// The groups, up to a NULL.
extern const Builtin *const library[];

#endif
