// Reads the options that take memory: `types`, `functions`, `exceptions`, `trusted`, and a function for `escape`.
#ifndef EXPR_BINDING_DECLARATIONS_H
#define EXPR_BINDING_DECLARATIONS_H

#include "binding/chunks.h"
#include "value/options.h"

// Raises "bad argument" for a reader of options, which has an `L` and an `argument`.
#define REFUSE(reader, ...) luaL_argerror((reader)->L, (reader)->argument, lua_pushfstring((reader)->L, __VA_ARGS__))

// Reads them from the options at `argument`, and pushes the table that keeps them alive. A host function is in it under
// its `reference`. A mistake raises "bad argument".
const Declarations *read_declarations(lua_State *L, int argument, const Semantics *semantics);

#endif
