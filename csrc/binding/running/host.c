// The core's Host, over Lua tables and functions.
#include "binding/running/callbacks.h"
#include "binding/running/holding.h"

static bool call_function(Run *run, const HostFunction *function, const Value *arguments, size_t count, Value *result) {
    Evaluation *evaluation = evaluation_of(run);
    Reply reply = ask_function(evaluation, function, arguments, count);
    if (reply != REPLY_VALUE) {
        return reply == REPLY_RAISED &&
               fail_raised(evaluation, phrase_format("the function %s", phrase_quoted(function->name, '\'').text).text,
                           run->conceals);
    }
    take_value(evaluation, result);
    if (result->kind == KIND_MISSING) *result = value_null();
    return true;
}

static bool get_element(Run *run, Handle table, const Value *key, Value *value) {
    Evaluation *evaluation = evaluation_of(run);
    lua_State *L = evaluation->chunks.L;
    if (key->kind == KIND_INTEGER && table > 0) {
        if (lua_rawgeti(L, table, key->integer) != LUA_TNIL) {
            take_value(evaluation, value);
            return true;
        }
        lua_pop(L, 1);
    }
    push_held(evaluation, table);
    if (key->kind == KIND_INTEGER) {
        push_whole(L, key->integer);
    } else {
        push_text(L, key->text);
    }
    Reply reply = ask_index(evaluation, true);
    if (reply != REPLY_VALUE) return reply == REPLY_RAISED && fail_raised(evaluation, "a table's __index", false);
    take_value(evaluation, value);
    return true;
}

// [table, its __len]
static bool measure_by_callback(Evaluation *evaluation, Shape *shape) {
    lua_State *L = evaluation->chunks.L;
    Reply reply = ask_length(evaluation);
    if (reply != REPLY_VALUE) return reply == REPLY_RAISED && fail_raised(evaluation, "a table's __len", false);
    int64_t length = 0;
    bool is_whole = lua_type(L, -1) == LUA_TNUMBER && to_whole(L, -1, &length);
    lua_pop(L, 1);
    *shape = (Shape){length > 0 ? KIND_ARRAY : KIND_ARRAY | KIND_DICTIONARY, size_of_count(length)};
    return (is_whole && length >= 0) ||
           run_fail(&evaluation->machine.run, ERROR_VALUE, "a table's __len must give a whole number, 0 or more");
}

static bool measure_table(Run *run, Handle table, Shape *shape) {
    Evaluation *evaluation = evaluation_of(run);
    lua_State *L = evaluation->chunks.L;
    push_held(evaluation, table);
    if (luaL_getmetafield(L, -1, "__len") != LUA_TNIL) return measure_by_callback(evaluation, shape);
    if (table < 0 && !lua_istable(L, -1)) {
        *shape = (Shape){KIND_DICTIONARY, 0};
        lua_pop(L, 1);
        return true;
    }
    *shape = (Shape){KIND_ARRAY, size_clamp(lua_rawlen(L, -1))};
    if (shape->length == 0) {
        lua_pushnil(L);
        shape->kinds = lua_next(L, -2) ? KIND_DICTIONARY : KIND_ARRAY | KIND_DICTIONARY;
    }
    lua_pop(L, shape->kinds == KIND_DICTIONARY ? 3 : 1);
    return true;
}

static bool is_plain(Run *run, Handle table) {
    Evaluation *evaluation = evaluation_of(run);
    push_held(evaluation, table);
    lua_State *L = evaluation->chunks.L;
    bool calls_back = has_metafield(L, -1, "__index") || has_metafield(L, -1, "__len");
    lua_pop(L, 1);
    return !calls_back;
}

static void list_keys(Run *run, Handle table, bool (*visit)(void *context, const Value *key), void *context) {
    Evaluation *evaluation = evaluation_of(run);
    lua_State *L = evaluation->chunks.L;
    int top = lua_gettop(L);
    push_held(evaluation, table);
    bool is_table = lua_istable(L, -1);
    if (!is_table) visit(context, &(Value){.kind = KIND_MISSING});
    for (lua_pushnil(L); is_table && lua_next(L, -2); lua_pop(L, 1)) {
        Value key = lua_type(L, -2) == LUA_TSTRING ? value_string(to_text(L, -2)) : (Value){.kind = KIND_FOREIGN};
        if (!visit(context, &key)) break;
    }
    lua_settop(L, top);
}

static size_t mark_held(Run *run) { return evaluation_of(run)->held; }
static void release_to_mark(Run *run, size_t mark) { release_held(evaluation_of(run), mark); }

const Host lua_host = {call_function, get_element, measure_table, is_plain, list_keys, mark_held, release_to_mark};
