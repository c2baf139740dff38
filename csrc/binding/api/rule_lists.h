// A list of rules, as expr.rules and expr.check take it: the first argument, and the options as the second.
#ifndef EXPR_BINDING_API_RULE_LISTS_H
#define EXPR_BINDING_API_RULE_LISTS_H

#include "binding/chunks.h"
#include "value/options.h"

// Reads the options as read_options does, and returns how many items there are.
lua_Integer open_rule_list(lua_State *L, Options *options);

// Pushes an item and then its source. False if that is not a string.
bool push_rule(lua_State *L, lua_Integer number);

#define RULE_WANTED "must be a source, or a table with one under 'when'"

#endif
