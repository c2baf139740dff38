#include "binding/errors.h"

// The registry's keys are the addresses of these, so another build of the module in the same state has its own.
static const struct {
    char error_metatable;
    char exception_metatable;
    char reports; // by error, held weakly: an error then has no field but those of the API
} keys;

static void push_report(lua_State *L, int error) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &keys.reports);
    lua_pushvalue(L, error);
    // A copy of an error has the metatable and the fields, but no report.
    if (lua_rawget(L, -2) == LUA_TNIL) {
        lua_pop(L, 1);
        lua_getfield(L, error, "message");
    }
    lua_remove(L, -2);
}

static int error_to_string(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    push_report(L, 1);
    return 1;
}

static int error_concatenate(lua_State *L) {
    luaL_tolstring(L, 1, NULL);
    luaL_tolstring(L, 2, NULL);
    lua_concat(L, 2);
    return 1;
}

static int exception_to_string(lua_State *L) {
    lua_pushliteral(L, "expr.raise was called outside a host function, with the exception ");
    lua_getfield(L, 1, "name");
    lua_concat(L, 2);
    return 1;
}

static void register_metatable(lua_State *L, const void *key, const char *name, const luaL_Reg *methods) {
    lua_newtable(L);
    luaL_setfuncs(L, methods, 0);
    lua_pushstring(L, name);
    lua_setfield(L, -2, "__name");
    lua_rawsetp(L, LUA_REGISTRYINDEX, key);
}

void errors_open(lua_State *L) {
    bool is_open = lua_rawgetp(L, LUA_REGISTRYINDEX, &keys.reports) != LUA_TNIL;
    lua_pop(L, 1);
    if (is_open) return;
    register_metatable(L, &keys.error_metatable, "expr.error",
                       (luaL_Reg[]){{"__tostring", error_to_string}, {"__concat", error_concatenate}, {0}});
    register_metatable(L, &keys.exception_metatable, "expr.exception",
                       (luaL_Reg[]){{"__tostring", exception_to_string}, {0}});
    push_registered_table(L, &keys.reports, "k");
    lua_pop(L, 1);
}

// `position` is at the start of the span.
static void push_fields(lua_State *L, const char *kind, const char *message, const Position *position, Span span) {
    enum { FIELD_COUNT = 8 };
    luaL_checkstack(L, LUA_MINSTACK / 2, NULL);
    lua_createtable(L, 0, FIELD_COUNT);
    set_string_field(L, "kind", kind);
    set_string_field(L, "message", message);
    set_integer_field(L, "line", position->line);
    set_integer_field(L, "column", position->column);
    set_integer_field(L, "offset", (size_t)span.start + 1);
    set_integer_field(L, "length", span.end - span.start);
}

// `label` names the source.
static void push_drawing(lua_State *L, const char *message, const Position *position, Span span, const char *label,
                         bool is_warning) {
    Excerpt excerpt;
    excerpt_draw(&excerpt, position, span.end);
    lua_pushfstring(L, "%s:%d:%d: %s%s\n", label, (int)position->line, (int)position->column,
                    is_warning ? "warning: " : "", message);
    lua_pushlstring(L, excerpt.text, excerpt.length);
    lua_concat(L, 2);
}

static void push_located(lua_State *L, const char *kind, const char *message, const Position *position, Span span,
                         const char *label, bool is_warning) {
    push_fields(L, kind, message, position, span);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &keys.error_metatable);
    lua_setmetatable(L, -2);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &keys.reports);
    lua_pushvalue(L, -2);
    push_drawing(L, message, position, span, label, is_warning);
    lua_rawset(L, -3);
    lua_pop(L, 1);
}

void push_problem(lua_State *L, const Error *error, Position *position, const Options *options, bool is_warning) {
    position_move(position, error->span.start);
    push_located(L, error_kind_name(error->kind), error->message, position, error->span, options->label, is_warning);
}

