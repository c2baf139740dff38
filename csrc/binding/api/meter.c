#include "binding/api/meter.h"

// The most that any Lua takes, in bytes. A string's includes its share of the string table, and a chunk's of the store.
enum { TABLE_SIZE = 64, ELEMENT_SIZE = 16, STRING_SIZE = 64, CHUNK_SIZE = 192, ERROR_SIZE = 4096 };

// Pays for memory before it is taken, or else cuts the tool short. No call from Lua may be in progress inside the tool.
static void meter_charge(Meter *meter, uint64_t size) {
    if (size > meter->left) longjmp(meter->escape, 1);
    meter->left -= size;
}

static void *provide(ChunkSource *source, uint32_t number, size_t size) {
    Meter *meter = (Meter *)source;
    meter_charge(meter, (uint64_t)size + CHUNK_SIZE);
    return chunks_provide(&meter->workspace.chunks.source, number, size);
}

bool meter_run(lua_State *L, const Options *options, void (*tool)(lua_State *L, Meter *meter, const Options *options)) {
    Meter meter;
    meter.source.provide = provide;
    meter.left = count_least(limits_tool_memory(&options->limits) - ERROR_SIZE, LARGEST_ALLOCATION);
    workspace_open(&meter.workspace, L)->source = &meter.source;
    if (setjmp(meter.escape)) return false;
    tool(L, &meter, options);
    return true;
}

void meter_push_table(Meter *meter, uint32_t elements, uint32_t fields) {
    uint32_t room = fields > 0;
    while (room < fields) room *= 2;
    meter_charge(meter, TABLE_SIZE + (uint64_t)elements * ELEMENT_SIZE + (uint64_t)room * TABLE_FIELD_SIZE);
    lua_createtable(meter->workspace.chunks.L, (int)elements, (int)fields);
}

void meter_push_text(Meter *meter, Text text) {
    meter_charge(meter, STRING_SIZE + (uint64_t)text.length);
    push_text(meter->workspace.chunks.L, text);
}
