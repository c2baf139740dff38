// A C application with the module linked in. It reads routes from a Lua configuration, and finds one for a document.
//   make embed-example
#include <stdio.h>
#include <stdlib.h>

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

int luaopen_expr_core(lua_State *L);

typedef struct Document {
    const char *file;
    int pages;
} Document;

static void preload_expr(lua_State *L) {
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    lua_pushcfunction(L, luaopen_expr_core);
    lua_setfield(L, -2, "expr.core");
    lua_pop(L, 1);
}

// The configuration is data, so it runs in an empty environment.
static void push_routes(lua_State *L, const char *path) {
    if (luaL_loadfilex(L, path, "t") != LUA_OK) lua_error(L);
    lua_newtable(L);
    lua_setupvalue(L, -2, 1);
    lua_call(L, 0, 1);
    lua_getfield(L, -1, "routes");
    lua_remove(L, -2);
}

// { PCF = { FileName = ... }, FRO = { PagesCount = ... } }
static void push_env(lua_State *L, const Document *document) {
    lua_newtable(L);
    luaL_getsubtable(L, -1, "PCF");
    lua_pushstring(L, document->file);
    lua_setfield(L, -2, "FileName");
    luaL_getsubtable(L, -2, "FRO");
    lua_pushinteger(L, document->pages);
    lua_setfield(L, -2, "PagesCount");
    lua_pop(L, 2);
}

enum { CONFIG_PATH = 1, MODULE, ROUTES, ENV, ROUTE };

// Pushes expr.eval or expr.expand of one of the route's fields. After a fault that is nil, and the error is printed.
static void push_outcome(lua_State *L, const char *function, const char *field) {
    lua_getfield(L, MODULE, function);
    lua_getfield(L, ROUTE, field);
    lua_pushvalue(L, ENV);
    lua_newtable(L);
    lua_pushliteral(L, "path");
    lua_setfield(L, -2, "escape");
    lua_call(L, 3, 2);
    if (lua_isnil(L, -2)) {
        lua_getfield(L, -1, "message");
        printf("skipping a route: %s\n", lua_tostring(L, -1));
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static int route_document(lua_State *L) {
    static const Document document = {"manual.pdf", 140};
    luaL_openlibs(L);
    preload_expr(L);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "expr");
    lua_call(L, 1, 1);
    push_routes(L, lua_tostring(L, CONFIG_PATH));
    push_env(L, &document);
    for (lua_Integer i = 1; lua_geti(L, ROUTES, i) == LUA_TTABLE; i++, lua_settop(L, ENV)) {
        push_outcome(L, "eval", "when");
        if (!lua_isboolean(L, -1) || !lua_toboolean(L, -1)) continue;
        push_outcome(L, "expand", "to");
        if (lua_isnil(L, -1)) continue;
        printf("%s goes to %s\n", document.file, lua_tostring(L, -1));
        return 0;
    }
    return luaL_error(L, "no route takes %s", document.file);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        (void)fputs("usage: embed CONFIG\n", stderr);
        return EXIT_FAILURE;
    }
    lua_State *L = luaL_newstate();
    if (!L) return EXIT_FAILURE;
    lua_pushcfunction(L, route_document);
    lua_pushstring(L, argv[1]);
    int status = lua_pcall(L, 1, 0, 0);
    if (status != LUA_OK) (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
    lua_close(L);
    return status == LUA_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
