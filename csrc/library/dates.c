#include "library/arguments.h"

const Builtin library_dates[] = {END_OF_BUILTINS};
