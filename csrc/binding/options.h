// Reads a table of options.
#ifndef EXPR_BINDING_OPTIONS_H
#define EXPR_BINDING_OPTIONS_H

#include "binding/stack.h"
#include "value/options.h"

// Reads the options at `argument`, which is the last and may be nil. Pushes two values that the options point into, and
// that must outlive them: the declarations' table and the name, each nil if there is none. A mistake raises "bad
// argument".
void read_options(lua_State *L, int argument, Options *options);

// Pushes a list of { name, type, default, help }, one for each option.
void push_option_list(lua_State *L);

// ---- Declarations
//
// binding/declarations.c reads the options that take memory: types, lists of names, and the host's own values.

// Raises "bad argument" for a reader of options, which has an `L` and an `argument`.
#define REFUSE(reader, ...) luaL_argerror((reader)->L, (reader)->argument, lua_pushfstring((reader)->L, __VA_ARGS__))

// Reads them from the options at `argument`, and pushes the table that keeps them alive. A host function is in it under
// its `reference`. A mistake raises "bad argument".
const Declarations *read_declarations(lua_State *L, int argument, const Semantics *semantics);

#endif
