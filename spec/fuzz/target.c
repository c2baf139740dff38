// The libFuzzer target. EXPR_FUZZ names what to fuzz; target.lua does the work.
#include <stdint.h>

#include "../hosts/host.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// new_object(metatable) gives a userdata, which Lua code cannot make.
static int new_object(lua_State *L) {
    lua_newuserdata(L, 0);
    lua_pushvalue(L, 1);
    lua_setmetatable(L, -2);
    return 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static lua_State *L;
    if (!L) {
        L = luaL_newstate();
        lua_register(L, "new_object", new_object);
        host_run_file(L, "spec/fuzz/target.lua");
    }
    lua_pushvalue(L, -1);
    lua_pushlstring(L, (const char *)data, size);
    if (lua_pcall(L, 1, 0, 0) != LUA_OK) host_fail("a property does not hold", lua_tostring(L, -1));
    return 0;
}
