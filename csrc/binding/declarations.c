#include "binding/files.h"
#include "binding/options.h"

typedef struct Reader {
    lua_State *L;
    int argument;
    const Semantics *semantics;
    Chunks chunks;
    Arena arena;
    int records; // the slot of a table of those already read, so that a record can contain itself
    int depth;
    Type **types; // all that have been made
    uint32_t type_count;
    int kept_count; // of the host's values that are in the store
} Reader;

static Type *keep(Reader *reader, Type type) {
    reader->types = (Type **)arena_make_room(&reader->arena, (void *)reader->types, reader->type_count, sizeof(Type *));
    return reader->types[reader->type_count++] = arena_copy(&reader->arena, &type, sizeof type);
}

static Text keep_text(Reader *reader, int index) {
    Text text = to_text(reader->L, index);
    return (Text){arena_copy(&reader->arena, text.bytes, text.length), text.length};
}

// Takes the value on top of the stack into the store, and gives its key there.
static int keep_value(Reader *reader) {
    lua_rawseti(reader->L, chunks_store(&reader->chunks), ++reader->kept_count);
    return reader->kept_count;
}

static bool accept(Text *text, const char *word) {
    while (text_at(*text, 0) == ' ') *text = text_from(*text, 1);
    if (!text_starts_with(*text, text_of(word))) return false;
    *text = text_from(*text, strlen(word));
    return true;
}

static Type *parse_type(Reader *reader, Text *text, int depth);

static Type *container_of(Reader *reader, Kinds kind, const Type *element) {
    return element ? keep(reader, (Type){.kinds = kind, .from_host = kind == KIND_DICTIONARY, .element = element})
                   : NULL;
}

static Type *parse_plain_type(Reader *reader, Text *text, int depth) {
    const Semantics *semantics = reader->semantics;
    if (accept(text, "boolean")) return keep(reader, type_of_kinds(KIND_BOOLEAN));
    if (accept(text, "integer")) return keep(reader, (Type){.kinds = semantics->integers, .whole = true});
    if (accept(text, "number")) return keep(reader, type_of_kinds(semantics->kinds & KINDS_NUMBER));
    if (accept(text, "string")) return keep(reader, type_of_kinds(KIND_STRING));
    if (accept(text, "list")) return keep(reader, (Type){.kinds = KIND_PREPARED, .from_host = true});
    if (accept(text, "any")) return keep(reader, type_any(semantics));
    bool is_dictionary = accept(text, "table");
    if (is_dictionary ? !(accept(text, "<") && accept(text, "string") && accept(text, ",")) : !accept(text, "("))
        return NULL;
    Type *inner = parse_type(reader, text, depth + 1);
    if (!accept(text, is_dictionary ? ">" : ")")) return NULL;
    return is_dictionary ? container_of(reader, KIND_DICTIONARY, inner) : inner;
}

// NULL if the text does not start with a type.
static Type *parse_type(Reader *reader, Text *text, int depth) {
    uint32_t first = reader->type_count;
    bool is_secret = accept(text, "secret ");
    Type *type = depth < DEFAULT_DEPTH_LIMIT ? parse_plain_type(reader, text, depth) : NULL;
    while (type) {
        if (accept(text, "[]")) {
            type = container_of(reader, KIND_ARRAY, type);
        } else if (accept(text, "?")) {
            type->optional = true;
        } else {
            break;
        }
    }
    for (uint32_t i = first; is_secret && i < reader->type_count; i++) reader->types[i]->is_secret = true;
    return type;
}

static bool has_secret_part(const Type *type) {
    for (uint32_t i = 0; type->fields && i < type->fields->count; i++) {
        if (((const Type *)type->fields->entries[i].value)->is_secret) return true;
    }
    return type->element && type->element->is_secret;
}

// Whatever has a secret in it is one too. Records can contain each other, so one pass may not be enough.
static void spread_secrecy(const Reader *reader) {
    for (bool has_spread = true; has_spread;) {
        has_spread = false;
        for (uint32_t i = reader->type_count; i-- > 0;) {
            Type *type = reader->types[i];
            if (!type->is_secret && has_secret_part(type)) has_spread = type->is_secret = true;
        }
    }
}

