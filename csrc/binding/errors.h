// Errors as Lua sees them: a table of fields that prints as a whole report. Also what `expr.raise` raises.
#ifndef EXPR_BINDING_ERRORS_H
#define EXPR_BINDING_ERRORS_H

#include "base/report.h"
#include "binding/chunks.h"
#include "value/options.h"

// Makes the metatables, unless an earlier load of the module has.
void errors_open(lua_State *L);

// Pushes an error in the source that `position` is in. The position moves to it.
void push_problem(lua_State *L, const Error *error, Position *position, const Options *options, bool is_warning);

void push_error(lua_State *L, const Error *error, Text source, const Options *options);

// Sets an integer field of the table on top.
void set_integer_field(lua_State *L, const char *name, size_t integer);

// expr.raise(name [, info])
int raise_exception(lua_State *L);

// If the value on top came from expr.raise, replaces it with its info and its name, and returns true.
bool unpack_exception(lua_State *L);

#endif
