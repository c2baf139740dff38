#include "binding/options.h"

#include "dialects/registry.h"
#include "library/library.h"
#include "operations/escaping.h"

typedef struct Reader {
    lua_State *L;
    int argument;
    Options *options;
    const char *name; // of the option on top of the stack
    int name_slot;
    bool has_declarations;
} Reader;

static void require_type(Reader *reader, int type) {
    lua_State *L = reader->L;
    if (lua_type(L, -1) != type)
        REFUSE(reader, "option '%s' must be a %s, not a %s", reader->name, lua_typename(L, type), luaL_typename(L, -1));
}

// The place of the option's value among `choices`, which end with a NULL.
static int read_choice(Reader *reader, const char *const *choices, const char *listed) {
    require_type(reader, LUA_TSTRING);
    for (int i = 0; choices[i]; i++) {
        if (text_equal(to_text(reader->L, -1), text_of(choices[i]))) return i;
    }
    return REFUSE(reader, "option '%s' must be %s, not '%s'", reader->name, listed, lua_tostring(reader->L, -1));
}

static void read_dialect(Reader *reader) {
    require_type(reader, LUA_TSTRING);
    Text name = to_text(reader->L, -1);
    reader->options->dialect = dialect_named(name);
    if (reader->options->dialect) return;
    if (dialect_requirement(name))
        REFUSE(reader, "the dialect '%s' is not in this build; it needs %s", name.bytes, dialect_requirement(name));
    Speller speller = speller_for(name);
    for (const Dialect *const *dialect = dialects; *dialect; dialect++)
        speller_offer(&speller, text_of((*dialect)->name));
    REFUSE(reader, "unknown dialect '%s'%s", name.bytes, speller_hint(&speller).text);
}

static void read_missing(Reader *reader) {
    reader->options->missing =
        (Missing)read_choice(reader, (const char *[]){"error", "empty", "keep", NULL}, "'error', 'empty' or 'keep'");
}

static void read_tags(Reader *reader) {
    reader->options->pastes_tags = read_choice(reader, (const char *[]){"data", "text", NULL}, "'data' or 'text'");
}

static void read_bits(Reader *reader) {
    require_type(reader, LUA_TNUMBER);
    lua_Number bits = lua_tonumber(reader->L, -1);
    if (bits != 32 && bits != 64) REFUSE(reader, "option 'bits' must be 32 or 64");
    reader->options->largest_integer = bits == 32 ? INT32_MAX : INT64_MAX;
}

static bool read_flag(Reader *reader) {
    require_type(reader, LUA_TBOOLEAN);
    return lua_toboolean(reader->L, -1);
}

static void read_variables(Reader *reader) { reader->options->reads_variables = read_flag(reader); }
static void read_coerce(Reader *reader) { reader->options->coerces = read_flag(reader); }

static void read_library(Reader *reader) { reader->options->has_library = read_flag(reader); }
static void read_objects(Reader *reader) { reader->options->reads_objects = read_flag(reader); }
static void read_template(Reader *reader) { reader->options->is_template = read_flag(reader); }

static void read_escape(Reader *reader) {
    lua_State *L = reader->L;
    if (is_callable(L, -1)) {
        reader->has_declarations = true;
        return;
    }
    reader->options->escape = lua_type(L, -1) == LUA_TSTRING ? escape_named(to_text(L, -1)) : ESCAPE_NONE;
    if (!reader->options->escape) REFUSE(reader, "option 'escape' must be a function, or " ESCAPE_NAMES);
}

static void read_name(Reader *reader) {
    require_type(reader, LUA_TSTRING);
    reader->options->label = lua_tostring(reader->L, -1);
    lua_copy(reader->L, -1, reader->name_slot);
}

static void note_declarations(Reader *reader) {
    require_type(reader, LUA_TTABLE);
    reader->has_declarations = true;
}

// A limit above `highest` is as good as that.
static uint64_t read_limit(Reader *reader, const char *name, uint64_t highest) {
    lua_State *L = reader->L;
    lua_Number limit = lua_type(L, -1) == LUA_TNUMBER ? lua_tonumber(L, -1) : 0;
    if (limit >= (lua_Number)highest) return highest;
    int64_t whole = 0;
    if (!(limit >= 1) || !to_whole(L, -1, &whole)) REFUSE(reader, "limits.%s must be a whole number, 1 or more", name);
    return (uint64_t)whole;
}

