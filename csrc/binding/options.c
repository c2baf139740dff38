#include "binding/options.h"

#include "binding/files.h"
#include "dialects/registry.h"
#include "library/library.h"
#include "operations/escaping.h"

typedef struct Reader {
    lua_State *L;
    int argument;
    Options *options;
    const struct Option *option; // whose value is on top of the stack
    bool has_declarations;
} Reader;

// All that is known of an option. The manual and the annotations repeat it, and spec/options_spec.lua compares them.
typedef struct Option {
    const char *name;
    const char *type;     // as LuaLS writes it
    const char *standard; // the default, as Lua writes it; NULL for none
    void (*read)(Reader *reader);
    size_t flag; // for a reader that many share: the place of the option's Boolean in Options
    const char *help;
} Option;

static void require_type(Reader *reader, int type) {
    lua_State *L = reader->L;
    if (lua_type(L, -1) == type) return;
    REFUSE(reader, "option '%s' must be a %s, not a %s", reader->option->name, lua_typename(L, type),
           luaL_typename(L, -1));
}

// For a type such as "error"|"empty"|"keep": the place of the value among those words, from 0.
static int read_choice(Reader *reader) {
    require_type(reader, LUA_TSTRING);
    Phrase listed = {""};
    const char *word = reader->option->type + 1;
    for (int place = 0;; place++) {
        Text choice = {word, strcspn(word, "\"")};
        if (text_equal(to_text(reader->L, -1), choice)) return place;
        bool is_last = word[choice.length + 1] != '|';
        listed = phrase_format("%s%s'%.*s'", listed.text, is_last ? " or " : place ? ", " : "", TEXT_ARGUMENTS(choice));
        if (is_last) break;
        word += choice.length + strlen("\"|\"");
    }
    return REFUSE(reader, "option '%s' must be %s, not '%s'", reader->option->name, listed.text,
                  lua_tostring(reader->L, -1));
}

static bool *flag_of(const Reader *reader) { return (bool *)((char *)reader->options + reader->option->flag); }

static void read_flag(Reader *reader) {
    require_type(reader, LUA_TBOOLEAN);
    *flag_of(reader) = lua_toboolean(reader->L, -1);
}

// Of two words, the second sets the flag.
static void read_either(Reader *reader) { *flag_of(reader) = read_choice(reader); }

static void read_missing(Reader *reader) { reader->options->missing = (Missing)read_choice(reader); }

static void read_decimal(Reader *reader) { reader->options->decimal_mark = read_choice(reader) ? ',' : '.'; }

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

static void read_bits(Reader *reader) {
    require_type(reader, LUA_TNUMBER);
    lua_Number bits = lua_tonumber(reader->L, -1);
    if (bits != 32 && bits != 64) REFUSE(reader, "option 'bits' must be 32 or 64");
    reader->options->largest_integer = bits == 32 ? INT32_MAX : INT64_MAX;
}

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
    lua_copy(reader->L, -1, reader->argument + 2);
}

static void note_declarations(Reader *reader) {
    require_type(reader, LUA_TTABLE);
    reader->has_declarations = true;
}

static void note_function(Reader *reader) {
    if (!is_callable(reader->L, -1)) require_type(reader, LUA_TFUNCTION);
    reader->has_declarations = true;
}

static void note_values(Reader *reader) { reader->has_declarations = true; }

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

#define FLAG(field) "boolean", "false", read_flag, offsetof(Options, field)

