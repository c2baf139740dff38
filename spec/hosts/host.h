// What the C test hosts share: a Lua state that has the module linked in.
#ifndef EXPR_SPEC_HOSTS_HOST_H
#define EXPR_SPEC_HOSTS_HOST_H

#include <stdio.h>
#include <stdlib.h>

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

int luaopen_expr_core(lua_State *L);

static inline void host_fail(const char *what, const char *why) {
    (void)fprintf(stderr, "%s: %s\n", what, why);
    abort();
}

// Runs a Lua file, from the project's root, and leaves what it returns on the stack.
static inline void host_run_file(lua_State *L, const char *path) {
    luaL_openlibs(L);
    lua_getglobal(L, "package");
    lua_getfield(L, -1, "preload");
    lua_pushcfunction(L, luaopen_expr_core);
    lua_setfield(L, -2, "expr.core");
    lua_pop(L, 2);
    if (luaL_dostring(L, "package.path = 'lua/?.lua;lua/?/init.lua;?.lua'") || luaL_dofile(L, path))
        host_fail(path, lua_tostring(L, -1));
}

#endif
