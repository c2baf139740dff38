#include "binding/running/host.h"

#include "binding/running/reads.h"
#include "data/container.h"
#include "vm/loop.h"

// ---- Tables and functions

// Takes the value on top of the stack where it stands, if it is of a common type.
static ALWAYS_INLINE Kinds take_in_place(Evaluation *evaluation, int type, Value *value) {
    if (type != LUA_TTABLE) {
        Kinds kind = read_scalar(evaluation, type, value);
        return LIKELY(kind) || type != LUA_TUSERDATA || !read_list(evaluation->chunks.L, value) ? kind : KIND_PREPARED;
    }
    if (UNLIKELY(evaluation->machine.run.options->declarations->null_count) && is_any_null(evaluation))
        return KIND_UNREAD;
    *value = (Value){.kind = KIND_TABLE, .table = {NULL, lua_gettop(evaluation->chunks.L)}};
    return KIND_TABLE;
}

// Takes what a table or a callback has left on top of the stack. Even a pop is a call, so it stays there if there is
// room.
static ALWAYS_INLINE void take_reply(Evaluation *evaluation, Value *value) {
    if (LIKELY(evaluation->held < evaluation->room) &&
        take_in_place(evaluation, lua_type(evaluation->chunks.L, -1), value)) {
        evaluation->held++;
    } else {
        take_value(evaluation, value);
    }
}

static bool call_function(Run *run, const HostFunction *function, const Value *arguments, size_t count, Value *result) {
    Evaluation *evaluation = evaluation_of(run);
    Reply reply = ask_function(evaluation, function, arguments, count);
    if (reply != REPLY_VALUE) {
        return reply == REPLY_RAISED &&
               fail_raised(evaluation, phrase_format("the function %s", phrase_quoted(function->name, '\'').text).text,
                           run->conceals);
    }
    take_reply(evaluation, result);
    if (result->kind == KIND_MISSING) *result = value_null();
    return true;
}

