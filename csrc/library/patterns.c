#include "library/arguments.h"

const Builtin library_patterns[] = {END_OF_BUILTINS};
