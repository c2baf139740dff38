#include "binding/running/holding.h"

static int vault_key(size_t count) { return VAULT_OVERFLOW + (int)(count - MOST_ON_STACK); }

void make_holding_room(Evaluation *evaluation, size_t room) {
    evaluation->room = room;
    luaL_checkstack(evaluation->chunks.L, (int)(room - size_least(room, evaluation->held)) + LUA_MINSTACK, NULL);
}

Handle hold(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    size_t count = ++evaluation->held;
    if (count > MOST_ON_STACK) {
        lua_rawseti(L, chunks_vault(&evaluation->chunks), vault_key(count));
        evaluation->chunks.size += sizeof(Value);
        return -vault_key(count);
    }
    if (count >= evaluation->room) make_holding_room(evaluation, size_least(2 * count, MOST_ON_STACK));
    return lua_gettop(L);
}

void push_held(Evaluation *evaluation, Handle handle) {
    if (handle > -VAULT_OVERFLOW) {
        lua_pushvalue(evaluation->chunks.L, handle > 0 ? handle : -handle);
    } else {
        lua_rawgeti(evaluation->chunks.L, evaluation->chunks.slot, -handle);
    }
}

void release_held(Evaluation *evaluation, size_t count) {
    lua_State *L = evaluation->chunks.L;
    for (; evaluation->held > count && evaluation->held > MOST_ON_STACK; evaluation->held--) {
        lua_pushnil(L);
        lua_rawseti(L, evaluation->chunks.slot, vault_key(evaluation->held));
    }
    lua_pop(L, (int)(evaluation->held - count));
    evaluation->held = count;
}

bool is_readable_object(const Evaluation *evaluation) {
    return evaluation->machine.run.options->reads_objects && is_object(evaluation->chunks.L, -1);
}

void take_value(Evaluation *evaluation, Value *value) {
    lua_State *L = evaluation->chunks.L;
    int type = lua_type(L, -1);
    if (type == LUA_TTABLE || (type == LUA_TUSERDATA && is_readable_object(evaluation))) {
        Handle handle = hold(evaluation);
        *value = (Value){.kind = KIND_TABLE, .table = {NULL, type == LUA_TTABLE ? handle : object_handle(handle)}};
        return;
    }
    if (type == LUA_TNIL) {
        *value = (Value){.kind = KIND_MISSING};
    } else if (is_null(L, -1)) {
        *value = value_null();
    } else if (!read_scalar(evaluation, type, value)) {
        *value = (Value){.kind = KIND_FOREIGN, .foreign = lua_typename(L, type)};
    }
    if (type == LUA_TSTRING) {
        hold(evaluation);
    } else {
        lua_pop(L, 1);
    }
}
