#include "binding/running/callbacks.h"

#include "binding/errors.h"

// ---- Answers
//
// What callbacks have said in one evaluation. A repeated instruction finds them here, and none is asked twice.

typedef struct Answer {
    int key; // of its value in the evaluation's store
    bool has_come;
    bool was_raised;
} Answer;

// The run's scratch numbers its own chunks from 0.
enum { INLINE_ANSWERS_SIZE = 768, FIRST_CHUNK_NUMBER = 1 << 29 };

typedef struct Answers {
    ChunkSource source;
    Chunks *chunks;
    Arena arena; // apart from the run's scratch, which a loop winds back
    NameMap by_question;
    int kept_count; // of values in the store
    _Alignas(ARENA_ALIGNMENT) char buffer[INLINE_ANSWERS_SIZE];
} Answers;

static void *provide(ChunkSource *source, uint32_t number, size_t size) {
    return chunks_provide(&((Answers *)source)->chunks->source, FIRST_CHUNK_NUMBER + number, size);
}

static void answers_clear(Answers *answers) {
    for (; answers->kept_count > 0; answers->kept_count--) {
        lua_pushnil(answers->chunks->L);
        lua_rawseti(answers->chunks->L, SLOT_STORE, STORE_FIRST_ANSWER + answers->kept_count - 1);
    }
    answers->arena = arena_over(answers->buffer, sizeof answers->buffer, &answers->source);
    answers->by_question = (NameMap){.count = 0};
}

static int new_key(Answers *answers) { return STORE_FIRST_ANSWER + answers->kept_count++; }

// Finds the answer to a question, or makes one that has not yet come. The question's bytes must last. For a resolver,
// they are the tag's whole name.
static Answer *answer_to(Answers *answers, Text question) {
    void **place = name_map_place(&answers->by_question, &answers->arena, question);
    if (!*place) *place = arena_copy(&answers->arena, &(Answer){.key = new_key(answers)}, sizeof(Answer));
    return *place;
}

// The same for a metamethod of the table or object at `owner`. The key, in the slot above it, is a string, a whole
// number, or nil for the length. The question is the key's type, which is no character of a tag; the owner's address;
// and the key.
static Answer *answer_for_key(Answers *answers, int owner) {
    lua_State *L = answers->chunks->L;
    const void *address = lua_topointer(L, owner);
    int type = lua_type(L, owner + 1);
    int64_t whole = 0;
    if (type == LUA_TNUMBER) to_whole(L, owner + 1, &whole);
    Text key = type == LUA_TSTRING ? to_text(L, owner + 1) : (Text){(const char *)&whole, sizeof whole};

    Arena before = answers->arena;
    size_t length = 1 + sizeof address + key.length;
    char *question = arena_allocate(&answers->arena, length);
    question[0] = (char)type;
    memcpy(question + 1, (const void *)&address, sizeof address);
    memcpy(question + 1 + sizeof address, key.bytes, key.length);

    int kept_before = answers->kept_count;
    Answer *answer = answer_to(answers, (Text){question, length});
    if (answers->kept_count == kept_before) {
        answers->arena = before;
    } else {
        // While the owner lives, nothing else can have its address.
        lua_pushvalue(L, owner);
        lua_rawseti(L, SLOT_STORE, new_key(answers));
    }
    return answer;
}

// Lua's lack of memory is no fault of a callback's, and is raised again.
static void raise_if_out_of_memory(lua_State *L, int status) {
    // Code that has caught the error and raised it again, as coroutine.wrap does, leaves only the message.
    if (status == LUA_ERRMEM || (status != LUA_OK && status != LUA_YIELD && lua_type(L, -1) == LUA_TSTRING &&
                                 text_equal(to_text(L, -1), text_of("not enough memory"))))
        lua_error(L);
}

// Takes a callback's outcome from the top of the stack.
static void answer_record(lua_State *L, Answer *answer, int status) {
    answer->has_come = true;
    answer->was_raised = status != LUA_OK && status != LUA_YIELD;
    if (answer->was_raised) raise_if_out_of_memory(L, status);
    lua_rawseti(L, SLOT_STORE, answer->key);
}

// ---- Resumable evaluations
//
// One that ends is kept for the next, with its store and its chunks, so that in the steady state a callback allocates
// nothing.

// The callback that has been called, or is about to be. It says all that is needed to go on if the C stack is lost.
typedef struct Pending {
    Answer *answer; // where its outcome is to be recorded; or NULL, to find that by the tag if it comes to it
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
    Answer result; // of a host function that has yielded
    Pending pending;
    uint64_t repeated_steps; // that operations have taken again, after a yield, and not been charged for
    bool has_called_back;
} Resumable;

