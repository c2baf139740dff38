#include "binding/api/rule_lists.h"

#include "binding/options.h"

lua_Integer open_rule_list(lua_State *L, Options *options) {
    luaL_argexpected(L, lua_istable(L, 1), 1, "table");
    read_options(L, 2, options);
    luaL_argcheck(L, !options->is_template, 2, "a rule is a condition, and cannot be a template");
    lua_Integer count = luaL_len(L, 1);
    lua_pushnil(L);
    luaL_argcheck(L, count > 0 || !lua_next(L, 1), 1, "the rules must be an array");
    if (count > 0) lua_pop(L, 1);
    return count;
}

bool push_rule(lua_State *L, lua_Integer number) {
    if (lua_geti(L, 1, number) == LUA_TTABLE) return lua_getfield(L, -1, "when") == LUA_TSTRING;
    lua_pushvalue(L, -1);
    return lua_type(L, -1) == LUA_TSTRING;
}
