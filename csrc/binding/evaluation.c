#include "binding/evaluation.h"

#include "binding/callbacks.h"
#include "binding/errors.h"
#include "binding/holding.h"

const char program_seal[] = "expr.program";
const char rules_seal[] = "expr.rules";

void supply_empty_env(lua_State *L) {
    luaL_argexpected(L, lua_isnoneornil(L, SLOT_ARGUMENT), SLOT_ARGUMENT, "table");
    if (lua_isnone(L, SLOT_ARGUMENT)) lua_pushnil(L);
    lua_copy(L, lua_upvalueindex(UPVALUE_EMPTY_ENV), SLOT_ARGUMENT);
}

static int resume(lua_State *L, int status, lua_KContext context);

static int drive(Evaluation *evaluation) {
    for (;;) {
        int results = evaluation->task->advance(evaluation);
        if (results != PAUSED) return results;
        int status =
            lua_pcallk(evaluation->chunks.L, evaluation->argument_count, 1, 0, (lua_KContext)evaluation, resume);
        record_answer(evaluation, status);
    }
}

static int resume(lua_State *L, int status, lua_KContext context) {
    (void)L;
    Evaluation *evaluation = (Evaluation *)context; // NOLINT(performance-no-int-to-ptr): Lua's way to pass it
    record_answer(evaluation, status);
    return drive(evaluation);
}

int perform_pinned(lua_State *L, const Program *program, const Task *task) {
    lua_settop(L, SLOT_VAULT);
    Evaluation *evaluation = lua_newuserdatauv(L, sizeof *evaluation, 0);
    evaluation_start(evaluation, L, program);
    evaluation->is_pinned = true;
    evaluation->task = task;
    task->begin(evaluation, program);
    return drive(evaluation);
}

OUT_OF_LINE static int attempt(lua_State *L, const Program *program, const Task *task) {
    return attempt_task(L, program, task);
}

int perform_task(lua_State *L, const Program *program, const Task *task) {
    int results = attempt(L, program, task);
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
