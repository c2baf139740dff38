// Arenas whose memory Lua owns, so that an error that unwinds the C stack leaks nothing.
#ifndef EXPR_BINDING_CHUNKS_H
#define EXPR_BINDING_CHUNKS_H

#include <lauxlib.h>
#include <lua.h>

#include "base/arena.h"
#include "base/text.h"

// Each chunk is a userdata in a table, the vault, under its number from 1. The vault is made when it is first needed,
// in a stack slot that the caller has set aside. Callers may keep other things in it, under other keys.
typedef struct Chunks {
    ChunkSource source;
    lua_State *L; // of the call in progress
    int slot;
    bool has_vault;
} Chunks;

void *chunks_provide(ChunkSource *source, uint32_t number, size_t size);

static inline Chunks chunks_in_slot(lua_State *L, int slot) { return (Chunks){{chunks_provide}, L, slot, false}; }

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

#endif
