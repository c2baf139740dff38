// The module `expr.core`. lua/expr/init.lua is its documented face.
#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/running/component.h"
#include "binding/running/pinning.h"
#include "dialects/registry.h"

static const luaL_Reg functions[] = {
    {"compile", module_compile}, {"template", module_template},
    {"eval", module_eval},       {"expand", module_expand},
    {"check", module_check},     {"rules", module_rules},
    {"raise", raise_exception},  {"trace", program_trace},
    {"display", module_display}, {"component", module_component},
    {"resume", module_resume},   {"tokens", module_tokens},
    {"parse", module_parse},     {"format", module_format},
    {"listing", module_listing}, {NULL, NULL},
};

static const luaL_Reg program_methods[] = {
    {"eval", program_eval},     {"test", program_test}, {"text", program_text}, {"inputs", program_inputs},
    {"filter", program_filter}, {"map", program_map},   {"bind", program_bind}, {NULL, NULL},
};

static const luaL_Reg rules_methods[] = {{"first", rules_first}, {"all", rules_all}, {NULL, NULL}};

// While the module opens, each upvalue stands in the stack slot of the same number.
static void push_functions(lua_State *L, const luaL_Reg *list) {
    lua_newtable(L);
    for (int upvalue = 1; upvalue <= UPVALUE_COUNT; upvalue++) lua_pushvalue(L, upvalue);
    luaL_setfuncs(L, list, UPVALUE_COUNT);
}

static void fill_metatable(lua_State *L, int metatable, const char *name, const luaL_Reg *methods) {
    push_functions(L, methods);
    lua_setfield(L, metatable, "__index");
    lua_pushstring(L, name);
    lua_setfield(L, metatable, "__name");
}

__attribute__((visibility("default"))) int luaopen_expr_core(lua_State *L);

int luaopen_expr_core(lua_State *L) {
    luaL_checkversion(L);
    errors_open(L);
    lua_settop(L, 0);
    for (int upvalue = 1; upvalue < UPVALUE_POOL; upvalue++) lua_newtable(L);
    push_pool(L);
    lua_pushliteral(L, "__index");
    fill_metatable(L, UPVALUE_PROGRAM_METATABLE, program_seal, program_methods);
    fill_metatable(L, UPVALUE_RULES_METATABLE, rules_seal, rules_methods);

    push_functions(L, functions);
    lua_getfield(L, UPVALUE_PROGRAM_METATABLE, "__index");
    lua_getfield(L, -1, "eval");
    lua_setfield(L, UPVALUE_PROGRAM_METATABLE, "__call");
    lua_pop(L, 1);
    lua_pushvalue(L, UPVALUE_PROGRAM_METATABLE);
    lua_setfield(L, -2, "program_metatable");
    lua_pushvalue(L, UPVALUE_RULES_METATABLE);
    lua_setfield(L, -2, "rules_metatable");
    push_call_request(L);
    lua_setfield(L, -2, "call_request");
    lua_pushlightuserdata(L, NULL);
    lua_setfield(L, -2, "null");
    lua_newtable(L);
    for (lua_Integer i = 0; dialects[i]; i++) {
        lua_pushstring(L, dialects[i]->name);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "dialects");
    return 1;
}
