// Small ways to read Lua's stack, and to write to it.
#ifndef EXPR_BINDING_STACK_H
#define EXPR_BINDING_STACK_H

#include "base/text.h"
#include "binding/versions.h"

static inline void push_text(lua_State *L, Text text) { lua_pushlstring(L, text.bytes, text.length); }

// Whether the value is expr.null.
static inline bool is_null(lua_State *L, int index) {
    return lua_islightuserdata(L, index) && !lua_touserdata(L, index);
}

// The string at `index`. It lasts while Lua holds the string.
static inline Text to_text(lua_State *L, int index) {
    Text text;
    text.bytes = lua_tolstring(L, index, &text.length);
    return text;
}

// Pushes a table's own field, and returns its type.
static inline int push_raw_field(lua_State *L, int table, const char *name) {
    table = lua_absindex(L, table);
    lua_pushstring(L, name);
    return lua_rawget(L, table);
}

static inline bool has_metafield(lua_State *L, int index, const char *name) {
    bool has = luaL_getmetafield(L, index, name) != LUA_TNIL;
    if (has) lua_pop(L, 1);
    return has;
}

// An object is a userdata that has __index.
static inline bool is_object(lua_State *L, int index) {
    return lua_type(L, index) == LUA_TUSERDATA && has_metafield(L, index, "__index");
}

static inline bool is_callable(lua_State *L, int index) {
    return lua_isfunction(L, index) || has_metafield(L, index, "__call");
}

// These set a field of the table on top.
static inline void set_integer_field(lua_State *L, const char *name, size_t integer) {
    push_whole(L, (int64_t)integer);
    lua_setfield(L, -2, name);
}

static inline void set_string_field(lua_State *L, const char *name, const char *string) {
    lua_pushstring(L, string);
    lua_setfield(L, -2, name);
}

static inline void set_boolean_field(lua_State *L, const char *name, bool boolean) {
    lua_pushboolean(L, boolean);
    lua_setfield(L, -2, name);
}

// The first argument, which must be a string: a number will not do.
static inline Text check_source(lua_State *L) {
    luaL_argexpected(L, lua_type(L, 1) == LUA_TSTRING, 1, "string");
    return to_text(L, 1);
}

#endif
