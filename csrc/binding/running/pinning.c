#include "binding/running/pinning.h"

#include "binding/running/holding.h"

// What is kept idle is bounded, whatever burst of coroutines or hostile source has gone before.
enum { MOST_IDLE = 256, MOST_IDLE_CHUNK_SIZE = 64 << 10, MOST_IDLE_ANSWERS = 1024 };

// A callback may evaluate again, and so on some 200 deep, each time with the interpreter's frames still on the C stack.
// Past this many bytes of that, the run pauses and the call is made from outside it; and one that cannot be is refused.
enum { DEEPEST_DIRECT_CALL = 16 << 10, DEEPEST_UNYIELDABLE_CALL = 64 << 10 };

// What the evaluations of one Lua state share.
typedef struct Pool {
    uint64_t busy_count;         // those that are suspended, or were abandoned, included
    uintptr_t outermost;         // the C stack where the first of those began, or where a shallower one has since
    uintptr_t first_unyieldable; // the C stack at the outermost such call that is under way; or 0
    int count;
    Pinned *evaluations[MOST_IDLE]; // the idle ones; the table of their vaults keeps them alive
} Pool;

void push_pool(lua_State *L) { memset(lua_newuserdatauv(L, sizeof(Pool), 0), 0, sizeof(Pool)); }

// The stack grows down on every machine that we know.
static ALWAYS_INLINE uintptr_t stack_position(void) { return (uintptr_t)__builtin_frame_address(0); }

static Pinned *pinned_in_vault(lua_State *L) {
    lua_rawgeti(L, SLOT_VAULT, VAULT_EVALUATION);
    Pinned *pinned = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return pinned;
}

COLD static Pinned *make_pinned(lua_State *L) {
    lua_createtable(L, 2 * VAULT_FIRST_ANSWER, 0);
    lua_replace(L, SLOT_VAULT);
    Pinned *pinned = lua_newuserdatauv(L, sizeof *pinned, 0);
    lua_rawseti(L, SLOT_VAULT, VAULT_EVALUATION);
    pinned->evaluation.chunks = chunks_in_slot(L, SLOT_VAULT);
    pinned->evaluation.chunks.has_vault = true;
    answers_start(&pinned->answers, &pinned->evaluation.chunks);
    return pinned;
}

// An evaluation that is in use is off the list, so one that raises or is never resumed is simply collected.
static Pinned *take_idle(lua_State *L, Pool *pool) {
    if (pool->count == 0) return make_pinned(L);
    lua_rawgeti(L, lua_upvalueindex(UPVALUE_IDLE_VAULTS), pool->count);
    lua_copy(L, -1, SLOT_VAULT);
    lua_pushnil(L);
    lua_rawseti(L, lua_upvalueindex(UPVALUE_IDLE_VAULTS), pool->count);
    return pool->evaluations[--pool->count];
}

static void make_idle(Pinned *pinned) {
    Evaluation *evaluation = &pinned->evaluation;
    lua_State *L = evaluation->chunks.L;
    Pool *pool = pinned->pool;
    pool->busy_count--;
    if (pool->count == MOST_IDLE || evaluation->chunks.size > MOST_IDLE_CHUNK_SIZE ||
        evaluation->held > MOST_ON_STACK || pinned->answers.kept_count > MOST_IDLE_ANSWERS)
        return;
    answers_forget(&pinned->answers);
    lua_pushvalue(L, SLOT_VAULT);
    lua_rawseti(L, lua_upvalueindex(UPVALUE_IDLE_VAULTS), pool->count + 1);
    pool->evaluations[pool->count++] = pinned;
}

void push_call_request(lua_State *L) { lua_pushlightuserdata(L, (void *)rules_seal); }

COLD static int ask_lua_to_call(Pinned *pinned) {
    lua_State *L = pinned->evaluation.chunks.L;
    lua_pushinteger(L, lua_gettop(L) - pinned->pending.argument_count);
    lua_insert(L, 1);
    push_call_request(L);
    lua_insert(L, 1);
    return lua_gettop(L);
}

