// Errors as Lua sees them: a table of fields that prints as a whole report. Also what `expr.raise` raises.
#ifndef EXPR_BINDING_ERRORS_H
#define EXPR_BINDING_ERRORS_H

#include "base/error.h"
#include "binding/stack.h"
#include "value/options.h"

// Makes the metatables, unless an earlier load of the module has.
void errors_open(lua_State *L);

// Pushes an error in the source that `position` is in. The position moves to it.
void push_problem(lua_State *L, const Error *error, Position *position, const Options *options, bool is_warning);

void push_error(lua_State *L, const Error *error, Text source, const Options *options);

// One bad input can fail every rule of a set, and drawing the reports would then be most of the work. So a set's errors
// are bare: they have a metatable of the set's own, which draws one when it is asked to, by the error's `rule`.
void push_bare_error(lua_State *L, const Error *error, Text source);
void push_rule_error_metatable(lua_State *L, int sources, const char *label);

// core.problem({ kind, message, file, line, text, offset, length, severity }): an error that Lua code has found. `text`
// is the line that is drawn, and `offset` and `length` are within that.
int module_problem(lua_State *L);

// expr.raise(name [, info])
int raise_exception(lua_State *L);

// Whether the value came from expr.raise. It then has a string in its field `name`.
bool is_exception(lua_State *L, int index);

#endif