// Replaces the table on top of the stack with a copy that also has what it inherits from __index tables. Of that, only
// the named values that `suits` are taken: a table of defaults may be a whole module, or a class.
static void add_inherited(lua_State *L, bool (*suits)(lua_State *L)) {
    enum { LONGEST_CHAIN = 100 };
    if (!has_metafield(L, -1, "__index")) return;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    int table = lua_gettop(L);
    int copy = table + 1;
    lua_newtable(L);
    for (int link = 0; link < LONGEST_CHAIN; link++) {
        for (lua_pushnil(L); lua_next(L, table); lua_settop(L, copy + 1)) {
            if (link > 0 &&
                (lua_type(L, -2) != LUA_TSTRING || text_starts_with(to_text(L, -2), text_of("__")) || !suits(L)))
                continue;
            lua_pushvalue(L, -2);
            if (lua_rawget(L, copy) != LUA_TNIL) continue;
            lua_pushvalue(L, copy + 1);
            lua_pushvalue(L, copy + 2);
            lua_rawset(L, copy);
        }
        if (luaL_getmetafield(L, table, "__index") != LUA_TTABLE) break;
        lua_replace(L, table);
    }
    lua_settop(L, copy);
    lua_replace(L, table);
}

// Whether the key and the value on top are ["?"] = true, or false. With a type for its value, "?" is a field's name.
static bool is_optional_mark(lua_State *L) {
    return lua_isboolean(L, -1) && lua_type(L, -2) == LUA_TSTRING && text_equal(to_text(L, -2), text_of("?"));
}

static bool may_be_type(lua_State *L) {
    return lua_istable(L, -1) || lua_type(L, -1) == LUA_TSTRING || is_optional_mark(L);
}

static Type *read_type(Reader *reader, const char *owner);

static int by_name(const void *a, const void *b) {
    return text_compare(((const NameEntry *)a)->name, ((const NameEntry *)b)->name);
}

// The fields are put in the order of their names. Of two that are wrong, every process then reports the same one.
static Type *read_record(Reader *reader) {
    lua_State *L = reader->L;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    lua_pushvalue(L, -1);
    lua_rawget(L, reader->records);
    Type *record = lua_touserdata(L, -1);
    lua_pop(L, 1);
    if (record) return record;

    if (++reader->depth > DEFAULT_DEPTH_LIMIT) REFUSE(reader, "a declared type is nested too deeply");
    NameMap *fields = arena_copy(&reader->arena, &(NameMap){0}, sizeof *fields);
    record = keep(reader, (Type){.kinds = KIND_DICTIONARY, .from_host = true, .fields = fields});
    lua_pushvalue(L, -1);
    lua_pushlightuserdata(L, record);
    lua_rawset(L, reader->records);
    add_inherited(L, may_be_type);
    NameEntry *found = NULL;
    uint32_t count = 0;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        if (lua_type(L, -2) != LUA_TSTRING)
            REFUSE(reader, "a table of types has names for keys; write an array's type as \"string[]\"");
        if (is_optional_mark(L)) {
            record->optional = lua_toboolean(L, -1);
            continue;
        }
        Type *field = read_type(reader, lua_tostring(L, -2));
        found = arena_make_room(&reader->arena, found, count, sizeof *found);
        found[count++] = (NameEntry){keep_text(reader, -2), field};
    }
    if (count > 1) sort_stably(&reader->arena, found, count, sizeof *found, by_name);
    for (uint32_t i = 0; i < count; i++) *name_map_place(fields, &reader->arena, found[i].name) = found[i].value;
    reader->depth--;
    return record;
}

// Whether the table on top is { record }, which is a list of those.
static bool is_list_of_records(lua_State *L) {
    int table = lua_gettop(L);
    int count = 0;
    for (lua_pushnil(L); count < 2 && lua_next(L, table); lua_pop(L, 1)) count += !is_optional_mark(L);
    bool is_list = count == 1 && lua_rawgeti(L, table, 1) == LUA_TTABLE;
    lua_settop(L, table);
    return is_list;
}

static Type *read_list(Reader *reader, const char *owner) {
    if (++reader->depth > DEFAULT_DEPTH_LIMIT) REFUSE(reader, "a declared type is nested too deeply");
    luaL_checkstack(reader->L, LUA_MINSTACK, NULL);
    lua_rawgeti(reader->L, -1, 1);
    Type *list = container_of(reader, KIND_ARRAY, read_type(reader, owner));
    lua_pushliteral(reader->L, "?");
    lua_rawget(reader->L, -3);
    list->optional = lua_toboolean(reader->L, -1);
    lua_pop(reader->L, 2);
    reader->depth--;
    return list;
}

