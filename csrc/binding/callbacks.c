#include "binding/callbacks.h"

#include "binding/errors.h"
#include "binding/export.h"
#include "binding/holding.h"

enum { CALLBACK_COST = 10, MOST_STEPS_REPEATED = 32 * CALLBACK_COST, LONGEST_INDEX_CHAIN = 100 };

// Keys and markers that no value of the host's can equal.
static const struct {
    char answers; // in the vault: a table for each owner, of its answers by key
    char result;  // in the vault: a host function's
    char length;
    char nothing;
} markers;

static void push_marker(lua_State *L, const char *marker) { lua_pushlightuserdata(L, (void *)marker); }

static Reply pause_run(Evaluation *evaluation) {
    evaluation->machine.run.paused = true;
    return REPLY_STOPPED;
}

// Replaces the key on top of the stack with the table that `parent` has for it, which is made if need be.
static void open_subtable(lua_State *L, int parent) {
    lua_pushvalue(L, -1);
    if (lua_rawget(L, parent) != LUA_TTABLE) {
        lua_pop(L, 1);
        lua_newtable(L);
        lua_pushvalue(L, -2);
        lua_pushvalue(L, -2);
        lua_rawset(L, parent);
    }
    lua_remove(L, -2);
}

// What was raised is recorded in a box, which is known by having the vault for its metatable.
void record_answer(Evaluation *evaluation, int status) {
    lua_State *L = evaluation->chunks.L;
    if (status != LUA_OK && status != LUA_YIELD) {
        lua_createtable(L, 1, 0);
        lua_insert(L, -2);
        lua_rawseti(L, -2, 1);
        lua_pushvalue(L, evaluation->chunks.slot);
        lua_setmetatable(L, -2);
    } else if (lua_isnil(L, -1)) {
        lua_pop(L, 1);
        push_marker(L, &markers.nothing);
    }
    lua_rawset(L, -3);
    lua_settop(L, evaluation->resting_top);
}

// Turns a recorded answer, on top of the stack, into a reply in the slot `first`.
static Reply reply_with(Evaluation *evaluation, int first) {
    lua_State *L = evaluation->chunks.L;
    int recorded = lua_gettop(L);
    bool was_raised =
        lua_istable(L, recorded) && lua_getmetatable(L, recorded) && lua_rawequal(L, -1, evaluation->chunks.slot);
    lua_settop(L, recorded);
    if (was_raised) {
        lua_rawgeti(L, recorded, 1);
    } else if (lua_touserdata(L, recorded) == &markers.nothing) {
        lua_pushnil(L);
    }
    lua_copy(L, -1, first);
    lua_settop(L, first);
    return was_raised ? REPLY_RAISED : REPLY_VALUE;
}

// [owner, key, function]. The function gets `argument_count` values, from the slot `arguments` places above the owner.
static Reply ask(Evaluation *evaluation, int arguments, int argument_count, bool may_be_long) {
    if (!evaluation->is_pinned) return pause_run(evaluation);
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    int owner = lua_gettop(L) - 2;
    if (may_be_long && !run_charge(run, CALLBACK_COST)) {
        lua_settop(L, owner - 1);
        return REPLY_STOPPED;
    }
    push_marker(L, &markers.answers);
    open_subtable(L, chunks_vault(&evaluation->chunks));
    lua_pushvalue(L, owner);
    open_subtable(L, lua_gettop(L) - 1);
    int answers = lua_gettop(L);
    for (;;) {
        lua_pushvalue(L, owner + 1);
        if (lua_rawget(L, answers) != LUA_TNIL) return reply_with(evaluation, owner);
        lua_pushvalue(L, answers);
        lua_pushvalue(L, owner + 1);
        lua_pushvalue(L, owner + 2);
        for (int i = 0; i < argument_count; i++) lua_pushvalue(L, owner + arguments + i);
        evaluation->argument_count = argument_count;
        evaluation->resting_top = owner - 1;
        if (!may_be_long || run->steps_left_before_operation - run->steps_left <= MOST_STEPS_REPEATED)
            return pause_run(evaluation);
        int status = lua_pcall(L, argument_count, 1, 0);
        evaluation->resting_top = answers;
        record_answer(evaluation, status);
    }
}

