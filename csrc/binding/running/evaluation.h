// One evaluation, as a call from Lua: the machine, and the Lua stack that it reads through.
#ifndef EXPR_BINDING_RUNNING_EVALUATION_H
#define EXPR_BINDING_RUNNING_EVALUATION_H

#include "base/error.h"
#include "binding/stack.h"
#include "operations/numbers.h"
#include "vm/machine.h"

// The stack slots of every evaluation. A task may put more of its own above them. The store is the Lua table that keeps
// the evaluation's memory alive; see binding/stack.h.
enum { SLOT_PROGRAM = 1, SLOT_ARGUMENT, SLOT_STORE, SLOT_USER_VALUES, LAST_SLOT = SLOT_STORE + USER_VALUE_SLOTS };

// A program's user values. The names of its inputs follow, as Lua strings: that saves hashing them at each read.
enum { KEPT_SOURCE = 1, KEPT_DECLARATIONS, KEPT_NAME, KEPT_BINDINGS, FIRST_KEY };

// The source of a book's program is the compiled book: a table that has these, and keeps alive whatever they point to.
enum { BOOK_PROGRAM = 1, BOOK_LOCATE, BOOK_DECLARATIONS, BOOK_NAME, BOOK_PLAN, BOOK_TYPES, BOOK_MEMORY };

// Every method and module function has these upvalues.
enum {
    UPVALUE_PROGRAM_METATABLE = 1,
    UPVALUE_RULES_METATABLE,
    UPVALUE_EMPTY_ENV,
    UPVALUE_IDLE_STORES, // of resumable evaluations that have ended
    UPVALUE_POOL,        // those evaluations; see binding/running/callbacks.c
    UPVALUE_INDEX_KEY,   // the string "__index"
    UPVALUE_COUNT = UPVALUE_INDEX_KEY,
};

// What an evaluation's store has besides its chunks.
enum {
    STORE_EVALUATION = 1,     // the userdata of a resumable one
    STORE_RESULT,             // of a host function, until the call is repeated
    STORE_FIRST_ANSWER,       // see binding/running/callbacks.h
    STORE_OVERFLOW = 1 << 30, // from here on, held values that the stack has no room for
};

enum {
    INLINE_SCRATCH_SIZE = 2048,
    // Of the stack room that Lua promises to a C function; the rest is for work in passing.
    FIRST_HOLDING_ROOM = 8,
};

typedef struct Evaluation {
    Machine machine;
    Chunks chunks;
    Handle env;
    int raw_env;         // where the env can be read raw: its slot, or for an object an empty table
    size_t row;          // in a batch, from 1; otherwise 0
    size_t held;         // how many of the host's values are being kept alive
    size_t room;         // how many of them the stack is known to have room for
    bool reads_floats;   // the dialect has no integers
    int reads;           // the slot of the log of what is read, if there is one; see binding/running/reads.h
    uint64_t reads_left; // that it has room for; 0 with no log
    void *state;         // the task's own, which it keeps in the scratch
    _Alignas(ARENA_ALIGNMENT) char scratch[INLINE_SCRATCH_SIZE];
} Evaluation;

static inline Evaluation *evaluation_of(Run *run) {
    return (Evaluation *)((char *)run - offsetof(Evaluation, machine.run));
}

// Readies all but the machine and the chunks. The stack must have its slots.
static inline void evaluation_start(Evaluation *evaluation, const Program *program) {
    evaluation->env = evaluation->raw_env = SLOT_ARGUMENT;
    evaluation->row = 0;
    evaluation->held = 0;
    evaluation->reads_left = 0;
    evaluation->room = FIRST_HOLDING_ROOM;
    evaluation->reads_floats = !(program->options.semantics->kinds & KIND_INTEGER);
}

static inline Arena evaluation_scratch(Evaluation *evaluation) {
    return arena_over(evaluation->scratch, sizeof evaluation->scratch, &evaluation->chunks.source);
}

// Makes a copy of `state` the task's. It must come after the machine's start, and before any point that it returns to.
static inline void *keep_state(Evaluation *evaluation, const void *state, size_t size) {
    return evaluation->state = memcpy(arena_allocate(&evaluation->machine.run.scratch, size), state, size);
}

// Pushes one of the running program's user values, and returns its type.
static ALWAYS_INLINE int push_kept(lua_State *L, int number) {
    return push_user_value(L, SLOT_PROGRAM, SLOT_USER_VALUES, number);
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

// Checks a method's second argument, and gives the stack its slots. False for an object, which needs a resumable
// evaluation.
static inline bool open_slots(lua_State *L) {
    bool is_table = LIKELY(lua_type(L, SLOT_ARGUMENT) == LUA_TTABLE) || !check_other_env(L);
    lua_pushnil(L);
    open_user_values(L, SLOT_PROGRAM, SLOT_USER_VALUES);
    return is_table;
}

// Pushes the run's fault as an error.
void push_fault(Evaluation *evaluation);

// Gives the error on top of the stack the fields that only some kinds of fault have.
void set_fault_fields(Evaluation *evaluation, const Fault *fault);

// push_fault for any of the evaluation's faults, which is located by moving `position` to it.
void push_fault_from(Evaluation *evaluation, const Fault *fault, Position *position);

// [an error in one of a book's sources, the compiled book]: leaves the error as lua/expr/book places it in the file.
void locate_in_book(lua_State *L, uint32_t source);

// ---- Holding
//
// Keeps the host's strings and tables alive while an evaluation points to them, whatever callbacks do to their owners.
//
// Such a value is "held". It stays on the Lua stack, where it was read, and its handle is its slot. A negative handle
// is for what cannot be read raw from a slot: an object, by its slot; and past MOST_ON_STACK anything, by its key in
// the store.

static inline Handle object_handle(Handle handle) { return handle > 0 ? -handle : handle; }

static inline void use_object_as_env(Evaluation *evaluation, Handle object) {
    evaluation->env = object;
    evaluation->raw_env = lua_upvalueindex(UPVALUE_EMPTY_ENV);
}

// Whether the value on top of the stack is an object that rules may read.
bool is_readable_object(const Evaluation *evaluation);

// Whether the value on top of the stack is expr.null or one of the option `null`.
bool is_any_null(const Evaluation *evaluation);

// Whether the userdata on top of the stack is what expr.list makes. If so, `value` becomes that.
bool read_list(lua_State *L, Value *value);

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

// The value on top of the stack as a raw value, which lasts while it stays there. nil is KIND_MISSING.
Value look_at_value(const Evaluation *evaluation);

// The same, but it takes the value: it holds it if the raw value points to it, and otherwise pops it.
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

// ---- Export
//
// Values on their way to Lua.

// Pushes a string, or a whole number that any Lua holds.
void push_key(lua_State *L, const Value *key);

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
    machine->run.fault.error.span = activation_entry(&machine->now)->span;
    return false;
}

// ---- Programs
//
// A program as a userdata.

// Pushes a userdata with a copy of the program. `kept` has the slot of each value that it keeps, or 0 for none.
void push_program(lua_State *L, Program *program, const int kept[FIRST_KEY]);

// The same for one of a book's, which has its own inputs but shares the rest with the compiled book.
void push_book_program(lua_State *L, Program *program, const int kept[FIRST_KEY]);

// The same for one that keeps the value in slot 1, and the two that read_options has pushed.
void push_new_program(lua_State *L, Program *program, int options_slot);

#endif