// For an evaluation whose run may call back.
static Resumable *resumable_of(Evaluation *evaluation) { return (Resumable *)evaluation; }

void forget_answers(Evaluation *evaluation) { answers_clear(&resumable_of(evaluation)->answers); }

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
    Resumable *evaluations[MOST_IDLE]; // the idle ones; the table of their stores keeps them alive
} Pool;

void push_pool(lua_State *L) { memset(lua_newuserdatauv(L, sizeof(Pool), 0), 0, sizeof(Pool)); }

// The stack grows down on every machine that we know.
static ALWAYS_INLINE uintptr_t stack_position(void) { return (uintptr_t)__builtin_frame_address(0); }

static Resumable *resumable_in_store(lua_State *L) {
    lua_rawgeti(L, SLOT_STORE, STORE_EVALUATION);
    Resumable *resumable = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return resumable;
}

COLD static Resumable *make_resumable(lua_State *L) {
    lua_createtable(L, 2 * STORE_FIRST_ANSWER, 0);
    lua_replace(L, SLOT_STORE);
    Resumable *resumable = lua_newuserdatauv(L, sizeof *resumable, 0);
    lua_rawseti(L, SLOT_STORE, STORE_EVALUATION);
    resumable->evaluation.chunks = chunks_in_slot(L, SLOT_STORE);
    resumable->evaluation.chunks.has_store = true;
    resumable->answers = (Answers){{provide}, &resumable->evaluation.chunks, .kept_count = 0};
    answers_clear(&resumable->answers);
    resumable->result.key = STORE_RESULT;
    return resumable;
}

// An evaluation that is in use is off the list, so one that raises or is never resumed is simply collected.
static Resumable *take_idle(lua_State *L, Pool *pool) {
    if (pool->count == 0) return make_resumable(L);
    lua_rawgeti(L, lua_upvalueindex(UPVALUE_IDLE_STORES), pool->count);
    lua_copy(L, -1, SLOT_STORE);
    lua_pushnil(L);
    lua_rawseti(L, lua_upvalueindex(UPVALUE_IDLE_STORES), pool->count);
    return pool->evaluations[--pool->count];
}

bool has_large_frame(const Program *program) { return program->frame_size * sizeof(Value) > INLINE_SCRATCH_SIZE / 2; }

static size_t frame_size(const Resumable *resumable) { return resumable->program->frame_size * sizeof(Value); }

static void make_idle(Resumable *resumable) {
    Evaluation *evaluation = &resumable->evaluation;
    lua_State *L = evaluation->chunks.L;
    Pool *pool = resumable->pool;
    pool->busy_count--;
    if (pool->count == MOST_IDLE ||
        evaluation->chunks.size > MOST_IDLE_CHUNK_SIZE + (pool->count ? 0 : frame_size(resumable)) ||
        evaluation->held > MOST_ON_STACK || resumable->answers.kept_count > MOST_IDLE_ANSWERS)
        return;
    if (resumable->answers.kept_count > 0) answers_clear(&resumable->answers);
    lua_pushvalue(L, SLOT_STORE);
    lua_rawseti(L, lua_upvalueindex(UPVALUE_IDLE_STORES), pool->count + 1);
    pool->evaluations[pool->count++] = resumable;
}

void push_call_request(lua_State *L) { lua_pushlightuserdata(L, (void *)rules_seal); }

// Returns the whole stack to lua/expr/versions.lua, which makes the call and hands the stack back to module_resume.
COLD static int ask_lua_to_call(Resumable *resumable) {
    lua_State *L = resumable->evaluation.chunks.L;
    lua_pushinteger(L, lua_gettop(L) - resumable->pending.argument_count);
    lua_insert(L, 1);
    push_call_request(L);
    lua_insert(L, 1);
    return lua_gettop(L);
}

// Takes the outcome of the pending callback from the top of the stack, and readies the instruction to be repeated. The
// stack, the steps and the memory go back to where they were before it: an evaluation must give the same result, limit
// errors included, whether or not its callbacks yield.
static void take_outcome(Resumable *resumable, int status) {
    lua_State *L = resumable->evaluation.chunks.L;
    Run *run = &resumable->evaluation.machine.run;
    Pending *pending = &resumable->pending;
    if (!pending->answer) pending->answer = answer_to(&resumable->answers, input_name(pending->tag));
    answer_record(L, pending->answer, status);
    lua_settop(L, pending->resting_top);
    make_holding_room(&resumable->evaluation, resumable->evaluation.room);
    run->has_result = pending->answer == &resumable->result;
    if (!pending->is_in_an_operation) return;
    resumable->repeated_steps += run->steps_left_before_operation - run->steps_left;
    machine_undo_operation(&resumable->evaluation.machine);
}