// clang-format off
static const Option known[] = {
    {"dialect", "expr.Dialect", "\"autostore\"", read_dialect,
     .help = "The language: or `\"gambas\"`, `\"itp\"`, `\"micromine\"`, `\"neon\"`."},
    {"library", FLAG(has_library), "Adds the library's functions."},
    {"functions", "table<string, function|expr.HostFunction>", NULL, note_declarations,
     .help = "Your own functions, by name."},
    {"types", "table<string, expr.Type>", NULL, note_declarations, .help = "The inputs' types."},
    {"checks", "\"sample\"|\"read\"", "\"sample\"", read_either, offsetof(Options, checks_only_reads),
     "With `\"read\"`, nothing in a table is checked against `types` until it is read."},
    {"coerce", FLAG(coerces), "Reads text as the number or the Boolean that `types` declares."},
    {"decimal", "\".\"|\",\"", "\".\"", read_decimal, .help = "The decimal mark for `coerce`: or `\",\"`."},
    {"missing", "\"error\"|\"empty\"|\"keep\"", "\"error\"", read_missing,
     .help = "What a missing input gives: or `\"empty\"`, `\"keep\"`."},
    {"null", "any", NULL, note_values, .help = "Your own null, or a list of nulls, such as `lyaml.null`."},
    {"objects", FLAG(reads_objects), "Lets rules read userdata that has `__index`."},
    {"zones", "expr.Zones", NULL, note_function,
     .help = "A function that gives a time zone's TZif bytes, in place of the system's files."},
    {"template", FLAG(is_template), "Takes the source for a template, as `expr.template` does."},
    {"expressions", FLAG(has_expressions), "Lets a template hold `{{ expression }}`."},
    {"escape", "expr.Escape|expr.Escaper", NULL, read_escape, .help = "How a template keeps each value in its place."},
    {"trusted", "string[]", NULL, note_declarations, .help = "The components and tags that a template does not escape."},
    {"strict", FLAG(is_strict), "Makes warnings errors, so that a source that has one is refused."},
    {"errors", "\"collect\"|\"stop\"", "\"collect\"", read_either, offsetof(Options, stops_at_error),
     "With `\"stop\"`, a rule set gives its first error and no rule."},
    {"limits", "expr.Limits", NULL, read_limits, .help = "Other limits: `{ source =, depth =, memory =, steps = }`."},
    {"name", "string", "\"expression\"", read_name, .help = "What reports call the source."},
    {"bits", "32|64", "32", read_bits, .help = "AutoStore: the width of an integer, 32 or 64."},
    {"variables", FLAG(reads_variables), "AutoStore: lets a bare name read `env`."},
    {"tags", "\"data\"|\"text\"", "\"data\"", read_either, offsetof(Options, pastes_tags),
     "AutoStore: `\"text\"` pastes values into the source. For trusted values only."},
    {"exceptions", "string[]", NULL, note_declarations,
     .help = "Neon: the names of the exceptions that host functions raise."},
};
// clang-format on

void push_option_list(lua_State *L) {
    lua_newtable(L);
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        lua_newtable(L);
        set_string_field(L, "name", known[i].name);
        set_string_field(L, "type", known[i].type);
        set_string_field(L, "default", known[i].standard);
        set_string_field(L, "help", known[i].help);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

// Reads the key and the value on top of the stack.
static void read_option(Reader *reader) {
    lua_State *L = reader->L;
    if (lua_type(L, -2) != LUA_TSTRING)
        REFUSE(reader, "an option's name must be a string, not a %s", luaL_typename(L, -2));
    const char *name = lua_tostring(L, -2);
    for (reader->option = known; reader->option < known + COUNT_OF(known); reader->option++) {
        if (name[0] != reader->option->name[0] || strcmp(name, reader->option->name) != 0) continue;
        reader->option->read(reader);
        return;
    }
    Speller speller = speller_for(text_of(name));
    for (size_t i = 0; i < COUNT_OF(known); i++) speller_offer(&speller, text_of(known[i].name));
    REFUSE(reader, "unknown option '%s'%s", name, speller_hint(&speller).text);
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
        .read_system_zone = read_system_zone,
        .limits = {DEFAULT_SOURCE_LIMIT, DEFAULT_DEPTH_LIMIT, DEFAULT_MEMORY_LIMIT, DEFAULT_STEP_LIMIT},
        .largest_integer = INT32_MAX,
    };
    Reader reader = {L, argument, options, NULL, false};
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
