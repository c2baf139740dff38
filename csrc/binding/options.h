// Reads a table of options.
#ifndef EXPR_BINDING_OPTIONS_H
#define EXPR_BINDING_OPTIONS_H

#include "binding/chunks.h"
#include "value/options.h"

// Reads the options at `argument`, which is the last and may be nil. Pushes two values that the options point into, and
// that must outlive them: the declarations' table and the name, each nil if there is none. A mistake raises "bad
// argument".
void read_options(lua_State *L, int argument, Options *options);

#endif
