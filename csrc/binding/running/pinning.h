// An evaluation in Lua's memory, which can call back. When it ends it is kept for the next one, with its vault and its
// chunks, so that in the steady state a callback allocates nothing.
#ifndef EXPR_BINDING_RUNNING_PINNING_H
#define EXPR_BINDING_RUNNING_PINNING_H

#include "binding/running/answers.h"

// The callback that has been called, or is about to be.
typedef struct Pending {
    Answer *answer; // where its outcome goes; NULL for a tag's, until that is needed
    const Input *tag;
    int argument_count;
    int resting_top;         // of the stack, as the instruction that wants it began
    bool is_in_an_operation; // which gets back the steps that it has spent, if it is repeated
} Pending;

typedef struct Pinned {
    Evaluation evaluation;
    struct Pool *pool;
    const Task *task;
    const Program *program;
    Answers answers;
    Answer result; // of a host function
    Pending pending;
    uint64_t repeated_steps; // that operations have taken again, after a yield, and not been charged for
    bool has_called_back;
} Pinned;

// For an evaluation whose run may call back.
static inline Pinned *pinned_of(Evaluation *evaluation) { return (Pinned *)evaluation; }

// Pushes what is to be UPVALUE_POOL.
void push_pool(lua_State *L);

// Does the task from its start, with callbacks. Return what it returns.
int perform_pinned(lua_State *L, const Program *program, const Task *task);

// Calls the pending callback, which is on the stack with its arguments, and returns Lua's status for that.
//
// If it yields, this never returns. Its outcome is then recorded when it comes, and the task advances again: the
// instruction is repeated, and finds it. Where the call cannot be made from here, this returns LUA_YIELD. The caller
// then pauses the run and leaves the stack alone, and all goes on in the same way.
int call_yieldably(Pinned *pinned);

// lua_pcall with one result, from wherever the C stack is. If such calls nest too deep, it fails as Lua's own would.
int call_unyieldably(lua_State *L, int argument_count);

// core.resume(succeeded, outcome, ...): how lua/expr/versions.lua goes on after it has made a call.
int module_resume(lua_State *L);

// Pushes what a function returns first when it wants Lua code to make a call. Then come the place of the callback
// among the values that follow, and the whole stack, which ends with the callback and its arguments.
void push_call_request(lua_State *L);

#endif
