// The differences between Lua 5.1 to 5.5 and LuaJIT. The binding is written for 5.4, and this gives the older ones what
// it uses. LuaJIT counts as 5.1, so one build serves both. The Lua half is lua/expr/versions.lua.
#ifndef EXPR_BINDING_VERSIONS_H
#define EXPR_BINDING_VERSIONS_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include <lauxlib.h>
#include <lua.h>

#if LUA_VERSION_NUM < 501 || LUA_VERSION_NUM > 505
#error "expr needs Lua 5.1 to 5.5, or LuaJIT"
#endif
_Static_assert(sizeof(lua_Number) == sizeof(double) && (LUA_VERSION_NUM < 503 || sizeof(lua_Integer) == 8),
               "expr needs 64-bit numbers: it cannot be built for a Lua that has LUA_32BITS");

// ---- What 5.2 added

#if LUA_VERSION_NUM == 501

#ifndef LUA_OK
#define LUA_OK 0
#endif
#define lua_rawlen lua_objlen
#define lua_getuservalue lua_getfenv
#define lua_setuservalue lua_setfenv
#undef luaL_checkversion
#define luaL_checkversion(L) (void)(L)
#define lua_absindex old_absindex
#define lua_copy(L, from, to) (lua_pushvalue(L, from), lua_replace(L, to)) // `to` is never relative to the top
#define lua_rawsetp old_rawsetp
#define luaL_setfuncs old_setfuncs
#define luaL_tolstring old_tolstring

static inline int old_absindex(lua_State *L, int index) {
    return index < 0 && index > LUA_REGISTRYINDEX ? lua_gettop(L) + 1 + index : index;
}

static inline void old_rawsetp(lua_State *L, int table, const void *key) {
    table = old_absindex(L, table);
    lua_pushlightuserdata(L, (void *)key);
    lua_insert(L, -2);
    lua_rawset(L, table);
}

static inline void old_setfuncs(lua_State *L, const luaL_Reg *list, int upvalues) {
    for (; list->name; list++) {
        for (int i = 0; i < upvalues; i++) lua_pushvalue(L, -upvalues);
        lua_pushcclosure(L, list->func, upvalues);
        lua_setfield(L, -upvalues - 2, list->name);
    }
    lua_pop(L, upvalues);
}

static inline const char *old_tolstring(lua_State *L, int index, size_t *length) {
    if (luaL_callmeta(L, index, "__tostring")) return lua_tolstring(L, -1, length);
    if (lua_isstring(L, index)) {
        lua_pushvalue(L, index);
    } else {
        lua_pushstring(L, !lua_isboolean(L, index)  ? luaL_typename(L, index)
                          : lua_toboolean(L, index) ? "true"
                                                    : "false");
    }
    return lua_tolstring(L, -1, length);
}

#endif

// ---- What 5.3 added: integers, and getters that return the type of what they push

#if LUA_VERSION_NUM < 503

enum { LUA_HAS_INTEGERS = false };

// Whether the number at `index` is whole, and one that 64 bits hold.
static inline bool to_whole(lua_State *L, int index, int64_t *whole) {
    double real = lua_tonumber(L, index);
    if (!(real >= -0x1p63 && real < 0x1p63)) return false;
    *whole = (int64_t)real;
    return (double)*whole == real;
}

static inline void push_whole(lua_State *L, int64_t whole) { lua_pushnumber(L, (lua_Number)whole); }

static inline int old_rawgeti(lua_State *L, int table, int64_t key) {
    if (key >= INT_MIN && key <= INT_MAX) {
        lua_rawgeti(L, table, (int)key);
    } else {
        table = lua_absindex(L, table);
        push_whole(L, key);
        lua_rawget(L, table);
    }
    return lua_type(L, -1);
}

static inline int old_geti(lua_State *L, int table, int64_t key) {
    table = lua_absindex(L, table);
    push_whole(L, key);
    lua_gettable(L, table);
    return lua_type(L, -1);
}

static inline int old_rawgetp(lua_State *L, int table, const void *key) {
    table = lua_absindex(L, table);
    lua_pushlightuserdata(L, (void *)key);
    lua_rawget(L, table);
    return lua_type(L, -1);
}

// 5.1 ignores a table's __len, and 5.2 cuts 2.5 to 2.
static inline int64_t old_len(lua_State *L, int table) {
    if (!luaL_callmeta(L, table, "__len")) return (int64_t)lua_rawlen(L, table);
    int64_t length = 0;
    if (!lua_isnumber(L, -1) || !to_whole(L, -1, &length)) luaL_error(L, "object length is not an integer");
    lua_pop(L, 1);
    return length;
}

#define luaL_len old_len
#define lua_rawgeti old_rawgeti
#define lua_geti old_geti
#define lua_rawgetp old_rawgetp
#define lua_rawseti(L, table, key) lua_rawseti(L, table, (int)(key))
#define lua_rawget(L, table) (lua_rawget(L, table), lua_type(L, -1))
#define lua_getfield(L, table, name) (lua_getfield(L, table, name), lua_type(L, -1))
#define luaL_getmetafield(L, index, name) (luaL_getmetafield(L, index, name) ? lua_type(L, -1) : LUA_TNIL)

#else

enum { LUA_HAS_INTEGERS = true };

static inline bool to_whole(lua_State *L, int index, int64_t *whole) {
    int is_whole = 0;
    *whole = lua_tointegerx(L, index, &is_whole);
    return is_whole;
}

static inline void push_whole(lua_State *L, int64_t whole) { lua_pushinteger(L, whole); }

#endif

