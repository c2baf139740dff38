// Small ways to read and write Lua's stack, and arenas whose memory Lua owns.
#ifndef EXPR_BINDING_STACK_H
#define EXPR_BINDING_STACK_H

#include "base/arena.h"
#include "base/bounds.h"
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

static inline void set_text_field(lua_State *L, const char *name, Text text) {
    push_text(L, text);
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

// Pushes the table that the registry has under an address, which is made when it is first asked for. `weakness` is its
// __mode, or NULL.
void push_registered_table(lua_State *L, const void *key, const char *weakness);

// ---- Chunks
//
// Arenas whose memory Lua owns, so that an error that unwinds the C stack leaks nothing.

// The store is a Lua table that keeps things alive. Each chunk is a userdata in it, under a negative key; callers may
// keep their own things under positive ones. It is made when it is first needed, in a stack slot set aside for it.
typedef struct Chunks {
    ChunkSource source;
    lua_State *L; // of the call in progress
    int slot;
    bool has_store;
    size_t size;           // roughly, of what has been put in the store
    const struct Cap *cap; // while a tool runs; otherwise NULL
} Chunks;

void *chunks_provide(ChunkSource *source, uint32_t number, size_t size);

// Every field is named: gcc would otherwise zero a copy first, and reading that back costs a short rule a tenth of its
// time.
static inline Chunks chunks_in_slot(lua_State *L, int slot) {
    Chunks chunks;
    chunks.source = (ChunkSource){chunks_provide};
    chunks.L = L;
    chunks.slot = slot;
    chunks.has_store = false;
    chunks.size = 0;
    chunks.cap = NULL;
    return chunks;
}

// Pushes a slot for the store.
Chunks chunks_on_top(lua_State *L);

// The store's slot, once it is there.
int chunks_store(Chunks *chunks);

// Holds a tool, such as `check` or `format`, to a size: calls it, and jumps out of it before the chunks would grow past
// `most` bytes. False if so. Lua owns the memory, so nothing leaks; but what the tool was building is half made.
//
// What a tool does takes time in proportion to its memory or its source, so this bounds its time too.
bool chunks_run_capped(Chunks *chunks, uint64_t most, void (*tool)(void *context), void *context);

// Counts what a tool is about to make for Lua as if it were a chunk. No call from Lua may be under way inside the tool.
void chunks_charge(Chunks *chunks, uint64_t size);

// Enough for a rule of a line or two.
enum { INLINE_ARENA_SIZE = 8192 };

// An arena that starts on the C stack, for compiling or checking a source.
typedef struct Workspace {
    Chunks chunks;
    Arena arena;
    _Alignas(ARENA_ALIGNMENT) char buffer[INLINE_ARENA_SIZE];
} Workspace;

// Pushes a slot for what spills out of the workspace.
Arena *workspace_open(Workspace *workspace, lua_State *L);

#endif
