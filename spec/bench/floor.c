// The benchmark's short rule, written by hand against Lua's API, with no checks: no engine can beat it.
// Its upvalues are the names that it reads and the strings that it compares, so nothing is hashed or copied.
#include <stdbool.h>

#include <lauxlib.h>
#include <lua.h>

enum { ROW = 1 };
enum { CHANNEL = 1, REGION, TOTAL, ITEMS, WEB, EU, UPVALUE_COUNT = EU };

static void push_field(lua_State *L, int name) {
    lua_pushvalue(L, lua_upvalueindex(name));
    lua_rawget(L, ROW);
}

static bool field_is(lua_State *L, int name, int string) {
    push_field(L, name);
    return lua_rawequal(L, -1, lua_upvalueindex(string));
}

static lua_Integer integer_field(lua_State *L, int name) {
    push_field(L, name);
    return lua_tointeger(L, -1);
}

static int rule(lua_State *L) {
    lua_pushboolean(L, (field_is(L, CHANNEL, WEB) || field_is(L, REGION, EU)) &&
                           (integer_field(L, TOTAL) >= 100 || integer_field(L, ITEMS) == 1));
    return 1;
}

int luaopen_floor(lua_State *L);

int luaopen_floor(lua_State *L) {
    static const char *const strings[] = {"channel", "region", "total", "items", "web", "eu"};
    for (int i = 0; i < UPVALUE_COUNT; i++) lua_pushstring(L, strings[i]);
    lua_pushcclosure(L, rule, UPVALUE_COUNT);
    return 1;
}