// Takes the outcome of the pending callback from the top of the stack, and readies the instruction to be repeated.
static void take_outcome(Pinned *pinned, int status) {
    lua_State *L = pinned->evaluation.chunks.L;
    Run *run = &pinned->evaluation.machine.run;
    Pending *pending = &pinned->pending;
    if (!pending->answer) pending->answer = answer_for_tag(&pinned->answers, input_name(pending->tag));
    answer_record(L, pending->answer, status);
    lua_settop(L, pending->resting_top);
    make_holding_room(&pinned->evaluation, pinned->evaluation.room);
    run->has_result = pending->answer == &pinned->result;
    if (!pending->is_in_an_operation) return;
    pinned->repeated_steps += run->steps_left_before_operation - run->steps_left;
    machine_undo_operation(&pinned->evaluation.machine);
}

static int go_on(lua_State *L, int status);

CONTINUATION(after_yield, go_on)

static int advance(Pinned *pinned) {
    int results = 0;
    while ((results = pinned->task->advance(&pinned->evaluation)) == PAUSED) {
        if (LUA_CODE_MAKES_CALLS) return ask_lua_to_call(pinned);
        take_outcome(pinned,
                     lua_pcallk(pinned->evaluation.chunks.L, pinned->pending.argument_count, 1, 0, 0, after_yield));
    }
    // The next evaluation is likely to go as this one did, and is then spared an attempt on the C stack.
    ((Program *)pinned->program)->called_back = pinned->has_called_back;
    make_idle(pinned);
    return results;
}

static int go_on(lua_State *L, int status) {
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    Pinned *pinned = pinned_in_vault(L);
    take_outcome(pinned, status);
    return advance(pinned);
}

int module_resume(lua_State *L) {
    int status = lua_toboolean(L, 1) ? LUA_OK : LUA_ERRRUN;
    lua_pushvalue(L, 2);
    lua_remove(L, 2);
    lua_remove(L, 1);
    return go_on(L, status);
}

int call_yieldably(Pinned *pinned) {
    lua_State *L = pinned->evaluation.chunks.L;
    pinned->has_called_back = true;
    if (pinned->pool->outermost - stack_position() > DEEPEST_DIRECT_CALL || must_call_from_lua(L)) return LUA_YIELD;
    return lua_pcallk(L, pinned->pending.argument_count, 1, 0, 0, after_yield);
}

int call_unyieldably(lua_State *L, int argument_count) {
    Pool *pool = lua_touserdata(L, lua_upvalueindex(UPVALUE_POOL));
    uintptr_t first = pool->first_unyieldable;
    // One that is further off than any of ours can get is on another thread's stack.
    uintptr_t depth = first ? first - stack_position() : 0;
    if (depth > DEEPEST_UNYIELDABLE_CALL && depth < 16 * (uintptr_t)DEEPEST_UNYIELDABLE_CALL) {
        lua_pop(L, argument_count + 1);
        lua_pushliteral(L, "C stack overflow");
        return LUA_ERRRUN;
    }
    if (!first) pool->first_unyieldable = stack_position();
    int status = lua_pcall(L, argument_count, 1, 0);
    pool->first_unyieldable = first;
    return status;
}

int perform_pinned(lua_State *L, const Program *program, const Task *task) {
    Pool *pool = lua_touserdata(L, lua_upvalueindex(UPVALUE_POOL));
    if (pool->busy_count++ == 0 || stack_position() > pool->outermost) pool->outermost = stack_position();
    Pinned *pinned = take_idle(L, pool);
    pinned->pool = pool;
    lua_settop(L, LAST_SLOT);
    Evaluation *evaluation = &pinned->evaluation;
    evaluation->chunks.L = L;
    evaluation_start(evaluation, program);
    if (lua_type(L, SLOT_ARGUMENT) != LUA_TTABLE) use_object_as_env(evaluation, object_handle(SLOT_ARGUMENT));
    pinned->task = task;
    pinned->program = program;
    pinned->has_called_back = false;
    pinned->repeated_steps = 0;
    task->begin(evaluation, program);
    evaluation->machine.run.may_call_back = true;
    evaluation->machine.is_applying = false;
    return advance(pinned);
}
