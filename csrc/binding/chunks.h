// Arenas whose memory Lua owns, so that an error that unwinds the C stack leaks nothing.
#ifndef EXPR_BINDING_CHUNKS_H
#define EXPR_BINDING_CHUNKS_H

#include "base/arena.h"
#include "binding/stack.h"

// The vault is a Lua table that keeps things alive. Each chunk is a userdata in it, under a negative key; callers may
// keep their own things under positive ones. It is made when it is first needed, in a stack slot set aside for it.
typedef struct Chunks {
    ChunkSource source;
    lua_State *L; // of the call in progress
    int slot;
    bool has_vault;
    // Roughly, of what has been put in the vault. It limits nothing itself: callers read it between pieces of work.
    size_t size;
} Chunks;

void *chunks_provide(ChunkSource *source, uint32_t number, size_t size);

static inline Chunks chunks_in_slot(lua_State *L, int slot) { return (Chunks){{chunks_provide}, L, slot, false, 0}; }

// Pushes a slot for the vault.
Chunks chunks_on_top(lua_State *L);

// The vault's slot, once it is there.
int chunks_vault(Chunks *chunks);

// Enough for a rule of a line or two.
enum { INLINE_ARENA_SIZE = 8192 };

// An arena that starts on the C stack, for compiling or checking a source.
typedef struct Workspace {
    Chunks chunks;
    Arena arena;
    _Alignas(ARENA_ALIGNMENT) char buffer[INLINE_ARENA_SIZE];
} Workspace;

// Pushes a slot for what spills out of the workspace.
static inline Arena *workspace_open(Workspace *workspace, lua_State *L) {
    workspace->chunks = chunks_on_top(L);
    workspace->arena = arena_over(workspace->buffer, sizeof workspace->buffer, &workspace->chunks.source);
    return &workspace->arena;
}

#endif