// These push a field of the first argument, and give it or else `otherwise`.
static Text text_field(lua_State *L, const char *name, const char *otherwise) {
    return lua_getfield(L, 1, name) == LUA_TSTRING ? to_text(L, -1) : text_of(otherwise);
}

static size_t count_field(lua_State *L, const char *name, size_t least, size_t most) {
    int64_t count = 0;
    bool is_given = lua_getfield(L, 1, name) == LUA_TNUMBER && to_whole(L, -1, &count) && count > (int64_t)least;
    return is_given ? (size_t)count_least((uint64_t)count, most) : least;
}

int module_problem(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    Text text = text_field(L, "text", "");
    size_t start = count_field(L, "offset", 1, text.length + 1) - 1;
    size_t end = start + count_field(L, "length", 0, text.length - start);
    Position position = position_at_start(text);
    position_move(&position, start);
    position.line = count_field(L, "line", 1, INT32_MAX);
    Text kind = text_field(L, "kind", "value");
    Text message = text_field(L, "message", "");
    Text file = text_field(L, "file", "");
    Text severity = text_field(L, "severity", "");
    push_located(L, kind.bytes, message.bytes, &position, span_of(start, end), file.length ? file.bytes : "book",
                 text_equal(severity, text_of("warning")));
    if (file.length) set_string_field(L, "file", file.bytes);
    if (severity.length) set_string_field(L, "severity", severity.bytes);
    return 1;
}

// Its upvalues are the sources, each under the negative of its rule's number, and their label.
static int rule_error_to_string(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    Text message = text_field(L, "message", "");
    if (lua_rawgeti(L, lua_upvalueindex(1), -(lua_Integer)count_field(L, "rule", 0, INT32_MAX)) != LUA_TSTRING) {
        push_text(L, message);
        return 1;
    }
    Position position = position_at_start(to_text(L, -1));
    size_t start = count_field(L, "offset", 1, position.source.length + 1) - 1;
    Span span = span_of(start, start + count_field(L, "length", 0, position.source.length - start));
    position_move(&position, start);
    push_drawing(L, message.bytes, &position, span, lua_tostring(L, lua_upvalueindex(2)), false);
    return 1;
}

void push_rule_error_metatable(lua_State *L, int sources, const char *label) {
    lua_createtable(L, 0, 3);
    set_string_field(L, "__name", "expr.error");
    lua_pushcfunction(L, error_concatenate);
    lua_setfield(L, -2, "__concat");
    lua_pushvalue(L, sources);
    lua_pushstring(L, label);
    lua_pushcclosure(L, rule_error_to_string, 2);
    lua_setfield(L, -2, "__tostring");
}

void push_bare_error(lua_State *L, const Error *error, Text source) {
    Position position = position_at_start(source);
    position_move(&position, error->span.start);
    push_fields(L, error_kind_name(error->kind), error->message, &position, error->span);
}

void push_error(lua_State *L, const Error *error, Text source, const Options *options) {
    Position position = position_at_start(source);
    push_problem(L, error, &position, options, false);
}

int raise_exception(lua_State *L) {
    luaL_checktype(L, 1, LUA_TSTRING);
    luaL_argcheck(L, lua_rawlen(L, 1) > 0, 1, "an exception needs a name");
    lua_settop(L, 2);
    lua_createtable(L, 0, 2);
    lua_insert(L, 1);
    lua_setfield(L, 1, "info");
    lua_setfield(L, 1, "name");
    lua_rawgetp(L, LUA_REGISTRYINDEX, &keys.exception_metatable);
    lua_setmetatable(L, 1);
    return lua_error(L);
}

bool is_exception(lua_State *L, int index) {
    int top = lua_gettop(L);
    index = lua_absindex(L, index);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &keys.exception_metatable);
    bool is_ours = lua_istable(L, index) && lua_getmetatable(L, index) && lua_rawequal(L, -1, -2) &&
                   push_raw_field(L, index, "name") == LUA_TSTRING;
    lua_settop(L, top);
    return is_ours;
}