// Reads the type on top of the stack.
static Type *read_type(Reader *reader, const char *owner) {
    lua_State *L = reader->L;
    if (lua_istable(L, -1)) return is_list_of_records(L) ? read_list(reader, owner) : read_record(reader);
    if (lua_type(L, -1) != LUA_TSTRING)
        REFUSE(reader, "the type for '%s' must be a string or a table, not a %s", owner, luaL_typename(L, -1));
    Text text = to_text(L, -1);
    Type *type = parse_type(reader, &text, 0);
    if (!type || text.length > 0) {
        REFUSE(reader,
               "'%s', the type for '%s', is not one of boolean, integer, number, string, list, any, T[], T?, "
               "table<string, T> and secret T",
               lua_tostring(L, -1), owner);
    }
    return type;
}

static void read_parameters(Reader *reader, HostFunction *function, const char *name) {
    lua_State *L = reader->L;
    if (!lua_istable(L, -1)) REFUSE(reader, "the params of '%s' must be a list of types", name);
    function->parameter_count = (uint32_t)lua_rawlen(L, -1);
    Type *parameters = arena_allocate(&reader->arena, (function->parameter_count + 1) * sizeof *parameters);
    for (uint32_t i = 0; i < function->parameter_count; i++) {
        lua_rawgeti(L, -1, (lua_Integer)i + 1);
        parameters[i] = *read_type(reader, name);
        if (!parameters[i].optional) function->required_count = i + 1;
        lua_pop(L, 1);
    }
    function->parameters = parameters;
}

// Whether the key at `index` is the number `wanted`; or for 0, any whole number.
static bool is_position(lua_State *L, int index, int64_t wanted) {
    int64_t whole = 0;
    return lua_type(L, index) == LUA_TNUMBER && to_whole(L, index, &whole) && (wanted == 0 || whole == wanted);
}

static bool starts_with_callable(lua_State *L) {
    lua_rawgeti(L, -1, 1);
    bool does = is_callable(L, -1);
    lua_pop(L, 1);
    return does;
}

static bool may_be_function(lua_State *L) {
    return is_callable(L, -1) || (lua_istable(L, -1) && starts_with_callable(L));
}

// For a key and its value on top of the stack.
static bool is_part_of_signature(lua_State *L) {
    const char *key = lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : "";
    return is_position(L, -2, 1) || strcmp(key, "params") == 0 || strcmp(key, "returns") == 0 ||
           strcmp(key, "help") == 0;
}

// A table that can be called is the function itself, unless it is { fn, params =, returns =, help = } and nothing more.
static bool is_signature(lua_State *L) {
    if (!lua_istable(L, -1)) return false;
    if (!is_callable(L, -1)) return true;
    int table = lua_gettop(L);
    bool is_one = starts_with_callable(L);
    for (lua_pushnil(L); is_one && lua_next(L, table); lua_pop(L, 1)) is_one = is_part_of_signature(L);
    lua_settop(L, table);
    return is_one;
}

// Reads { fn, params =, returns =, help = } from the top of the stack, and puts the fn in its place.
static void read_signature(Reader *reader, HostFunction *function, const char *name) {
    lua_State *L = reader->L;
    add_inherited(L, is_part_of_signature);
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        const char *key = lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : "";
        if (strcmp(key, "params") == 0) {
            read_parameters(reader, function, name);
        } else if (strcmp(key, "returns") == 0) {
            function->result = read_type(reader, name);
        } else if (strcmp(key, "help") == 0) {
            if (lua_type(L, -1) != LUA_TSTRING) REFUSE(reader, "the help of '%s' must be a string", name);
            function->help = keep_text(reader, -1);
        } else if (!is_position(L, -2, 1)) {
            REFUSE(reader,
                   "the function '%s' has the unknown field '%s'; the form is { fn, params =, returns =, help = }",
                   name, luaL_tolstring(L, -2, NULL));
        }
    }
    lua_rawgeti(L, -1, 1);
    lua_replace(L, -2);
}

