#include "library/arguments.h"

const Builtin library_lists[] = {END_OF_BUILTINS};
