#include "library/arguments.h"

const Builtin library_text[] = {END_OF_BUILTINS};
