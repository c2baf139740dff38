// The resolver that rrt.component makes. It is a function like any other, but the binding knows it, and reads a plain
// value from its tables with no call.
#ifndef EXPR_BINDING_RUNNING_COMPONENT_H
#define EXPR_BINDING_RUNNING_COMPONENT_H

#include "binding/stack.h"

enum { COMPONENT_VALUES = 1, COMPONENT_FIELDS, COMPONENT_RESOLVER }; // its upvalues

// core.component(values, fields, resolver): the function. `resolver` answers whatever the tables do not.
int module_component(lua_State *L);

int component_call(lua_State *L);

static inline bool is_component(lua_State *L, int index) { return lua_tocfunction(L, index) == component_call; }

#endif