Reply ask_index(Evaluation *evaluation, bool may_be_long) {
    lua_State *L = evaluation->chunks.L;
    for (int link = 0; link < LONGEST_INDEX_CHAIN; link++) {
        lua_pushvalue(L, -1);
        int found = lua_istable(L, -3) ? lua_rawget(L, -3) : LUA_TNIL;
        if (found == LUA_TNIL) {
            lua_pop(L, 1);
            int handler = luaL_getmetafield(L, -2, "__index");
            if (handler == LUA_TFUNCTION) return ask(evaluation, 0, 2, may_be_long);
            if (handler != LUA_TNIL) {
                lua_replace(L, -3);
                continue;
            }
            lua_pushnil(L);
        }
        lua_replace(L, -3);
        lua_pop(L, 1);
        return REPLY_VALUE;
    }
    lua_pop(L, 2);
    lua_pushliteral(L, "the chain of __index tables is too long, or a loop");
    return REPLY_RAISED;
}

Reply ask_length(Evaluation *evaluation) {
    push_marker(evaluation->chunks.L, &markers.length);
    lua_insert(evaluation->chunks.L, -2);
    return ask(evaluation, 0, 1, true);
}

Reply ask_resolver(Evaluation *evaluation) { return ask(evaluation, 1, 1, false); }

static bool push_arguments(Evaluation *evaluation, const Value *arguments, size_t count) {
    Run *run = &evaluation->machine.run;
    if (!run_charge(run, CALLBACK_COST)) return false;
    if (!lua_checkstack(evaluation->chunks.L, (int)count + LUA_MINSTACK))
        return run_fail(run, ERROR_LIMIT, "Lua's stack has no room for the arguments");
    for (size_t i = 0; i < count; i++) {
        if (arguments[i].kind == KIND_STRING && !run_charge_bytes(run, arguments[i].text.length)) return false;
        if (!push_value(evaluation, &arguments[i])) return false;
    }
    return true;
}

Reply ask_function(Evaluation *evaluation, const HostFunction *function, const Value *arguments, size_t count) {
    if (!evaluation->is_pinned) return pause_run(evaluation);
    lua_State *L = evaluation->chunks.L;
    int top = lua_gettop(L);
    int vault = chunks_vault(&evaluation->chunks);
    if (lua_rawgetp(L, vault, &markers.result) != LUA_TNIL) {
        lua_pushnil(L);
        lua_rawsetp(L, vault, &markers.result);
        return reply_with(evaluation, top + 1);
    }
    lua_pushvalue(L, vault);
    push_marker(L, &markers.result);
    lua_getiuservalue(L, SLOT_PROGRAM, KEPT_DECLARATIONS);
    lua_rawgeti(L, -1, function->reference);
    lua_remove(L, -2);
    evaluation->argument_count = (int)count;
    evaluation->resting_top = top;
    if (push_arguments(evaluation, arguments, count)) return pause_run(evaluation);
    lua_settop(L, top);
    return REPLY_STOPPED;
}

void forget_answers(Evaluation *evaluation) {
    lua_pushnil(evaluation->chunks.L);
    lua_rawsetp(evaluation->chunks.L, chunks_vault(&evaluation->chunks), &markers.answers);
}

static bool fail_with_exception(Evaluation *evaluation, bool conceals) {
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    Value name;
    Value info;
    // Each is held as it comes to the top, and holding may or may not take it off the stack.
    lua_rawsetp(L, chunks_vault(&evaluation->chunks), &markers.nothing);
    take_value(evaluation, &info);
    lua_rawgetp(L, evaluation->chunks.slot, &markers.nothing);
    take_value(evaluation, &name);
    run_raise(run, name.text, info.kind == KIND_STRING && !conceals ? phrase_plain(info.text).text : "");
    if (info.kind != KIND_MISSING) run->fault.info = info;
    return false;
}

bool fail_raised(Evaluation *evaluation, const char *subject, bool conceals) {
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    if (unpack_exception(L)) return fail_with_exception(evaluation, conceals);
    Phrase said = phrase_format("it raised a %s", luaL_typename(L, -1));
    if (lua_type(L, -1) == LUA_TSTRING) said = phrase_plain(to_text(L, -1));
    run_fail(run, ERROR_HOST, "%s failed%s%s", subject, conceals ? "" : ": ", conceals ? "" : said.text);
    run->fault.cause = hold(evaluation);
    return false;
}
