#include "binding/running/evaluation.h"

#include "binding/errors.h"
#include "binding/running/holding.h"
#include "binding/running/pinning.h"

const char program_seal[] = "expr.program";
const char rules_seal[] = "expr.rules";

bool check_other_env(lua_State *L) {
    if (is_object(L, SLOT_ARGUMENT)) return true;
    luaL_argexpected(L, lua_isnoneornil(L, SLOT_ARGUMENT), SLOT_ARGUMENT, "table");
    if (lua_isnone(L, SLOT_ARGUMENT)) lua_pushnil(L);
    lua_copy(L, lua_upvalueindex(UPVALUE_EMPTY_ENV), SLOT_ARGUMENT);
    return false;
}

OUT_OF_LINE static int attempt(lua_State *L, const Program *program, const Task *task) {
    return attempt_task(L, program, task);
}

int perform_task(lua_State *L, const char *seal, const Task *task) {
    const Program *program = check_program(L, seal);
    int results = open_slots(L) && !program->called_back ? attempt(L, program, task) : PAUSED;
    return results != PAUSED ? results : perform_pinned(L, program, task);
}

void push_fault(Evaluation *evaluation) {
    Position position = position_at_start(activation_entry(&evaluation->machine.now)->source);
    push_fault_from(evaluation, &evaluation->machine.run.fault, &position);
}

void push_fault_from(Evaluation *evaluation, const Fault *fault, Position *position) {
    lua_State *L = evaluation->chunks.L;
    push_problem(L, &fault->error, position, evaluation->machine.run.options, false);
    if (fault->error.kind == ERROR_HOST) {
        push_held(evaluation, fault->cause);
        lua_setfield(L, -2, "cause");
    } else if (fault->error.kind == ERROR_EXCEPTION) {
        push_text(L, fault->exception);
        lua_setfield(L, -2, "exception");
    }
}