static bool get_element(Run *run, Handle table, const Value *key, Value *value) {
    Evaluation *evaluation = evaluation_of(run);
    lua_State *L = evaluation->chunks.L;
    bool is_raw = key->kind == KIND_INTEGER && table > 0;
    if (!is_raw || lua_rawgeti(L, table, key->integer) == LUA_TNIL) {
        if (is_raw) lua_pop(L, 1);
        push_held(evaluation, table);
        push_key(L, key);
        Reply reply = ask_index(evaluation, true);
        if (reply != REPLY_VALUE) return reply == REPLY_RAISED && fail_raised(evaluation, "a table's __index", false);
    }
    if (UNLIKELY(evaluation->reads_left) && key->marks != MARK_UNLOGGED && !lua_isnil(L, -1))
        reads_note(evaluation, table, key);
    take_reply(evaluation, value);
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

// ---- Machine code
//
// A weak table gives each program a table of its own. By a source's hash, that has the number of times that the source
// has been asked for, and from then on a Translation. So the code lasts as long as the program, which needs no __gc.

enum { USES_BEFORE_TRANSLATING = 8, MOST_TRANSLATIONS = 8192, KEY_OF_COUNT = 0 };

typedef struct Translation {
    const Translator *translator;
    void *code; // or NULL
    size_t length;
    char source[];
} Translation;

static const char translations_key = 0;

// Another finalizer may yet use the program, which then finds no code.
static int discard_translation(lua_State *L) {
    Translation *translation = lua_touserdata(L, 1);
    if (translation->code) translation->translator->discard(translation->code);
    translation->code = NULL;
    return 0;
}

// All that can raise an error comes before the code is made.
static void push_translation(lua_State *L, const Translator *translator, Text source) {
    Translation *translation = lua_newuserdatauv(L, sizeof *translation + source.length, 0);
    *translation = (Translation){translator, NULL, source.length};
    memcpy(translation->source, source.bytes, source.length);
    push_registered_table(L, translator, NULL);
    lua_pushcfunction(L, discard_translation);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    translation->code = translator->translate(source);
}

// [the program's table, what that has for `key`]: counts one more use.
static void count_use(lua_State *L, const Translator *translator, Text source, lua_Integer key) {
    lua_Integer uses = lua_tointeger(L, -1);
    lua_pop(L, 1);
    if (uses == 0) {
        lua_rawgeti(L, -1, KEY_OF_COUNT);
        lua_Integer count = lua_tointeger(L, -1);
        if (count == MOST_TRANSLATIONS) return;
        lua_pushinteger(L, count + 1);
        lua_rawseti(L, -3, KEY_OF_COUNT);
        lua_pop(L, 1);
    }
    if (uses < USES_BEFORE_TRANSLATING) {
        lua_pushinteger(L, uses + 1);
    } else {
        push_translation(L, translator, source);
    }
    lua_rawseti(L, -2, key);
}

static const void *find_machine_code(Run *run, const Translator *translator, Text source, uint32_t hash) {
    enum { STACK_ROOM = 6 };
    lua_State *L = evaluation_of(run)->chunks.L;
    // A source that is run only once has no program there.
    if (lua_type(L, SLOT_PROGRAM) != LUA_TUSERDATA || !lua_checkstack(L, STACK_ROOM)) return NULL;
    int top = lua_gettop(L);
    push_registered_table(L, &translations_key, "k");
    lua_pushvalue(L, SLOT_PROGRAM);
    if (lua_rawget(L, -2) == LUA_TNIL) {
        lua_newtable(L);
        lua_pushvalue(L, SLOT_PROGRAM);
        lua_pushvalue(L, -2);
        lua_rawset(L, top + 1);
    }
    lua_Integer key = (lua_Integer)(hash / 4) + 1;
    const Translation *found = lua_rawgeti(L, -1, key) == LUA_TUSERDATA ? lua_touserdata(L, -1) : NULL;
    if (!found) count_use(L, translator, source, key);
    lua_settop(L, top);
    bool is_same = found && found->translator == translator && text_equal(source, (Text){found->source, found->length});
    return is_same ? found->code : NULL;
}

const Host lua_host = {call_function, get_element, measure_table,   is_plain,
                       list_keys,     mark_held,   release_to_mark, find_machine_code};

// ---- Component

static int give_answer(lua_State *L, int status) {
    (void)L;
    (void)status;
    return 1;
}

CONTINUATION(after_yield, give_answer)

int component_call(lua_State *L) {
    lua_pushvalue(L, lua_upvalueindex(COMPONENT_RESOLVER));
    lua_insert(L, 1);
    lua_callk(L, lua_gettop(L) - 1, 1, 0, after_yield);
    return 1;
}

int module_component(lua_State *L) {
    luaL_checktype(L, COMPONENT_VALUES, LUA_TTABLE);
    luaL_checktype(L, COMPONENT_FIELDS, LUA_TTABLE);
    luaL_checktype(L, COMPONENT_RESOLVER, LUA_TFUNCTION);
    lua_settop(L, COMPONENT_RESOLVER);
    lua_pushcclosure(L, component_call, COMPONENT_RESOLVER);
    return 1;
}

// ---- Reading
//
// Reads variables and tags from the env. The interpreter's loop is compiled here, so that it can do that inline.
// A comment in [brackets] says what a function finds on top of the stack.

static ALWAYS_INLINE void push_part(lua_State *L, const Input *input, NamePart part) {
    if (LIKELY(input->key)) {
        push_kept(L, input->key + (int)part);
    } else {
        push_text(L, input_part(input, part));
    }
}

static Reply ask_table(Evaluation *evaluation, Handle table, const Input *input, NamePart part) {
    push_held(evaluation, table);
    push_part(evaluation->chunks.L, input, part);
    return ask_index(evaluation, false);
}

// [a resolver function]
static ALWAYS_INLINE Reply call_resolver(Evaluation *evaluation, const Input *tag) {
    push_part(evaluation->chunks.L, tag, PART_MEMBER);
    return ask_resolver(evaluation, tag);
}

// Replaces the resolver on top of the stack with its answer. `searched` becomes the resolver, if that is a table.
static Reply ask_component(Evaluation *evaluation, const Input *tag, Handle *searched) {
    lua_State *L = evaluation->chunks.L;
    if (is_component(L, -1)) {
        lua_getupvalue(L, -1, COMPONENT_RESOLVER);
        lua_remove(L, -2);
    }
    if (lua_isfunction(L, -1)) {
        *searched = 0;
        return call_resolver(evaluation, tag);
    }
    bool is_table = lua_istable(L, -1);
    if (!is_table && !is_readable_object(evaluation)) {
        run_fail(&evaluation->machine.run, ERROR_TYPE, "the resolver for %s must be a table or a function, not a %s%s",
                 input_noun(tag).text, luaL_typename(L, -1),
                 is_object(L, -1) ? "; the option 'objects' lets it be one" : "");
        lua_pop(L, 1);
        return REPLY_STOPPED;
    }
    *searched = is_table ? hold(evaluation) : object_handle(hold(evaluation));
    Reply reply = ask_table(evaluation, *searched, tag, PART_MEMBER);
    if (reply != REPLY_VALUE || !lua_isnil(L, -1) || !tag_is_field(tag)) return reply;
    lua_pop(L, 1);
    return ask_table(evaluation, *searched, tag, PART_FIELD);
}

COLD static bool fail_reading(Evaluation *evaluation, const Input *input, Reply reply) {
    return reply == REPLY_RAISED &&
           fail_raised(evaluation, phrase_format("reading %s", input_noun(input).text).text, input->is_secret);
}

bool push_input(Evaluation *evaluation, const Input *input, Searched *searched) {
    lua_State *L = evaluation->chunks.L;
    *searched = (Searched){evaluation->env, false};
    if (input->is_bound) {
        push_kept(L, KEPT_BINDINGS);
        push_text(L, input_name(input));
        lua_rawget(L, -2);
        lua_remove(L, -2);
        return true;
    }

    Reply reply = ask_table(evaluation, searched->table, input, PART_FIRST);
    if (reply == REPLY_VALUE && input_is_tag(input)) {
        if (lua_isnil(L, -1) || is_any_null(evaluation)) {
            *searched = input->had_component ? (Searched){0, false} : (Searched){evaluation->env, true};
            lua_pop(L, 1);
            lua_pushnil(L);
        } else {
            reply = ask_component(evaluation, input, &searched->table);
        }
    }
    return reply == REPLY_VALUE || fail_reading(evaluation, input, reply);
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

// The quick ways to read leave all that they push on the stack, where it counts as held, since even a pop is a call.
// One that finds anything unusual takes that off again, and leaves the input to read_slowly.

// What following an __index pushes; and the most that reading a tag does besides.
enum { PUSHED_FOR_LINK = 3, PUSHED_FOR_TAG = 4 };

static ALWAYS_INLINE int push_own(Evaluation *evaluation, int table, const Input *input, NamePart part) {
    push_part(evaluation->chunks.L, input, part);
    evaluation->held++;
    return lua_rawget(evaluation->chunks.L, table);
}

// After push_own has found nil: goes on through __index tables. LUA_TNONE if that is not enough.
static int push_inherited(Evaluation *evaluation, int table, const Input *input, NamePart part) {
    enum { MOST_QUICK_LINKS = 4 };
    lua_State *L = evaluation->chunks.L;
    for (int link = 0; lua_getmetatable(L, table); link++, table = -2) {
        lua_pushvalue(L, lua_upvalueindex(UPVALUE_INDEX_KEY));
        int type = lua_rawget(L, -2);
        if (type != LUA_TTABLE || link == MOST_QUICK_LINKS ||
            !find_holding_room(evaluation, PUSHED_FOR_LINK + PUSHED_FOR_TAG)) {
            lua_pop(L, 2);
            return LUA_TNONE;
        }
        evaluation->held += 2;
        type = push_own(evaluation, -2, input, part);
        if (type != LUA_TNIL) return type;
    }
    return LUA_TNIL;
}

// [a table that is a resolver]: pushes what it has for the tag. For ~A::%b%~ that is "%b%" or else "b", and the
// table is then found again under all that the first search has pushed.
static ALWAYS_INLINE int push_member(Evaluation *evaluation, const Input *tag) {
    int type = push_own(evaluation, -2, tag, PART_MEMBER);
    if (LIKELY(type != LUA_TNIL)) return type;
    size_t held = evaluation->held;
    type = push_inherited(evaluation, -2, tag, PART_MEMBER);
    if (type != LUA_TNIL || !tag_is_field(tag)) return type;

    int depth = (int)(evaluation->held - held) + 3;
    type = push_own(evaluation, -depth, tag, PART_FIELD);
    return type != LUA_TNIL ? type : push_inherited(evaluation, -depth, tag, PART_FIELD);
}

// [what rrt.component has made]. A list has rules of its own, so only a scalar counts.
static ALWAYS_INLINE int push_from_component(Evaluation *evaluation, const Input *tag) {
    bool is_field = tag_is_field(tag);
    lua_getupvalue(evaluation->chunks.L, -1, is_field ? COMPONENT_FIELDS : COMPONENT_VALUES);
    evaluation->held++;
    int type = push_own(evaluation, -2, tag, is_field ? PART_FIELD : PART_MEMBER);
    return type == LUA_TTABLE ? LUA_TNONE : type;
}

// [a resolver function, counted as held]
static Kinds read_from_function(Evaluation *evaluation, const Input *tag, Value *value) {
    evaluation->held--;
    Reply reply = call_resolver(evaluation, tag);
    if (reply != REPLY_VALUE) return fail_reading(evaluation, tag, reply);
    take_reply(evaluation, value);
    return value->kind;
}

// A tag, or a variable that is inherited. For ~A::b~ in plain tables it leaves env.A and env.A.b on the stack.
OUT_OF_LINE static Kinds read_other(Evaluation *evaluation, const Input *input, Value *value) {
    size_t held = evaluation->held;
    if (input->is_row_number || input->is_bound || !find_holding_room(evaluation, PUSHED_FOR_TAG))
        return read_slowly(evaluation, input, value);

    int type = push_own(evaluation, evaluation->raw_env, input, PART_FIRST);
    if (type == LUA_TNIL) type = push_inherited(evaluation, evaluation->raw_env, input, PART_FIRST);
    if (input_is_tag(input)) {
        if (type == LUA_TFUNCTION && !is_component(evaluation->chunks.L, -1))
            return read_from_function(evaluation, input, value);
        type = type == LUA_TTABLE      ? push_member(evaluation, input)
               : type == LUA_TFUNCTION ? push_from_component(evaluation, input)
                                       : LUA_TNONE;
    }
    Kinds kind = take_in_place(evaluation, type, value);
    if (LIKELY(kind != KIND_UNREAD)) return kind;
    release_held(evaluation, held);
    return read_slowly(evaluation, input, value);
}

static ALWAYS_INLINE Kinds take_part(Evaluation *evaluation, int type, Value *value) {
    evaluation->held++;
    Kinds kind = take_in_place(evaluation, type, value);
    if (UNLIKELY(kind == KIND_UNREAD)) {
        evaluation->held--;
        lua_pop(evaluation->chunks.L, 1);
    }
    return kind;
}

// A variable in a plain table takes the fewest calls that Lua's API allows.
static ALWAYS_INLINE Kinds host_read(Run *run, const Input *input, Value *value) {
    Evaluation *evaluation = evaluation_of(run);
    if (input->variable_key && LIKELY(evaluation->held < evaluation->room)) {
        push_kept(evaluation->chunks.L, input->variable_key);
        Kinds kind = take_part(evaluation, lua_rawget(evaluation->chunks.L, evaluation->raw_env), value);
        if (LIKELY(kind != KIND_UNREAD)) return kind;
    }
    return read_other(evaluation, input, value);
}

static ALWAYS_INLINE Kinds host_read_element(Run *run, Handle table, size_t index, Value *value) {
    Evaluation *evaluation = evaluation_of(run);
    if (UNLIKELY(table < 0 || evaluation->reads_left || !find_holding_room(evaluation, 1))) return KIND_UNREAD;
    return take_part(evaluation, lua_rawgeti(evaluation->chunks.L, table, (lua_Integer)index), value);
}

static ALWAYS_INLINE Kinds host_read_field(Run *run, const Program *program, Handle table, unsigned field,
                                           Value *value) {
    Evaluation *evaluation = evaluation_of(run);
    lua_State *L = evaluation->chunks.L;
    if (UNLIKELY(table < 0 || evaluation->reads_left || !find_holding_room(evaluation, 1))) return KIND_UNREAD;
    if (LIKELY(program->field_key)) {
        push_kept(L, program->field_key + (int)field);
    } else {
        push_text(L, program->fields[field].text);
    }
    return take_part(evaluation, lua_rawget(L, table), value);
}
