#include "binding/stack.h"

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
    bool is_reusable = lua_rawgeti(L, store, -1 - (lua_Integer)number) == LUA_TUSERDATA && lua_rawlen(L, -1) == size;
    void *chunk = lua_touserdata(L, -1);
    lua_pop(L, 1);
    if (is_reusable) {
        // An arena may have had it last, and a pattern search uses a chunk whole.
        arena_unfence(chunk, size);
        return chunk;
    }
    chunk = lua_newuserdatauv(L, size, 0);
    chunks->size += size;
    lua_rawseti(L, store, -1 - (lua_Integer)number);
    return chunk;
}
