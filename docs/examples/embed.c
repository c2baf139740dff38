// A C application with the module linked in. It loads a book, and asks it where a document goes.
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

// Takes the two results of one of the module's calls, and leaves the first; or raises the report of the second.
static void keep_result(lua_State *L) {
    if (lua_isnil(L, -2)) luaL_error(L, "%s", luaL_tolstring(L, -1, NULL));
    lua_pop(L, 1);
}

enum { BOOK_PATH = 1, MODULE, BOOK };

static int route_document(lua_State *L) {
    static const Document document = {"manual.pdf", 140};
    luaL_openlibs(L);
    preload_expr(L);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "expr");
    lua_call(L, 1, 1);

    lua_getfield(L, MODULE, "load_book");
    lua_pushvalue(L, BOOK_PATH);
    lua_call(L, 1, 2);
    keep_result(L);

    lua_getfield(L, BOOK, "eval");
    lua_pushvalue(L, BOOK);
    lua_pushliteral(L, "to");
    push_env(L, &document);
    lua_call(L, 3, 2);
    keep_result(L);
    printf("%s goes to %s\n", document.file, lua_tostring(L, -1));
    return 0;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        (void)fputs("usage: embed BOOK\n", stderr);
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