// Whether push_whole loses nothing.
static inline bool lua_holds_whole(int64_t whole) {
    double real = (double)whole;
    return LUA_HAS_INTEGERS || (real < 0x1p63 && (int64_t)real == whole);
}

// The most bytes that one field of a table takes.
enum { TABLE_FIELD_SIZE = LUA_VERSION_NUM >= 504 ? 24 : 40 };

// ---- What 5.4 added: many user values. Before that they are one table, which a method keeps in a slot to read from.

#if LUA_VERSION_NUM < 504

enum { USER_VALUE_SLOTS = 1 };

static inline void *lua_newuserdatauv(lua_State *L, size_t size, int count) {
    void *memory = lua_newuserdata(L, size);
    if (count == 0) return memory;
    lua_createtable(L, count, 0);
    lua_setuservalue(L, -2);
    return memory;
}

static inline void lua_setiuservalue(lua_State *L, int owner, int number) {
    lua_getuservalue(L, owner);
    lua_insert(L, -2);
    lua_rawseti(L, -2, number);
    lua_pop(L, 1);
}

static inline void open_user_values(lua_State *L, int owner, int slot) {
    lua_settop(L, slot - 1);
    lua_getuservalue(L, owner);
}

#define push_user_value(L, owner, slot, number) lua_rawgeti(L, slot, number)

#else

enum { USER_VALUE_SLOTS = 0 };

#define open_user_values(L, owner, slot) (void)0
#define push_user_value(L, owner, slot, number) lua_getiuservalue(L, owner, number)

#endif

// ---- Calls that may yield
//
// CONTINUATION(name, go_on) defines `name` as what Lua runs in place of a C function whose call has yielded. It returns
// go_on(L, status). It is for lua_pcallk and lua_callk. In 5.1 no call from C can yield, so a coroutine has
// Lua code make the call.

#if LUA_VERSION_NUM >= 503

#define CONTINUATION(name, go_on)                                    \
    static int name(lua_State *L, int status, lua_KContext unused) { \
        (void)unused;                                                \
        return go_on(L, status);                                     \
    }

#elif LUA_VERSION_NUM == 502

#define CONTINUATION(name, go_on) \
    static int name(lua_State *L) { return go_on(L, lua_getctx(L, NULL)); }

#else

#define CONTINUATION(name, go_on) \
    static int name(lua_State *L, int status) { return go_on(L, status); }
#define lua_pcallk(L, arguments, results, handler, context, then) \
    ((void)(then), lua_pcall(L, arguments, results, handler))
#define lua_callk(L, arguments, results, context, then) ((void)(then), lua_call(L, arguments, results))

#endif

#if LUA_VERSION_NUM == 501

// Lua code that makes a call is handed the whole stack, so that must stay short.
enum { MOST_ON_STACK = 512 };

enum { LUA_CODE_MAKES_CALLS = true };

static inline bool must_call_from_lua(lua_State *L) {
    bool is_main_thread = lua_pushthread(L);
    lua_pop(L, 1);
    return !is_main_thread;
}

#else

enum { MOST_ON_STACK = 4096 };

enum { LUA_CODE_MAKES_CALLS = false };

#define must_call_from_lua(L) false

#endif

// ---- "Bad argument", in 5.4's words

#if LUA_VERSION_NUM < 503

// A function that was called with no name, as pcall does it, may have one in the module.
static inline const char *old_name_in_module(lua_State *L, lua_Debug *call) {
    lua_getinfo(L, "f", call);
    int function = lua_gettop(L);
    if (lua_getfield(L, LUA_REGISTRYINDEX, "_LOADED") != LUA_TTABLE || lua_getfield(L, -1, "expr") != LUA_TTABLE)
        return "?";
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        if (lua_rawequal(L, -1, function) && lua_type(L, -2) == LUA_TSTRING)
            return lua_pushfstring(L, "expr.%s", lua_tostring(L, -2));
    }
    return "?";
}

// The Lua code that wraps a function knows it as `wrapped`. A mistake is the caller's, so it is told from there.
static inline int old_argerror(lua_State *L, int argument, const char *problem) {
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    lua_Debug call = {.name = NULL};
    int level = 0;
    while (lua_getstack(L, level, &call) && lua_getinfo(L, "n", &call) && call.name &&
           strcmp(call.name, "wrapped") == 0)
        level++;
    const char *name = call.name ? call.name : old_name_in_module(L, &call);
    argument -= call.name && strcmp(call.namewhat, "method") == 0;
    luaL_where(L, level + 1);
    if (argument == 0) {
        lua_pushfstring(L, "calling '%s' on bad self", name);
    } else {
        lua_pushfstring(L, "bad argument #%d to '%s' (%s)", argument, name, problem);
    }
    lua_concat(L, 2);
    return lua_error(L);
}
#define luaL_argerror old_argerror

#endif

#if LUA_VERSION_NUM < 504

static inline const char *old_type_name(lua_State *L, int index) {
    const char *plain = lua_islightuserdata(L, index) ? "light userdata" : luaL_typename(L, index);
    if (lua_isnone(L, index) || !lua_getmetatable(L, index)) return plain;
    lua_getfield(L, LUA_REGISTRYINDEX, "FILE*");
    if (lua_rawequal(L, -1, -2)) return "FILE*";
    return luaL_getmetafield(L, index, "__name") == LUA_TSTRING ? lua_tostring(L, -1) : plain;
}

#define luaL_argexpected(L, condition, argument, type) \
    luaL_argcheck(L, condition, argument, lua_pushfstring(L, "%s expected, got %s", type, old_type_name(L, argument)))
#define luaL_checktype(L, argument, type) \
    luaL_argexpected(L, lua_type(L, argument) == (type), argument, lua_typename(L, type))

#endif

#endif
