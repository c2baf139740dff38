// Calls into the host's Lua code: resolvers, metamethods and host functions. Any of them may yield.
//
// A callback is called where it is needed, from inside an instruction. If it yields, Lua discards the C stack, and so
// the instruction is lost half way. When the coroutine goes on, the outcome is recorded and the instruction is simply
// run again; this time it finds the answer. For `~A::x~ > 1`, with a resolver that yields:
//
//     LOAD asks for A::x    the resolver yields ... and later gives 5, which is recorded
//     LOAD asks for A::x    5 is on record
//     ORDER                 5 > 1
//
// That needs a "resumable" evaluation: one that is in Lua's memory and not on the C stack. Plain tables never pay for
// it. An evaluation starts on the C stack, and starts again as a resumable one when it first needs a callback. Nothing
// has been called by then, so nobody can tell.
#ifndef EXPR_BINDING_RUNNING_CALLBACKS_H
#define EXPR_BINDING_RUNNING_CALLBACKS_H

#include "binding/running/evaluation.h"

// ---- Tasks

enum { PAUSED = -1 };

// What a method does with a program.
typedef struct Task {
    // Starts the machine.
    void (*begin)(Evaluation *evaluation, const Program *program);
    // Returns how many results it has pushed, or PAUSED. After a pause or a yield it is called again.
    int (*advance)(Evaluation *evaluation);
} Task;

// Does the task on the C stack, and returns as `advance` does. Call it from a function that is OUT_OF_LINE, so that
// the evaluation is off the C stack again before any callback can recurse.
static ALWAYS_INLINE int attempt_task(lua_State *L, const Program *program, const Task *task) {
    Evaluation evaluation;
    evaluation.chunks = chunks_in_slot(L, SLOT_STORE);
    evaluation_start(&evaluation, program);
    task->begin(&evaluation, program);
    return task->advance(&evaluation);
}

// A whole method: checks its arguments, attempts the task, and then performs it resumable if it must.
int perform_task(lua_State *L, const char *seal, const Task *task);

// Does the task from its start, with callbacks. Return what it returns.
int perform_resumably(lua_State *L, const Program *program, const Task *task);

// A large frame is worth a resumable evaluation even with no callback, since that keeps its chunks for the next one.
bool has_large_frame(const Program *program);

// Pushes what is to be UPVALUE_POOL.
void push_pool(lua_State *L);

// core.resume(succeeded, outcome, ...): how lua/expr/versions.lua goes on after it has made a call.
int module_resume(lua_State *L);

// Pushes what a function returns first when it wants Lua code to make a call. Then come the place of the callback
// among the values that follow, and the whole stack, which ends with the callback and its arguments.
void push_call_request(lua_State *L);

// ---- Questions

typedef enum Reply {
    REPLY_VALUE,   // the answer is on top of the stack
    REPLY_RAISED,  // what the callback raised is
    REPLY_STOPPED, // the run has paused or failed
} Reply;

// Each of these takes the values in brackets from the top of the stack, and leaves its reply in their place.

// [owner, key]: owner[key], through any __index. An operation, unlike the reading of an input, pays for a call.
Reply ask_index(Evaluation *evaluation, bool is_in_an_operation);

// [owner, its __len]
Reply ask_length(Evaluation *evaluation);

// [a resolver function, the tag's member]
Reply ask_resolver(Evaluation *evaluation, const Input *tag);

// []: a host function's result. It may leave something more held under that.
Reply ask_function(Evaluation *evaluation, const HostFunction *function, const Value *arguments, size_t count);

// lua_pcall with one result, for code that need not yield. If such calls nest too deep, it fails as Lua's own would.
int call_unyieldably(lua_State *L, int argument_count);

// Callbacks may be asked everything anew, as for the next row of a batch.
void forget_answers(Evaluation *evaluation);

// Takes a REPLY_RAISED as the run's fault. `subject` names the callback. With `conceals`, what it said is not repeated.
COLD bool fail_raised(Evaluation *evaluation, const char *subject, bool conceals);

#endif
