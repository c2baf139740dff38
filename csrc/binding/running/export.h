// Values on their way to Lua.
#ifndef EXPR_BINDING_RUNNING_EXPORT_H
#define EXPR_BINDING_RUNNING_EXPORT_H

#include "binding/running/evaluation.h"

// The slow half of push_value.
bool push_other_value(Evaluation *evaluation, const Value *value);

// Pushes a value, or fails the run and pushes nothing. The tables that it makes, and their strings, are charged.
static inline bool push_value(Evaluation *evaluation, const Value *value) {
    lua_State *L = evaluation->chunks.L;
    if (value->kind == KIND_BOOLEAN) {
        lua_pushboolean(L, value->boolean);
    } else if ((value->kind & KINDS_WHOLE) && lua_holds_whole(value->integer)) {
        push_whole(L, value->integer);
    } else if (value->kind == KIND_STRING) {
        push_text(L, value->text);
    } else {
        return push_other_value(evaluation, value);
    }
    return true;
}

// The same for the machine's result, with any fault placed at the whole source.
static inline bool push_result(Evaluation *evaluation) {
    Machine *machine = &evaluation->machine;
    if (LIKELY(push_value(evaluation, machine->result))) return true;
    machine->run.fault.error.span = machine->now.program->entries->span;
    return false;
}

#endif
