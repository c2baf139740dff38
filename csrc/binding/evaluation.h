// One evaluation, as a call from Lua: the machine, and the Lua stack that it reads through.
//
// It starts on the C stack, where plain tables cost nothing extra. A callback may yield, which discards the C stack; so
// when the first one is needed, the evaluation starts again, pinned in a userdata. Nothing has been called yet, so
// nobody can tell.
#ifndef EXPR_BINDING_EVALUATION_H
#define EXPR_BINDING_EVALUATION_H

#include "base/report.h"
#include "binding/chunks.h"
#include "vm/rule_search.h"

// The stack slots of every evaluation. A task may put more of its own above them.
enum { SLOT_PROGRAM = 1, SLOT_ARGUMENT, SLOT_VAULT };

// A program's user values. The names of its inputs follow, as Lua strings: that saves hashing them at each read.
enum { KEPT_SOURCE = 1, KEPT_DECLARATIONS, KEPT_NAME, KEPT_BINDINGS, FIRST_KEY };

// Every method and module function has these upvalues.
enum { UPVALUE_PROGRAM_METATABLE = 1, UPVALUE_RULES_METATABLE, UPVALUE_EMPTY_ENV, UPVALUE_COUNT = UPVALUE_EMPTY_ENV };

enum {
    INLINE_SCRATCH_SIZE = 2048,
    // Of the stack room that Lua promises to a C function; the rest is for work in passing.
    FIRST_HOLDING_ROOM = 8,
};

// The state of filter or map.
typedef struct Batch {
    int results; // their slot
    lua_Integer result_count;
    size_t row_count;
    int stage;
    bool filters;
} Batch;

// The state of first or all.
typedef struct Matching {
    Search search;
    int matches; // their slot
    lua_Integer match_count;
} Matching;

// The state of bind.
typedef struct Binding {
    int bound; // the slot of the table of what is bound
    uint32_t next_input;
} Binding;

typedef struct Evaluation {
    Machine machine;
    Chunks chunks;
    int env;     // its slot
    size_t row;  // in a batch, from 1; otherwise 0
    size_t held; // how many of the host's values are being kept alive; see binding/holding.h
    size_t room; // how many of them the stack is known to have room for
    bool is_pinned;
    bool reads_floats; // the dialect has no integers

    // Only once it is pinned.
    const struct Task *task;
    int argument_count; // of the callback that it has paused for
    int resting_top;    // of the stack, without that callback

    union {
        Batch batch;
        Matching matching;
        Binding binding;
        const struct Compiled *traced;
    };
    _Alignas(ARENA_ALIGNMENT) char scratch[INLINE_SCRATCH_SIZE];
} Evaluation;

enum { PAUSED = -1 };

// What a method does with a program.
typedef struct Task {
    // Starts the machine.
    void (*begin)(Evaluation *evaluation, const Program *program);
    // Returns how many results it has pushed; or PAUSED, to be called again after the callback.
    int (*advance)(Evaluation *evaluation);
} Task;

extern const Host lua_host;

static inline Evaluation *evaluation_of(Run *run) {
    return (Evaluation *)((char *)run - offsetof(Evaluation, machine.run));
}

// Readies all but the machine. The stack must have its three slots.
static inline void evaluation_start(Evaluation *evaluation, lua_State *L, const Program *program) {
    evaluation->chunks = chunks_in_slot(L, SLOT_VAULT);
    evaluation->env = SLOT_ARGUMENT;
    evaluation->row = 0;
    evaluation->held = 0;
    evaluation->room = FIRST_HOLDING_ROOM;
    evaluation->is_pinned = false;
    evaluation->reads_floats = !(program->options.semantics->kinds & KIND_INTEGER);
}

static inline Arena evaluation_scratch(Evaluation *evaluation) {
    return arena_over(evaluation->scratch, sizeof evaluation->scratch, &evaluation->chunks.source);
}

// The plainest `begin`.
static inline void begin_machine(Evaluation *evaluation, const Program *program) {
    machine_start(&evaluation->machine, program, &lua_host, evaluation_scratch(evaluation));
}

// Does the task on the C stack, and returns as `advance` does. Call it from a function that is OUT_OF_LINE, so that
// the evaluation is off the C stack again before any callback can recurse.
static ALWAYS_INLINE int attempt_task(lua_State *L, const Program *program, const Task *task) {
    Evaluation evaluation;
    evaluation_start(&evaluation, L, program);
    task->begin(&evaluation, program);
    return task->advance(&evaluation);
}

// Does the task from its start, with callbacks. Return what it returns.
int perform_pinned(lua_State *L, const Program *program, const Task *task);

// Attempts the task, and then performs it pinned if it must.
int perform_task(lua_State *L, const Program *program, const Task *task);

// A userdata is ours if it starts with the address of one of these names. That is quicker to check than its metatable.
extern const char program_seal[];
extern const char rules_seal[];

// Checks that the second argument is nil, and puts an empty env in its place.
COLD void supply_empty_env(lua_State *L);

// Checks a method's two arguments, and leaves the stack with its three slots.
static inline const Program *check_method_call(lua_State *L, const char *seal) {
    const Program *program = lua_touserdata(L, SLOT_PROGRAM);
    luaL_argexpected(L, program && lua_rawlen(L, SLOT_PROGRAM) >= sizeof *program && program->seal == seal,
                     SLOT_PROGRAM, seal);
    if (UNLIKELY(lua_type(L, SLOT_ARGUMENT) != LUA_TTABLE)) supply_empty_env(L);
    lua_pushnil(L);
    return program;
}

// Pushes the run's fault as an error.
void push_fault(Evaluation *evaluation);

// The same for any of the evaluation's faults, which is located by moving `position` to it.
void push_fault_from(Evaluation *evaluation, const Fault *fault, Position *position);

#endif
