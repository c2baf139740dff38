// The functions that the option `library` adds to any dialect. A file in this folder ends with the rows
// of a group of them: to add a function, write its operation and its row there.
#ifndef EXPR_LIBRARY_LIBRARY_H
#define EXPR_LIBRARY_LIBRARY_H

#include "value/operator.h"

// The groups, up to a NULL.
extern const Builtin *const library[];

// Whether a function of this group can work in the dialect, and in this build.
bool library_offers(const Options *options, const Builtin *group, const Builtin *function);

#endif
