// The functions that Lua calls. All have the upvalues that binding/evaluation.h lists.
#ifndef EXPR_BINDING_METHODS_H
#define EXPR_BINDING_METHODS_H

#include "binding/evaluation.h"

// binding/compiling.c
int module_compile(lua_State *L);
int module_template(lua_State *L);
int module_eval(lua_State *L);
int module_expand(lua_State *L);
int module_rules(lua_State *L);

// binding/checking.c
int module_check(lua_State *L);

// binding/editing.c
int module_tokens(lua_State *L);
int module_parse(lua_State *L);
int module_format(lua_State *L);

// binding/program_methods.c
int program_eval(lua_State *L);
int program_test(lua_State *L);
int program_text(lua_State *L);
int program_inputs(lua_State *L);

// binding/batch.c
int program_filter(lua_State *L);
int program_map(lua_State *L);

// binding/bind.c
int program_bind(lua_State *L);

// binding/tracing.c
int program_trace(lua_State *L);

// binding/display.c
int module_display(lua_State *L);

// binding/listing.c
int module_listing(lua_State *L);

// binding/rule_methods.c
int rules_first(lua_State *L);
int rules_all(lua_State *L);

#endif
