// Keeps the host's strings and tables alive while an evaluation points to them, whatever callbacks do to their owners.
//
// Such a value is "held". It stays on the Lua stack, where it was read, and its handle is its slot. A negative handle
// is for what cannot be read raw from a slot: an object, by its slot; and past MOST_ON_STACK anything, by its key in
// the vault.
#ifndef EXPR_BINDING_RUNNING_HOLDING_H
#define EXPR_BINDING_RUNNING_HOLDING_H

#include "binding/running/evaluation.h"
#include "operations/numbers.h"

static inline Handle object_handle(Handle handle) { return handle > 0 ? -handle : handle; }

static inline void use_object_as_env(Evaluation *evaluation, Handle object) {
    evaluation->env = object;
    evaluation->raw_env = lua_upvalueindex(UPVALUE_EMPTY_ENV);
}

// Whether the value on top of the stack is an object that rules may read.
bool is_readable_object(const Evaluation *evaluation);

// Holds the value on top of the stack.
Handle hold(Evaluation *evaluation);

// Makes sure that the stack can hold `room` values in all.
void make_holding_room(Evaluation *evaluation, size_t room);

// Whether `count` more values can be left on the stack, and simply counted as held.
static ALWAYS_INLINE bool find_holding_room(Evaluation *evaluation, size_t count) {
    if (LIKELY(evaluation->held + count <= evaluation->room)) return true;
    if (evaluation->held + count > MOST_ON_STACK) return false;
    make_holding_room(evaluation, size_least(2 * (evaluation->held + count), MOST_ON_STACK));
    return true;
}

void push_held(Evaluation *evaluation, Handle handle);

// Lets go of all but the first `count`. Nothing else may be above them on the stack.
void release_held(Evaluation *evaluation, size_t count);

// Takes the value on top of the stack as a raw value, and holds it if that points to it. nil is KIND_MISSING.
void take_value(Evaluation *evaluation, Value *value);

// The same for the commonest types, which leaves the value where it is. Returns its kind; KIND_UNREAD for any other.
static ALWAYS_INLINE Kinds read_scalar(const Evaluation *evaluation, int type, Value *value) {
    lua_State *L = evaluation->chunks.L;
    value->marks = 0;
    if (type == LUA_TSTRING) {
        value->text.bytes = lua_tolstring(L, -1, &value->text.length);
        return value->kind = KIND_STRING;
    }
    if (type == LUA_TNUMBER) {
        if (evaluation->reads_floats) {
            value->real = lua_tonumber(L, -1);
            // A larger float may be an integer that has been rounded, which admit_value must see as it was.
            if (LIKELY(float_is_modest(value->real))) return value->kind = KIND_FLOAT;
        }
        if (to_whole(L, -1, &value->integer)) return value->kind = KIND_INTEGER;
        value->real = lua_tonumber(L, -1);
        return value->kind = KIND_FLOAT;
    }
    if (type != LUA_TBOOLEAN) return KIND_UNREAD;
    value->boolean = lua_toboolean(L, -1);
    return value->kind = KIND_BOOLEAN;
}

#endif
