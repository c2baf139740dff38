// One evaluation, as a call from Lua: the machine, and the Lua stack that it reads through.
//
// It starts on the C stack, where plain tables cost nothing extra. A callback may yield, which discards the C stack; so
// when the first one is needed, the evaluation starts again, "pinned" in Lua's memory (see binding/running/pinning.h).
// Nothing has been called yet, so nobody can tell.
#ifndef EXPR_BINDING_RUNNING_EVALUATION_H
#define EXPR_BINDING_RUNNING_EVALUATION_H

#include "base/error.h"
#include "binding/chunks.h"
#include "rules/search.h"

// The stack slots of every evaluation. A task may put more of its own above them. The vault is the Lua table that keeps
// the evaluation's memory alive; see binding/chunks.h.
enum { SLOT_PROGRAM = 1, SLOT_ARGUMENT, SLOT_VAULT, SLOT_USER_VALUES, LAST_SLOT = SLOT_VAULT + USER_VALUE_SLOTS };

// A program's user values. The names of its inputs follow, as Lua strings: that saves hashing them at each read.
enum { KEPT_SOURCE = 1, KEPT_DECLARATIONS, KEPT_NAME, KEPT_BINDINGS, FIRST_KEY };

// Every method and module function has these upvalues.
enum {
    UPVALUE_PROGRAM_METATABLE = 1,
    UPVALUE_RULES_METATABLE,
    UPVALUE_EMPTY_ENV,
    UPVALUE_IDLE_VAULTS, // of pinned evaluations that have ended
    UPVALUE_POOL,        // those evaluations; see binding/running/pinning.c
    UPVALUE_INDEX_KEY,   // the string "__index"
    UPVALUE_COUNT = UPVALUE_INDEX_KEY,
};

// What an evaluation's vault has besides its chunks.
enum {
    VAULT_EVALUATION = 1,     // the userdata of a pinned one
    VAULT_RESULT,             // of a host function, until the call is repeated
    VAULT_FIRST_ANSWER,       // see binding/running/answers.h
    VAULT_OVERFLOW = 1 << 30, // from here on, held values that the stack has no room for
};

enum {
    INLINE_SCRATCH_SIZE = 2048,
    // Of the stack room that Lua promises to a C function; the rest is for work in passing.
    FIRST_HOLDING_ROOM = 8,
};

// The state of filter or map.
typedef struct Batch {
    Handle rows;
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
    Handle env;
    int raw_env;       // where the env can be read raw: its slot, or for an object an empty table
    size_t row;        // in a batch, from 1; otherwise 0
    size_t held;       // how many of the host's values are being kept alive; see binding/running/holding.h
    size_t room;       // how many of them the stack is known to have room for
    bool reads_floats; // the dialect has no integers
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
    // Returns how many results it has pushed, or PAUSED. After a pause or a yield it is called again.
    int (*advance)(Evaluation *evaluation);
} Task;

extern const Host lua_host;

static inline Evaluation *evaluation_of(Run *run) {
    return (Evaluation *)((char *)run - offsetof(Evaluation, machine.run));
}

// Readies all but the machine and the chunks. The stack must have its slots.
static inline void evaluation_start(Evaluation *evaluation, const Program *program) {
    evaluation->env = evaluation->raw_env = SLOT_ARGUMENT;
    evaluation->row = 0;
    evaluation->held = 0;
    evaluation->room = FIRST_HOLDING_ROOM;
    evaluation->reads_floats = !(program->options.semantics->kinds & KIND_INTEGER);
}

static inline Arena evaluation_scratch(Evaluation *evaluation) {
    return arena_over(evaluation->scratch, sizeof evaluation->scratch, &evaluation->chunks.source);
}

// Pushes one of the running program's user values, and returns its type.
static ALWAYS_INLINE int push_kept(lua_State *L, int number) {
    return push_user_value(L, SLOT_PROGRAM, SLOT_USER_VALUES, number);
}

// The plainest `begin`.
static inline void begin_machine(Evaluation *evaluation, const Program *program) {
    machine_start(&evaluation->machine, program, &lua_host, evaluation_scratch(evaluation));
}

// Does the task on the C stack, and returns as `advance` does. Call it from a function that is OUT_OF_LINE, so that
// the evaluation is off the C stack again before any callback can recurse.
static ALWAYS_INLINE int attempt_task(lua_State *L, const Program *program, const Task *task) {
    Evaluation evaluation;
    evaluation.chunks = chunks_in_slot(L, SLOT_VAULT);
    evaluation_start(&evaluation, program);
    task->begin(&evaluation, program);
    return task->advance(&evaluation);
}

// A userdata is ours if it starts with the address of one of these names. That is quicker to check than its metatable.
extern const char program_seal[];
extern const char rules_seal[];

static inline const Program *check_program(lua_State *L, const char *seal) {
    const Program *program = lua_touserdata(L, SLOT_PROGRAM);
    luaL_argexpected(L, program && lua_rawlen(L, SLOT_PROGRAM) >= sizeof *program && program->seal == seal,
                     SLOT_PROGRAM, seal);
    return program;
}

// For a second argument that is no table: puts an empty env in the place of nil, and says whether it is an object.
COLD bool check_other_env(lua_State *L);

// Checks a method's second argument, and gives the stack its slots. False for an object, which needs a pinned
// evaluation.
static inline bool open_slots(lua_State *L) {
    bool is_table = LIKELY(lua_type(L, SLOT_ARGUMENT) == LUA_TTABLE) || !check_other_env(L);
    lua_pushnil(L);
    open_user_values(L, SLOT_PROGRAM, SLOT_USER_VALUES);
    return is_table;
}

// A whole method: checks its arguments, attempts the task, and then performs it pinned if it must.
int perform_task(lua_State *L, const char *seal, const Task *task);

// Pushes the run's fault as an error.
void push_fault(Evaluation *evaluation);

// The same for any of the evaluation's faults, which is located by moving `position` to it.
void push_fault_from(Evaluation *evaluation, const Fault *fault, Position *position);

#endif
