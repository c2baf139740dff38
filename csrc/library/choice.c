#include "library/arguments.h"

const Builtin library_choice[] = {END_OF_BUILTINS};