// Reads the limit on top of the stack.
static void read_named_limit(Reader *reader, const char *name) {
    Limits *limits = &reader->options->limits;
    if (strcmp(name, "source") == 0) {
        limits->source = (uint32_t)read_limit(reader, name, HIGHEST_SOURCE_LIMIT);
    } else if (strcmp(name, "depth") == 0) {
        limits->depth = (uint32_t)read_limit(reader, name, HIGHEST_DEPTH_LIMIT);
    } else if (strcmp(name, "memory") == 0) {
        limits->memory = read_limit(reader, name, HIGHEST_BUDGET);
    } else if (strcmp(name, "steps") == 0) {
        limits->steps = read_limit(reader, name, HIGHEST_BUDGET);
    } else {
        REFUSE(reader, "unknown limit '%s'; the limits are source, depth, memory and steps", name);
    }
}

static void read_limits(Reader *reader) {
    static const char *const names[] = {"source", "depth", "memory", "steps"};
    lua_State *L = reader->L;
    require_type(reader, LUA_TTABLE);
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
        read_named_limit(reader, lua_type(L, -2) == LUA_TSTRING ? lua_tostring(L, -2) : luaL_typename(L, -2));
    if (!has_metafield(L, -1, "__index")) return;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (lua_getfield(L, -1, names[i]) != LUA_TNIL) read_named_limit(reader, names[i]);
        lua_pop(L, 1);
    }
}

static const struct {
    const char *name;
    void (*read)(Reader *reader);
} known[] = {
    {"dialect", read_dialect},
    {"name", read_name},
    {"missing", read_missing},
    {"limits", read_limits},
    {"functions", note_declarations},
    {"types", note_declarations},
    {"bits", read_bits},
    {"variables", read_variables},
    {"exceptions", note_declarations},
    {"tags", read_tags},
    {"coerce", read_coerce},
    {"template", read_template},
    {"escape", read_escape},
    {"trusted", note_declarations},
    {"library", read_library},
    {"objects", read_objects},
};

// Reads the key and the value on top of the stack.
static void read_option(Reader *reader) {
    lua_State *L = reader->L;
    if (lua_type(L, -2) != LUA_TSTRING)
        REFUSE(reader, "an option's name must be a string, not a %s", luaL_typename(L, -2));
    reader->name = lua_tostring(L, -2);
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strcmp(reader->name, known[i].name) != 0) continue;
        known[i].read(reader);
        return;
    }
    Speller speller = speller_for(text_of(reader->name));
    for (size_t i = 0; i < COUNT_OF(known); i++) speller_offer(&speller, text_of(known[i].name));
    REFUSE(reader, "unknown option '%s'%s", reader->name, speller_hint(&speller).text);
}

static void read_table(Reader *reader) {
    lua_State *L = reader->L;
    for (lua_pushnil(L); lua_next(L, reader->argument); lua_pop(L, 1)) read_option(reader);
    if (!lua_getmetatable(L, reader->argument)) return;
    // Options may inherit from a table of defaults.
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        lua_pushstring(L, known[i].name);
        if (lua_getfield(L, reader->argument, known[i].name) != LUA_TNIL) read_option(reader);
        lua_pop(L, 2);
    }
    lua_pop(L, 1);
}

void read_options(lua_State *L, int argument, Options *options) {
    static const Declarations no_declarations;
    *options = (Options){
        .dialect = dialects[0],
        .declarations = &no_declarations,
        .library = library,
        .label = "expression",
        .limits = {DEFAULT_SOURCE_LIMIT, DEFAULT_DEPTH_LIMIT, DEFAULT_MEMORY_LIMIT, DEFAULT_STEP_LIMIT},
        .largest_integer = INT32_MAX,
    };
    Reader reader = {L, argument, options, .name_slot = argument + 2};
    if (lua_gettop(L) != argument) lua_settop(L, argument);
    lua_pushnil(L);
    lua_pushnil(L);
    int type = lua_type(L, argument);
    luaL_argexpected(L, type == LUA_TTABLE || type == LUA_TNIL, argument, "table");
    if (type == LUA_TTABLE) read_table(&reader);

    const Semantics *semantics = options->semantics = &options->dialect->semantics;
    if (semantics->integer_bits) options->largest_integer = semantics->integer_bits == 32 ? INT32_MAX : INT64_MAX;
    options->pastes_tags &= options->dialect->has_tags;
    if (reader.has_declarations) {
        options->declarations = read_declarations(L, argument, semantics);
        lua_replace(L, argument + 1);
    }
}
