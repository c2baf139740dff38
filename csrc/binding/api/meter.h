// Holds a tool to limits.memory: its arena, and what it makes for Lua. All that such a tool does takes time in
// proportion to its memory or its source, so this bounds its time too.
//
// A meter counts every byte and jumps out of the tool, which suits `tokens`, `parse` and `format`: they give all or
// nothing. `check` must go on to report, and `explain` may yield, so those two stop the parser by an estimate instead:
// see Diagnostics.most_nodes.
#ifndef EXPR_BINDING_API_METER_H
#define EXPR_BINDING_API_METER_H

#include <setjmp.h>

#include "binding/stack.h"
#include "value/options.h"

typedef struct Meter {
    ChunkSource source;
    Workspace workspace;
    uint64_t left;
    jmp_buf escape;
} Meter;

// Calls `tool` with a meter whose workspace is open. False if the tool was cut short, for asking too much.
bool meter_run(lua_State *L, const Options *options, void (*tool)(lua_State *L, Meter *meter, const Options *options));

// Each pays, and pushes. A table has room for so many elements and so many fields.
void meter_push_table(Meter *meter, uint32_t elements, uint32_t fields);
void meter_push_text(Meter *meter, Text text);

#endif
