// Arenas whose memory Lua owns, so that an error that unwinds the C stack leaks nothing.
#ifndef EXPR_BINDING_CHUNKS_H
#define EXPR_BINDING_CHUNKS_H

#include "base/arena.h"
#include "base/text.h"
#include "binding/versions.h"

// The vault is a Lua table that keeps things alive. Each chunk is a userdata in it, under a negative key; callers may
// keep their own things under positive ones. It is made when it is first needed, in a stack slot set aside for it.
typedef struct Chunks {
    ChunkSource source;
    lua_State *L; // of the call in progress
    int slot;
    bool has_vault;
    size_t size; // roughly, of what has been put in the vault
} Chunks;

void *chunks_provide(ChunkSource *source, uint32_t number, size_t size);

static inline Chunks chunks_in_slot(lua_State *L, int slot) { return (Chunks){{chunks_provide}, L, slot, false, 0}; }

// Pushes a slot for the vault.
Chunks chunks_on_top(lua_State *L);

// The vault's slot, once it is there.
int chunks_vault(Chunks *chunks);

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

#endif
