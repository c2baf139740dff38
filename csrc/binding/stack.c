#include "binding/stack.h"

#include <setjmp.h>

void push_registered_table(lua_State *L, const void *key, const char *weakness) {
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, key) != LUA_TNIL) return;
    lua_pop(L, 1);
    lua_newtable(L);
    if (weakness) {
        lua_newtable(L);
        set_string_field(L, "__mode", weakness);
        lua_setmetatable(L, -2);
    }
    lua_pushvalue(L, -1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, key);
}

// ---- Chunks

// The most that any Lua takes for a userdata besides its bytes, with its share of the store.
enum { CHUNK_OVERHEAD = 192 };

typedef struct Cap {
    uint64_t most;
    jmp_buf *escape;
} Cap;

Chunks chunks_on_top(lua_State *L) {
    lua_pushnil(L);
    return chunks_in_slot(L, lua_gettop(L));
}

int chunks_store(Chunks *chunks) {
    if (!chunks->has_store) {
        lua_newtable(chunks->L);
        lua_replace(chunks->L, chunks->slot);
        chunks->has_store = true;
    }
    return chunks->slot;
}

void *chunks_provide(ChunkSource *source, uint32_t number, size_t size) {
    Chunks *chunks = (Chunks *)source;
    lua_State *L = chunks->L;
    luaL_checkstack(L, 1, NULL);
    int store = chunks_store(chunks);
    // A batch asks for the same chunks row after row.
    size_t old_size = lua_rawgeti(L, store, -1 - (lua_Integer)number) == LUA_TUSERDATA ? (size_t)lua_rawlen(L, -1) : 0;
    void *chunk = lua_touserdata(L, -1);
    lua_pop(L, 1);
    if (chunk && old_size == size) {
        // An arena may have had it last, and a pattern search uses a chunk whole.
        arena_unfence(chunk, size);
        return chunk;
    }
    chunks_charge(chunks, (uint64_t)size + (chunk ? 0 : CHUNK_OVERHEAD));
    chunks->size -= old_size;
    chunk = lua_newuserdatauv(L, size, 0);
    lua_rawseti(L, store, -1 - (lua_Integer)number);
    return chunk;
}

void chunks_charge(Chunks *chunks, uint64_t size) {
    if (chunks->cap && chunks->size + size > chunks->cap->most) longjmp(*chunks->cap->escape, 1);
    chunks->size += (size_t)size;
}

bool chunks_run_capped(Chunks *chunks, uint64_t most, void (*tool)(void *context), void *context) {
    jmp_buf escape;
    const Cap cap = {count_least(most, LARGEST_ALLOCATION), &escape};
    chunks->cap = &cap;
    if (setjmp(escape)) {
        chunks->cap = NULL;
        return false;
    }
    tool(context);
    chunks->cap = NULL;
    return true;
}

Arena *workspace_open(Workspace *workspace, lua_State *L) {
    workspace->chunks = chunks_on_top(L);
    workspace->arena = arena_over(workspace->buffer, sizeof workspace->buffer, &workspace->chunks.source);
    return &workspace->arena;
}
