// The functions that Lua calls. All have the upvalues that binding/running/evaluation.h lists.
#ifndef EXPR_BINDING_API_METHODS_H
#define EXPR_BINDING_API_METHODS_H

#include "binding/running/evaluation.h"

// binding/api/compiling.c
int module_compile(lua_State *L);
int module_template(lua_State *L);
int module_eval(lua_State *L);
int module_expand(lua_State *L);
int module_rules(lua_State *L);

// binding/api/checking.c
int module_check(lua_State *L);

// binding/api/editing.c
int module_tokens(lua_State *L);
int module_parse(lua_State *L);
int module_format(lua_State *L);

// binding/api/program_methods.c
int program_eval(lua_State *L);
int program_test(lua_State *L);
int program_text(lua_State *L);
int program_inputs(lua_State *L);

// binding/api/batch.c
int program_filter(lua_State *L);
int program_map(lua_State *L);

// binding/api/bind.c
int program_bind(lua_State *L);

// binding/api/tracing.c
int program_trace(lua_State *L);

// binding/api/display.c
int module_display(lua_State *L);

// binding/api/listing.c
int module_listing(lua_State *L);

// binding/api/rule_methods.c
int rules_first(lua_State *L);
int rules_all(lua_State *L);

#endif
