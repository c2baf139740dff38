#include "library/arguments.h"

const Builtin library_amounts[] = {END_OF_BUILTINS};
