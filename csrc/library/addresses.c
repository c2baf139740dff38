#include "library/arguments.h"

const Builtin library_addresses[] = {END_OF_BUILTINS};
