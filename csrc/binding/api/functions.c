// expr.functions: describes each function that some options allow.
#include "binding/api/methods.h"
#include "binding/options.h"
#include "library/library.h"
#include "syntax/dialect.h"

typedef struct Catalogue {
    lua_State *L;
    const Options *options;
    Arena *arena;
    NameMap listed; // the names so far, as the parser would compare them
} Catalogue;

// Adds a table with a name, which is on top of the stack, to the list below it, and leaves the table on top. False,
// with the name popped, if an earlier function hides this one.
static bool open_entry(Catalogue *catalogue) {
    lua_State *L = catalogue->L;
    Text name = to_text(L, -1);
    if (catalogue->options->dialect->functions_ignore_case) name = name_in_lower_case(catalogue->arena, name);
    if (name_map_get(&catalogue->listed, name)) {
        lua_pop(L, 1);
        return false;
    }
    *name_map_place(&catalogue->listed, catalogue->arena, name) = catalogue;
    lua_newtable(L);
    lua_insert(L, -2);
    lua_setfield(L, -2, "name");
    lua_pushvalue(L, -1);
    lua_rawseti(L, -3, (lua_Integer)catalogue->listed.count);
    return true;
}

// The parameters have no names, so their types stand for them: "lookup(string, integer?)".
static void push_signature(lua_State *L, const Semantics *semantics, const HostFunction *function) {
    luaL_Buffer buffer;
    luaL_buffinit(L, &buffer);
    luaL_addlstring(&buffer, function->name.bytes, function->name.length);
    luaL_addstring(&buffer, function->parameters ? "(" : "(...");
    for (uint32_t i = 0; function->parameters && i < function->parameter_count; i++) {
        if (i > 0) luaL_addstring(&buffer, ", ");
        luaL_addstring(&buffer, type_name(semantics, &function->parameters[i]).text);
    }
    luaL_addstring(&buffer, ")");
    luaL_pushresult(&buffer);
}

static int order_names(const void *a, const void *b) {
    return text_compare(((const NameEntry *)a)->name, ((const NameEntry *)b)->name);
}

static void list_host_functions(Catalogue *catalogue) {
    lua_State *L = catalogue->L;
    const NameMap *functions = &catalogue->options->declarations->functions;
    NameEntry *sorted = arena_copy(catalogue->arena, functions->entries, functions->count * sizeof *sorted);
    sort_stably(catalogue->arena, sorted, functions->count, sizeof *sorted, order_names);
    for (uint32_t i = 0; i < functions->count; i++) {
        const HostFunction *function = sorted[i].value;
        push_text(L, function->name);
        if (!open_entry(catalogue)) continue;
        push_signature(L, catalogue->options->semantics, function);
        lua_setfield(L, -2, "signature");
        if (function->help.length > 0) {
            push_text(L, function->help);
            lua_setfield(L, -2, "help");
        }
        lua_pop(L, 1);
    }
}

static void list_builtins(Catalogue *catalogue, const char *prefix, const Builtin *builtins, bool is_library) {
    lua_State *L = catalogue->L;
    for (const Builtin *builtin = builtins; builtin && builtin->name; builtin++) {
        if (is_library && !library_offers(catalogue->options, builtins, builtin)) continue;
        Text name = text_of(builtin->name);
        name.length -= name.bytes[name.length - 1] == catalogue->options->dialect->name_suffix;
        lua_pushstring(L, phrase_format("%s%.*s", prefix, TEXT_ARGUMENTS(name)).text);
        if (!open_entry(catalogue)) continue;
        set_string_field(L, "signature", builtin->signature);
        set_string_field(L, "help", builtin->help);
        set_string_field(L, "example", builtin->example);
        lua_pop(L, 1);
    }
}

// The order is that in which the parser looks a name up.
int module_functions(lua_State *L) {
    Options options;
    Workspace workspace;
    read_options(L, 1, &options);
    Catalogue catalogue = {L, &options, .arena = workspace_open(&workspace, L)};
    lua_newtable(L);
    list_host_functions(&catalogue);
    list_builtins(&catalogue, "", options.dialect->functions, false);
    for (const Module *module = options.dialect->modules; module && module->prefix; module++)
        list_builtins(&catalogue, module->prefix, module->functions, false);
    for (const Builtin *const *group = options.library; options.has_library && *group; group++)
        list_builtins(&catalogue, "", *group, true);
    return 1;
}