static void add_function(Reader *reader, Declarations *declarations, HostFunction *function) {
    *name_map_place(&declarations->functions, &reader->arena, function->name) = function;
    // Of two names that differ only in case, the choice must not depend on the order of a Lua table.
    void **folded = name_map_place(&declarations->folded_functions, &reader->arena,
                                   name_in_lower_case(&reader->arena, function->name));
    if (!*folded || text_compare(function->name, ((HostFunction *)*folded)->name) < 0) *folded = function;
}

static void read_functions(Reader *reader, Declarations *declarations) {
    lua_State *L = reader->L;
    add_inherited(L, may_be_function);
    for (lua_pushnil(L); lua_next(L, -2);) {
        if (lua_type(L, -2) != LUA_TSTRING) REFUSE(reader, "option 'functions' has names for keys");
        HostFunction function = {.name = keep_text(reader, -2)};
        if (is_signature(L)) read_signature(reader, &function, lua_tostring(L, -2));
        if (!is_callable(L, -1))
            REFUSE(reader, "the function '%s' must be a function, or a table that starts with one",
                   lua_tostring(L, -2));
        function.reference = keep_value(reader);
        add_function(reader, declarations, arena_copy(&reader->arena, &function, sizeof function));
    }
}

static void read_names(Reader *reader, const char *option, NameMap *names) {
    lua_State *L = reader->L;
    if (lua_getfield(L, reader->argument, option) != LUA_TTABLE) return;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
        if (!is_position(L, -2, 0) || lua_type(L, -1) != LUA_TSTRING)
            REFUSE(reader, "option '%s' must be a list of names", option);
        *name_map_place(names, &reader->arena, keep_text(reader, -1)) = names;
    }
}

// Takes the function on top of the stack, which is the value of an option.
static const HostFunction *keep_function(Reader *reader, const char *option, const Type *result) {
    HostFunction function = {text_of(option), .reference = keep_value(reader), .result = result};
    return arena_copy(&reader->arena, &function, sizeof function);
}

// The option is on top of the stack. A null may itself be a table, but is then an empty one or has a metatable.
static void read_nulls(Reader *reader, Declarations *declarations) {
    lua_State *L = reader->L;
    int option = lua_gettop(L);
    bool is_list = lua_istable(L, option) && lua_rawlen(L, option) > 0 && !lua_getmetatable(L, option);
    uint32_t count = is_list ? (uint32_t)lua_rawlen(L, option) : 1;
    const void **nulls = (const void **)arena_allocate(&reader->arena, count * sizeof *nulls);
    lua_settop(L, option);
    for (uint32_t i = 0; i < count; i++) {
        if (is_list) lua_rawgeti(L, option, (lua_Integer)i + 1);
        if (lua_isstring(L, -1) || lua_isboolean(L, -1) || lua_isnil(L, -1))
            REFUSE(reader, "option 'null' must be a table or a userdata, or a list of those, not a %s",
                   luaL_typename(L, -1));
        nulls[i] = lua_topointer(L, -1);
        // While it lives, nothing else can have its address.
        keep_value(reader);
    }
    declarations->nulls = nulls;
    declarations->null_count = count;
}

const Declarations *read_declarations(lua_State *L, int argument, const Semantics *semantics) {
    static const Type text = {.kinds = KIND_STRING};
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    Reader reader = {L, argument, semantics, .chunks = chunks_on_top(L)};
    reader.arena = arena_from(&reader.chunks.source);
    Declarations *declarations = arena_copy(&reader.arena, &(Declarations){.inputs = NULL}, sizeof *declarations);
    lua_newtable(L);
    reader.records = lua_gettop(L);
    if (lua_getfield(L, argument, "types") == LUA_TTABLE) declarations->inputs = read_record(&reader);
    if (lua_getfield(L, argument, "functions") == LUA_TTABLE) read_functions(&reader, declarations);
    if (lua_getfield(L, argument, "escape") != LUA_TSTRING && is_callable(L, -1))
        declarations->escaper = keep_function(&reader, "escape", &text);
    if (lua_getfield(L, argument, "zones") != LUA_TNIL) {
        remember_zones(L);
        declarations->zones = keep_function(&reader, "zones", NULL);
    }
    if (lua_getfield(L, argument, "null") != LUA_TNIL) read_nulls(&reader, declarations);
    spread_secrecy(&reader);
    read_names(&reader, "exceptions", &declarations->exceptions);
    read_names(&reader, "trusted", &declarations->trusted);
    lua_settop(L, reader.chunks.slot);
    return declarations;
}
