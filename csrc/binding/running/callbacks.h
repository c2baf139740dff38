// Calls into the host's Lua code, any of which may yield.
#ifndef EXPR_BINDING_RUNNING_CALLBACKS_H
#define EXPR_BINDING_RUNNING_CALLBACKS_H

#include "base/collections.h"
#include "binding/running/evaluation.h"

// ---- Answers
//
// What callbacks have answered in one evaluation, so that none is asked the same question twice.

typedef struct Answer {
    int key; // of its value in the evaluation's store; see binding/stack.h
    bool has_come;
    bool was_raised;
} Answer;

enum { INLINE_ANSWERS_SIZE = 768 };

typedef struct Answers {
    ChunkSource source;
    Chunks *chunks;
    Arena arena; // apart from the run's scratch, which a loop winds back
    NameMap by_question;
    int kept_count; // of values in the store
    _Alignas(ARENA_ALIGNMENT) char buffer[INLINE_ANSWERS_SIZE];
} Answers;

void answers_start(Answers *answers, Chunks *chunks);

// Lets go of them all.
void answers_forget(Answers *answers);

// These find the answer to a question, or make one that has not yet come.

// What a resolver function says to a tag's whole name, which must last.
Answer *answer_for_tag(Answers *answers, Text name);

// What a metamethod of the table or object at `owner` says. The key, in the slot above it, is a string, a whole number,
// or nil for its length.
Answer *answer_for_key(Answers *answers, int owner);

// Takes a callback's outcome from the top of the stack. If that is Lua's lack of memory, it is raised again.
void answer_record(lua_State *L, Answer *answer, int status);

// The same, without recording it or taking it off the stack.
void raise_if_out_of_memory(lua_State *L, int status);

// ---- Resumable evaluations
//
// An evaluation in Lua's memory, which can call back. When it ends it is kept for the next one, with its store and its
// chunks, so that in the steady state a callback allocates nothing.

enum { PAUSED = -1 };

// What a method does with a program.
typedef struct Task {
    // Starts the machine.
    void (*begin)(Evaluation *evaluation, const Program *program);
    // Returns how many results it has pushed, or PAUSED. After a pause or a yield it is called again.
    int (*advance)(Evaluation *evaluation);
} Task;

// The callback that has been called, or is about to be.
typedef struct Pending {
    Answer *answer; // where its outcome goes; NULL for a tag's, until that is needed
    const Input *tag;
    int argument_count;
    int resting_top;         // of the stack, as the instruction that wants it began
    bool is_in_an_operation; // which gets back the steps that it has spent, if it is repeated
} Pending;

typedef struct Resumable {
    Evaluation evaluation;
    struct Pool *pool;
    const Task *task;
    const Program *program;
    Answers answers;
    Answer result; // of a host function
    Pending pending;
    uint64_t repeated_steps; // that operations have taken again, after a yield, and not been charged for
    bool has_called_back;
} Resumable;

// For an evaluation whose run may call back.
static inline Resumable *resumable_of(Evaluation *evaluation) { return (Resumable *)evaluation; }

// Pushes what is to be UPVALUE_POOL.
void push_pool(lua_State *L);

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

// Calls the pending callback, which is on the stack with its arguments, and returns Lua's status for that.
//
// If it yields, this never returns. Its outcome is then recorded when it comes, and the task advances again: the
// instruction is repeated, and finds it. Where the call cannot be made from here, this returns LUA_YIELD. The caller
// then pauses the run and leaves the stack alone, and all goes on in the same way.
int call_yieldably(Resumable *resumable);

// lua_pcall with one result, from wherever the C stack is. If such calls nest too deep, it fails as Lua's own would.
int call_unyieldably(lua_State *L, int argument_count);

// core.resume(succeeded, outcome, ...): how lua/expr/versions.lua goes on after it has made a call.
int module_resume(lua_State *L);

// Pushes what a function returns first when it wants Lua code to make a call. Then come the place of the callback
// among the values that follow, and the whole stack, which ends with the callback and its arguments.
void push_call_request(lua_State *L);

// ---- Questions
//
// Calls into the host's Lua code. Any of them may yield; see call_yieldably in binding/running/callbacks.h.

typedef enum Reply {
    REPLY_VALUE,   // the answer is on top of the stack
    REPLY_RAISED,  // what the callback raised is
    REPLY_STOPPED, // the run has paused or failed
} Reply;

// Each of these takes the values in brackets from the top of the stack, and leaves its reply in their place.

// [owner, key]: owner[key], through any __index. An operation starts again after each yield, which
// cannot go on for ever: once that has cost as much as a whole evaluation may, a long one makes calls that cannot
// yield.
Reply ask_index(Evaluation *evaluation, bool is_in_an_operation);

// [owner, its __len]
Reply ask_length(Evaluation *evaluation);

// [a resolver function, the tag's member]
Reply ask_resolver(Evaluation *evaluation, const Input *tag);

// []: a host function's result.
Reply ask_function(Evaluation *evaluation, const HostFunction *function, const Value *arguments, size_t count);

// Takes a REPLY_RAISED as the run's fault. `subject` names the callback. With `conceals`, what it said is not repeated.
COLD bool fail_raised(Evaluation *evaluation, const char *subject, bool conceals);

#endif
