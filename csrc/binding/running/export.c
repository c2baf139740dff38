#include "binding/running/export.h"

#include <math.h>

#include "binding/running/holding.h"

// About what Lua allocates, in bytes; and the steps that allocating takes.
enum { TABLE_SIZE = 64, SLOT_SIZE = 24, STRING_SIZE = 32, ALLOCATION_COST = 2 };

static bool push_number(Evaluation *evaluation, const Value *value) {
    Run *run = &evaluation->machine.run;
    Value number = semantics_export_number(run->options->semantics, value);
    if (number.kind != KIND_FLOAT) {
        if (lua_holds_whole(number.integer)) return push_value(evaluation, &number);
        return run_fail(run, ERROR_VALUE,
                        "this Lua has no integers, and a float cannot hold this one exactly; take it as text");
    }
    if (!isfinite(number.real))
        return run_fail(run, ERROR_VALUE, "the number is too large for a Lua float; take it as text");
    lua_pushnumber(evaluation->chunks.L, number.real);
    return true;
}

static bool push_container(Evaluation *evaluation, const Value *container, uint32_t depth) {
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    size_t count = value_item_count(container);
    if (!run_descend(run, depth) || !run_charge(run, ALLOCATION_COST + count) ||
        !run_charge_memory(run, 1, TABLE_SIZE + count * SLOT_SIZE))
        return false;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    bool is_array = container->kind == KIND_ARRAY;
    int size = (int)size_least(container->list.count, INT32_MAX);
    lua_createtable(L, is_array ? size : 0, is_array ? 0 : size);
    for (size_t i = 0; i < count; i++) {
        const Value *item = &container->list.items[i];
        if (item->kind == KIND_STRING &&
            !(run_charge(run, ALLOCATION_COST) && run_charge_memory(run, 1, STRING_SIZE + item->text.length)))
            return false;
        if (item->kind & (KIND_ARRAY | KIND_DICTIONARY) ? !push_container(evaluation, item, depth + 1)
                                                        : !push_value(evaluation, item))
            return false;
        if (is_array) {
            lua_rawseti(L, -2, (lua_Integer)i + 1);
        } else if (i % 2 == 1) {
            lua_rawset(L, -3);
        }
    }
    return true;
}

bool push_other_value(Evaluation *evaluation, const Value *value) {
    lua_State *L = evaluation->chunks.L;
    if (value->kind & KINDS_NUMBER) return push_number(evaluation, value);
    if (value->kind == KIND_TABLE) {
        push_held(evaluation, value->table.handle);
    } else if (value->kind == KIND_NULL) {
        lua_pushlightuserdata(L, NULL);
    } else {
        int top = lua_gettop(L);
        if (push_container(evaluation, value, 1)) return true;
        lua_settop(L, top);
        return false;
    }
    return true;
}
