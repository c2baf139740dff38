#include "binding/running/callbacks.h"

#include "binding/errors.h"
#include "binding/running/export.h"
#include "binding/running/holding.h"
#include "binding/running/pinning.h"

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

static Reply reply_again(lua_State *L, const Answer *answer, int resting_top) {
    lua_settop(L, resting_top);
    lua_rawgeti(L, SLOT_VAULT, answer->key);
    return reply_of(answer);
}

// Records the outcome of a call that has returned, and leaves it on the stack.
static Reply reply_first(lua_State *L, Answer *answer, int status) {
    lua_pushvalue(L, -1);
    answer_record(L, answer, status);
    return reply_of(answer);
}

// [function, arguments]
static ALWAYS_INLINE Reply call_once(Evaluation *evaluation, Pending pending) {
    lua_State *L = evaluation->chunks.L;
    if (pending.answer->has_come) return reply_again(L, pending.answer, pending.resting_top);
    pinned_of(evaluation)->pending = pending;
    int status = call_yieldably(pinned_of(evaluation));
    return status == LUA_YIELD ? pause_run(evaluation) : reply_first(L, pending.answer, status);
}

// For a call whose outcome is not recorded, unless it yields.
static ALWAYS_INLINE Reply call_unrecorded(Pinned *pinned) {
    int status = call_yieldably(pinned);
    if (LIKELY(status == LUA_OK)) return REPLY_VALUE;
    if (status == LUA_YIELD) return pause_run(&pinned->evaluation);
    raise_if_out_of_memory(pinned->evaluation.chunks.L, status);
    return REPLY_RAISED;
}

Reply ask_resolver(Evaluation *evaluation, const Input *tag) {
    if (!evaluation->machine.run.may_call_back) return decline(evaluation, 2);
    Pinned *pinned = pinned_of(evaluation);
    Pending pending = {NULL, tag, 1, lua_gettop(evaluation->chunks.L) - 2, false};
    if (pinned->answers.kept_count == 0 && !machine_may_read_again(&evaluation->machine, tag)) {
        pinned->pending = pending;
        return call_unrecorded(pinned);
    }
    pending.answer = answer_for_tag(&pinned->answers, input_name(tag));
    return call_once(evaluation, pending);
}

// [owner, key, metamethod]
static Reply ask_metamethod(Evaluation *evaluation, int argument_count, bool is_in_an_operation) {
    if (!evaluation->machine.run.may_call_back) return decline(evaluation, 3);
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    int owner = lua_gettop(L) - 2;
    if (is_in_an_operation && !run_charge(run, CALLBACK_COST)) {
        lua_settop(L, owner - 1);
        return REPLY_STOPPED;
    }

    Answer *answer = answer_for_key(&pinned_of(evaluation)->answers, owner);
    lua_insert(L, owner);
    lua_settop(L, owner + argument_count);
    if (!answer->has_come && is_in_an_operation &&
        run->steps_left_before_operation - run->steps_left > MOST_STEPS_REPEATED &&
        pinned_of(evaluation)->repeated_steps > run->options->limits.steps)
        return reply_first(L, answer, call_unyieldably(L, argument_count));
    return call_once(evaluation, (Pending){answer, NULL, argument_count, owner - 1, is_in_an_operation});
}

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
COLD static Reply take_result(Pinned *pinned) {
    lua_State *L = pinned->evaluation.chunks.L;
    pinned->evaluation.machine.run.has_result = false;
    lua_rawgeti(L, SLOT_VAULT, VAULT_RESULT);
    lua_pushnil(L);
    lua_rawseti(L, SLOT_VAULT, VAULT_RESULT);
    return reply_of(&pinned->result);
}

Reply ask_function(Evaluation *evaluation, const HostFunction *function, const Value *arguments, size_t count) {
    if (!evaluation->machine.run.may_call_back) return pause_run(evaluation);
    Pinned *pinned = pinned_of(evaluation);
    if (evaluation->machine.run.has_result) return take_result(pinned);

    lua_State *L = evaluation->chunks.L;
    int top = lua_gettop(L);
    push_kept(L, KEPT_DECLARATIONS);
    lua_rawgeti(L, -1, function->reference);
    lua_replace(L, top + 1);
    if (!push_arguments(evaluation, arguments, count)) {
        lua_settop(L, top);
        return REPLY_STOPPED;
    }
    pinned->result.key = VAULT_RESULT;
    pinned->pending = (Pending){&pinned->result, NULL, (int)count, top, false};
    return call_unrecorded(pinned);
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