static int go_on(lua_State *L, int status);

CONTINUATION(after_yield, go_on)

// Takes the task to its end. It pauses for a callback that could not be called in its place, which is called from here
// instead. After a yield, Lua calls go_on in place of all the C functions that were under way.
static int advance(Resumable *resumable) {
    int results = 0;
    while ((results = resumable->task->advance(&resumable->evaluation)) == PAUSED) {
        if (LUA_CODE_MAKES_CALLS) return ask_lua_to_call(resumable);
        take_outcome(resumable, lua_pcallk(resumable->evaluation.chunks.L, resumable->pending.argument_count, 1, 0, 0,
                                           after_yield));
    }
    // The next evaluation is likely to go as this one did, and is then spared an attempt on the C stack.
    ((Program *)resumable->program)->starts_resumable =
        resumable->has_called_back || has_large_frame(resumable->program);
    make_idle(resumable);
    return results;
}

static int go_on(lua_State *L, int status) {
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    Resumable *resumable = resumable_in_store(L);
    take_outcome(resumable, status);
    return advance(resumable);
}

int module_resume(lua_State *L) {
    int status = lua_toboolean(L, 1) ? LUA_OK : LUA_ERRRUN;
    lua_pushvalue(L, 2);
    lua_remove(L, 2);
    lua_remove(L, 1);
    return go_on(L, status);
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

int perform_resumably(lua_State *L, const Program *program, const Task *task) {
    Pool *pool = lua_touserdata(L, lua_upvalueindex(UPVALUE_POOL));
    if (pool->busy_count++ == 0 || stack_position() > pool->outermost) pool->outermost = stack_position();
    Resumable *resumable = take_idle(L, pool);
    resumable->pool = pool;
    lua_settop(L, LAST_SLOT);
    Evaluation *evaluation = &resumable->evaluation;
    evaluation->chunks.L = L;
    evaluation_start(evaluation, program);
    if (lua_type(L, SLOT_ARGUMENT) != LUA_TTABLE) use_object_as_env(evaluation, object_handle(SLOT_ARGUMENT));
    resumable->task = task;
    resumable->program = program;
    resumable->has_called_back = false;
    resumable->repeated_steps = 0;
    task->begin(evaluation, program);
    evaluation->machine.run.may_call_back = true;
    evaluation->machine.is_applying = false;
    return advance(resumable);
}

OUT_OF_LINE static int attempt(lua_State *L, const Program *program, const Task *task) {
    return attempt_task(L, program, task);
}

int perform_task(lua_State *L, const char *seal, const Task *task) {
    const Program *program = check_program(L, seal);
    int results = open_slots(L) && !program->starts_resumable ? attempt(L, program, task) : PAUSED;
    return results != PAUSED ? results : perform_resumably(L, program, task);
}

// ---- Questions

enum { CALLBACK_COST = 10, MOST_STEPS_REPEATED = 32 * CALLBACK_COST, LONGEST_INDEX_CHAIN = 100 };

static Reply pause_run(Evaluation *evaluation) {
    evaluation->machine.run.paused = true;
    return REPLY_STOPPED;
}

// For a run that may not call back: takes the question off the stack.
static Reply decline(Evaluation *evaluation, int count) {
    lua_pop(evaluation->chunks.L, count);
    return pause_run(evaluation);
}

static Reply reply_of(const Answer *answer) { return answer->was_raised ? REPLY_RAISED : REPLY_VALUE; }

// [function, arguments]: the one way in which an instruction calls back. There are three ways out. It returns with the
// outcome. Or the callback yields, and it never returns. Or the call cannot be made from here, as the C stack is deep
// or the Lua is 5.1: it then pauses the run and leaves the stack alone, which comes to the same as a yield.
static ALWAYS_INLINE Reply call_back(Evaluation *evaluation, Pending pending) {
    lua_State *L = evaluation->chunks.L;
    Resumable *resumable = resumable_of(evaluation);
    resumable->pending = pending;
    resumable->has_called_back = true;
    if (resumable->pool->outermost - stack_position() > DEEPEST_DIRECT_CALL || must_call_from_lua(L))
        return pause_run(evaluation);
    int status = lua_pcallk(L, pending.argument_count, 1, 0, 0, after_yield);
    if (LIKELY(status == LUA_OK)) return REPLY_VALUE;
    raise_if_out_of_memory(L, status);
    return REPLY_RAISED;
}

// Records a reply that is on top of the stack, and leaves it there.
static Reply remember(lua_State *L, Answer *answer, Reply reply) {
    if (reply == REPLY_STOPPED) return reply;
    lua_pushvalue(L, -1);
    answer_record(L, answer, reply == REPLY_VALUE ? LUA_OK : LUA_ERRRUN);
    return reply;
}

// [function, arguments]: calls back, unless the answer is on record.
static Reply call_once(Evaluation *evaluation, Pending pending) {
    lua_State *L = evaluation->chunks.L;
    if (!pending.answer->has_come) return remember(L, pending.answer, call_back(evaluation, pending));
    lua_settop(L, pending.resting_top);
    lua_rawgeti(L, SLOT_STORE, pending.answer->key);
    return reply_of(pending.answer);
}

// The machine keeps an input that it has read. So a tag's answer needs no record, unless another input has its name or
// the call yields; and while there are no records, there is none to look for.
Reply ask_resolver(Evaluation *evaluation, const Input *tag) {
    if (!evaluation->machine.run.may_call_back) return decline(evaluation, 2);
    Answers *answers = &resumable_of(evaluation)->answers;
    Pending pending = {NULL, tag, 1, lua_gettop(evaluation->chunks.L) - 2, false};
    if (answers->kept_count == 0 && !tag->shares_name) return call_back(evaluation, pending);
    pending.answer = answer_to(answers, input_name(tag));
    return call_once(evaluation, pending);
}

// An operation starts again after each yield, so `x IN list` on n elements that each yield takes n * n / 2 steps, of
// which only n are charged. Once that has cost as much as a whole evaluation may, a long one can no longer yield.
static bool is_too_dear_to_repeat(Evaluation *evaluation) {
    const Run *run = &evaluation->machine.run;
    return run->steps_left_before_operation - run->steps_left > MOST_STEPS_REPEATED &&
           resumable_of(evaluation)->repeated_steps > run->options->limits.steps;
}

// [owner, key, metamethod]
static Reply ask_metamethod(Evaluation *evaluation, int argument_count, bool is_in_an_operation) {
    if (!evaluation->machine.run.may_call_back) return decline(evaluation, 3);
    lua_State *L = evaluation->chunks.L;
    int owner = lua_gettop(L) - 2;
    if (is_in_an_operation && !run_charge(&evaluation->machine.run, CALLBACK_COST)) {
        lua_settop(L, owner - 1);
        return REPLY_STOPPED;
    }

    Answer *answer = answer_for_key(&resumable_of(evaluation)->answers, owner);
    lua_insert(L, owner);
    lua_settop(L, owner + argument_count);
    if (!answer->has_come && is_in_an_operation && is_too_dear_to_repeat(evaluation))
        return remember(L, answer, call_unyieldably(L, argument_count) == LUA_OK ? REPLY_VALUE : REPLY_RAISED);
    return call_once(evaluation, (Pending){answer, NULL, argument_count, owner - 1, is_in_an_operation});
}

// Does what lua_gettable would, link by link, because a function that Lua called from there could not yield.
Reply ask_index(Evaluation *evaluation, bool is_in_an_operation) {
    lua_State *L = evaluation->chunks.L;
    int owner = lua_gettop(L) - 1;
    for (int link = 0; link < LONGEST_INDEX_CHAIN; link++) {
        lua_pushvalue(L, -1);
        int found = lua_istable(L, owner) ? lua_rawget(L, owner) : LUA_TNIL;
        if (found == LUA_TNIL) {
            lua_pop(L, 1);
            int handler = luaL_getmetafield(L, owner, "__index");
            if (handler == LUA_TFUNCTION) return ask_metamethod(evaluation, 2, is_in_an_operation);
            if (handler != LUA_TNIL) {
                lua_replace(L, owner);
                continue;
            }
            lua_pushnil(L);
        }
        lua_replace(L, owner);
        lua_pop(L, 1);
        return REPLY_VALUE;
    }
    lua_pop(L, 2);
    lua_pushliteral(L, "the chain of __index tables is too long, or a loop");
    return REPLY_RAISED;
}

Reply ask_length(Evaluation *evaluation) {
    lua_pushnil(evaluation->chunks.L);
    lua_insert(evaluation->chunks.L, -2);
    return ask_metamethod(evaluation, 1, true);
}

// Lua makes a new copy of a long string each time. One that has just been read is still on the stack.
static bool push_held_string(lua_State *L, Text text) {
    enum { LONGEST_SHARED_STRING = 40, MOST_SEARCHED = 32 };
    if (text.length <= LONGEST_SHARED_STRING) return false;
    for (int top = lua_gettop(L), slot = top; slot > LAST_SLOT && slot > top - MOST_SEARCHED; slot--) {
        if (lua_type(L, slot) != LUA_TSTRING || to_text(L, slot).bytes != text.bytes ||
            lua_rawlen(L, slot) != text.length)
            continue;
        lua_pushvalue(L, slot);
        return true;
    }
    return false;
}

static bool push_arguments(Evaluation *evaluation, const Value *arguments, size_t count) {
    enum { MOST_IN_PASSING = 4 };
    Run *run = &evaluation->machine.run;
    if (!run_charge(run, CALLBACK_COST)) return false;
    if (count > MOST_IN_PASSING && !lua_checkstack(evaluation->chunks.L, (int)count + LUA_MINSTACK))
        return run_fail(run, ERROR_LIMIT, "Lua's stack has no room for the arguments");
    for (size_t i = 0; i < count; i++) {
        if (arguments[i].kind == KIND_STRING && !run_charge_bytes(run, arguments[i].text.length)) return false;
        if (arguments[i].kind == KIND_STRING && push_held_string(evaluation->chunks.L, arguments[i].text)) continue;
        if (!push_value(evaluation, &arguments[i])) return false;
    }
    return true;
}

// The result of a call that has yielded serves once: the source may call the function again.
COLD static Reply take_result(Resumable *resumable) {
    lua_State *L = resumable->evaluation.chunks.L;
    resumable->evaluation.machine.run.has_result = false;
    lua_rawgeti(L, SLOT_STORE, STORE_RESULT);
    lua_pushnil(L);
    lua_rawseti(L, SLOT_STORE, STORE_RESULT);
    return reply_of(&resumable->result);
}

Reply ask_function(Evaluation *evaluation, const HostFunction *function, const Value *arguments, size_t count) {
    if (!evaluation->machine.run.may_call_back) return pause_run(evaluation);
    Resumable *resumable = resumable_of(evaluation);
    if (UNLIKELY(evaluation->machine.run.has_result)) return take_result(resumable);

    lua_State *L = evaluation->chunks.L;
    int top = lua_gettop(L);
    push_kept(L, KEPT_DECLARATIONS);
    lua_rawgeti(L, -1, function->reference);
    if (!push_arguments(evaluation, arguments, count)) {
        lua_settop(L, top);
        return REPLY_STOPPED;
    }
    Reply reply = call_back(evaluation, (Pending){&resumable->result, NULL, (int)count, top, false});
    if (reply == REPLY_STOPPED) return reply;
    // The declarations are still under the outcome. To count them as held is quicker than to take them out.
    if (LIKELY(find_holding_room(evaluation, 2))) {
        evaluation->held++;
    } else {
        lua_remove(L, -2);
    }
    return reply;
}

// [what was raised, which is an exception]
static bool fail_with_exception(Evaluation *evaluation, bool conceals) {
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    Handle exception = hold(evaluation);
    Value fields[2];
    for (int i = 0; i < 2; i++) {
        push_held(evaluation, exception);
        push_raw_field(L, -1, i == 0 ? EXCEPTION_NAME_FIELD : EXCEPTION_INFO_FIELD);
        lua_remove(L, -2);
        take_value(evaluation, &fields[i]);
    }
    Value info = fields[1];
    run_raise(run, fields[0].text, info.kind == KIND_STRING && !conceals ? phrase_plain(info.text).text : "");
    if (info.kind != KIND_MISSING) run->fault.info = info;
    return false;
}

// The words for the raised value on top of the stack: its own, if it is a string or has a __tostring that works.
static Phrase tell_raised(lua_State *L) {
    if (lua_type(L, -1) == LUA_TSTRING) return phrase_plain(to_text(L, -1));
    Phrase told = phrase_format("it raised a %s", luaL_typename(L, -1));
    if (luaL_getmetafield(L, -1, "__tostring") == LUA_TNIL) return told;
    lua_pushvalue(L, -2);
    int status = call_unyieldably(L, 1);
    raise_if_out_of_memory(L, status);
    if (status == LUA_OK && lua_type(L, -1) == LUA_TSTRING) told = phrase_plain(to_text(L, -1));
    lua_pop(L, 1);
    return told;
}

bool fail_raised(Evaluation *evaluation, const char *subject, bool conceals) {
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    if (is_exception(L, -1)) return fail_with_exception(evaluation, conceals);
    run_fail(run, ERROR_HOST, "%s failed%s%s", subject, conceals ? "" : ": ", conceals ? "" : tell_raised(L).text);
    run->fault.cause = hold(evaluation);
    return false;
}
