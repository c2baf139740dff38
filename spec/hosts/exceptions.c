// Raises errors through the module's C functions. Linked with a Lua that is built as C++, they are exceptions.
#include "host.h"

int main(void) {
    lua_State *L = luaL_newstate();
    host_run_file(L, "spec/hosts/exceptions.lua");
    lua_close(L);
    puts("exceptions: errors and yields pass through the module");
    return 0;
}
