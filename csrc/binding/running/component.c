#include "binding/running/component.h"

static int give_answer(lua_State *L, int status) {
    (void)L;
    (void)status;
    return 1;
}

CONTINUATION(after_yield, give_answer)

int component_call(lua_State *L) {
    lua_pushvalue(L, lua_upvalueindex(COMPONENT_RESOLVER));
    lua_insert(L, 1);
    lua_callk(L, lua_gettop(L) - 1, 1, 0, after_yield);
    return 1;
}

int module_component(lua_State *L) {
    luaL_checktype(L, COMPONENT_VALUES, LUA_TTABLE);
    luaL_checktype(L, COMPONENT_FIELDS, LUA_TTABLE);
    luaL_checktype(L, COMPONENT_RESOLVER, LUA_TFUNCTION);
    lua_settop(L, COMPONENT_RESOLVER);
    lua_pushcclosure(L, component_call, COMPONENT_RESOLVER);
    return 1;
}
