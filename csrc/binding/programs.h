// A program as a userdata, and the space that it is compiled in.
#ifndef EXPR_BINDING_PROGRAMS_H
#define EXPR_BINDING_PROGRAMS_H

#include "binding/evaluation.h"

// Enough for a rule of a line or two.
enum { INLINE_ARENA_SIZE = 8192 };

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

// Pushes a userdata with a copy of the program. `kept` has the slot of each value that it keeps, or 0 for none.
void push_program(lua_State *L, Program *program, const int kept[FIRST_KEY]);

#endif
