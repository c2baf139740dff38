// Reads variables and tags from the env. The interpreter's loop is compiled here, so that it can do that inline.
#include "binding/reading.h"
#include "binding/callbacks.h"
#include "binding/holding.h"
#include "vm/loop.h"

static ALWAYS_INLINE void push_part(lua_State *L, const Input *input, NamePart part) {
    if (LIKELY(input->key)) {
        lua_getiuservalue(L, SLOT_PROGRAM, input->key + (int)part);
    } else {
        push_text(L, input_part(input, part));
    }
}

static Reply ask_table(Evaluation *evaluation, Handle table, const Input *input, NamePart part) {
    push_held(evaluation, table);
    push_part(evaluation->chunks.L, input, part);
    return ask_index(evaluation, false);
}

// Replaces the resolver on top of the stack with its answer. `searched` becomes the resolver, if that is a table.
static Reply ask_component(Evaluation *evaluation, const Input *tag, Handle *searched) {
    lua_State *L = evaluation->chunks.L;
    if (lua_isfunction(L, -1)) {
        *searched = 0;
        push_part(L, tag, PART_FIRST);
        push_part(L, tag, PART_MEMBER);
        lua_rotate(L, -3, -1);
        return ask_resolver(evaluation);
    }
    if (!lua_istable(L, -1)) {
        run_fail(&evaluation->machine.run, ERROR_TYPE, "the resolver for %s must be a table or a function, not a %s",
                 input_noun(tag).text, luaL_typename(L, -1));
        lua_pop(L, 1);
        return REPLY_STOPPED;
    }
    *searched = hold(evaluation);
    Reply reply = ask_table(evaluation, *searched, tag, PART_MEMBER);
    if (reply != REPLY_VALUE || !lua_isnil(L, -1) || !tag_is_field(tag)) return reply;
    lua_pop(L, 1);
    return ask_table(evaluation, *searched, tag, PART_FIELD);
}

bool push_input(Evaluation *evaluation, const Input *input, Searched *searched) {
    lua_State *L = evaluation->chunks.L;
    *searched = (Searched){evaluation->env, false};
    if (input->is_bound) {
        lua_getiuservalue(L, SLOT_PROGRAM, KEPT_BINDINGS);
        push_text(L, input_name(input));
        lua_rawget(L, -2);
        lua_remove(L, -2);
        return true;
    }

    Reply reply = ask_table(evaluation, searched->table, input, PART_FIRST);
    if (reply == REPLY_VALUE && input_is_tag(input)) {
        if (lua_isnil(L, -1) || is_null(L, -1)) {
            *searched = input->had_component ? (Searched){0, false} : (Searched){evaluation->env, true};
            lua_pop(L, 1);
            lua_pushnil(L);
        } else {
            reply = ask_component(evaluation, input, &searched->table);
        }
    }
    if (reply == REPLY_RAISED)
        fail_raised(evaluation, phrase_format("reading %s", input_noun(input).text).text, input->is_secret);
    return reply == REPLY_VALUE;
}

OUT_OF_LINE static Kinds read_slowly(Evaluation *evaluation, const Input *input, Value *value) {
    if (input->is_row_number && evaluation->row) {
        *value = value_integer((int64_t)evaluation->row);
        return KIND_INTEGER;
    }
    Searched searched;
    if (!push_input(evaluation, input, &searched)) return KIND_UNREAD;
    take_value(evaluation, value);
    if (value->kind == KIND_MISSING)
        *value = (Value){KIND_MISSING, .missing = {searched.table, searched.lacks_component}};
    return value->kind;
}

// Takes a value that has been read raw, with `pushed` values on the stack. They stay, and count as held.
static ALWAYS_INLINE Kinds take_raw(Evaluation *evaluation, const Input *input, int type, int pushed, Value *value) {
    Kinds kind = read_scalar(evaluation, type, value);
    if (LIKELY(kind != KIND_UNREAD)) {
        evaluation->held += (size_t)pushed;
        return kind;
    }
    lua_pop(evaluation->chunks.L, pushed);
    return read_slowly(evaluation, input, value);
}

OUT_OF_LINE static Kinds read_other(Evaluation *evaluation, const Input *input, Value *value) {
    lua_State *L = evaluation->chunks.L;
    if (evaluation->held + 2 > evaluation->room || input->is_row_number || input->is_bound)
        return read_slowly(evaluation, input, value);
    push_part(L, input, PART_FIRST);
    int type = lua_rawget(L, evaluation->env);
    if (!input_is_tag(input)) return take_raw(evaluation, input, type, 1, value);
    if (type != LUA_TTABLE) return take_raw(evaluation, input, LUA_TNIL, 1, value);
    push_part(L, input, PART_MEMBER);
    return take_raw(evaluation, input, lua_rawget(L, -2), 2, value);
}

// A scalar in a plain table takes the fewest calls that Lua's API allows.
static ALWAYS_INLINE Kinds host_read(Run *run, const Input *input, Value *value) {
    Evaluation *evaluation = evaluation_of(run);
    if (!input->variable_key || UNLIKELY(evaluation->held >= evaluation->room))
        return read_other(evaluation, input, value);
    lua_getiuservalue(evaluation->chunks.L, SLOT_PROGRAM, input->variable_key);
    return take_raw(evaluation, input, lua_rawget(evaluation->chunks.L, evaluation->env), 1, value);
}

// Takes the value on top of the stack where it stands, if it is of a common type.
static ALWAYS_INLINE Kinds take_part(Evaluation *evaluation, int type, Value *value) {
    lua_State *L = evaluation->chunks.L;
    if (type == LUA_TTABLE) {
        *value = (Value){.kind = KIND_TABLE, .table = {NULL, lua_gettop(L)}};
    } else if (UNLIKELY(!read_scalar(evaluation, type, value))) {
        lua_pop(L, 1);
        return KIND_UNREAD;
    }
    evaluation->held++;
    return value->kind;
}

static ALWAYS_INLINE Kinds host_read_element(Run *run, Handle table, size_t index, Value *value) {
    Evaluation *evaluation = evaluation_of(run);
    if (UNLIKELY(table < 0 || !find_holding_room(evaluation, 1))) return KIND_UNREAD;
    return take_part(evaluation, lua_rawgeti(evaluation->chunks.L, table, (lua_Integer)index), value);
}

static ALWAYS_INLINE Kinds host_read_field(Run *run, const Program *program, Handle table, unsigned field,
                                           Value *value) {
    Evaluation *evaluation = evaluation_of(run);
    lua_State *L = evaluation->chunks.L;
    if (UNLIKELY(table < 0 || !find_holding_room(evaluation, 1))) return KIND_UNREAD;
    if (LIKELY(program->field_key)) {
        lua_getiuservalue(L, SLOT_PROGRAM, program->field_key + (int)field);
    } else {
        push_text(L, program->fields[field].text);
    }
    return take_part(evaluation, lua_rawget(L, table), value);
}
