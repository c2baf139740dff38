// The module `expr.core`. lua/expr/init.lua is its documented face.
#include "binding/api/methods.h"
#include "binding/api/tables.h"
#include "binding/errors.h"
#include "binding/files.h"
#include "binding/options.h"
#include "binding/running/host.h"
#include "codegen/compile.h"
#include "dialects/registry.h"
#include "operations/decimal.h"

// core.display(text): the text with a stand-in for whatever would upset a terminal, and the columns that it takes.
static int module_display(lua_State *L) {
    luaL_checktype(L, 1, LUA_TSTRING);
    Text text = to_text(L, 1);
    luaL_Buffer shown;
    luaL_buffinit(L, &shown);
    size_t width = 0;
    for (size_t offset = 0; offset < text.length;) {
        Glyph glyph = glyph_at(text, offset);
        luaL_addlstring(&shown, glyph.shown.bytes, glyph.shown.length);
        width += glyph.width;
        offset = glyph.end;
    }
    luaL_pushresult(&shown);
    lua_pushinteger(L, (lua_Integer)width);
    return 2;
}

// core.suggest(word, names): "; did you mean 'x'?" for the nearest of the names, or "".
static int module_suggest(lua_State *L) {
    Speller speller = speller_for(check_source(L));
    luaL_checktype(L, 2, LUA_TTABLE);
    for (lua_Integer i = 1; lua_rawgeti(L, 2, i) == LUA_TSTRING && speller_offer(&speller, to_text(L, -1)); i++)
        lua_pop(L, 1);
    lua_pushstring(L, speller_hint(&speller).text);
    return 1;
}

static void add_line(void *buffer, Text line) {
    luaL_addlstring(buffer, line.bytes, line.length);
    luaL_addlstring(buffer, "\n", 1);
}

// core.listing(program): the instructions of a program or a rule set, a line for each.
static int module_listing(lua_State *L) {
    bool is_rule_set =
        lua_getmetatable(L, SLOT_PROGRAM) && lua_rawequal(L, -1, lua_upvalueindex(UPVALUE_RULES_METATABLE));
    const Program *program = check_program(L, is_rule_set ? rules_seal : program_seal);
    luaL_Buffer listing;
    luaL_buffinit(L, &listing);
    listing_write(program, add_line, &listing);
    luaL_pushresult(&listing);
    return 1;
}

static const luaL_Reg functions[] = {
    // clang-format off
    {"audit", program_audit},
    {"book", module_book},
    {"book_program", module_book_program},
    {"check", module_check},
    {"check_books_with", module_check_books_with},
    {"compile", module_compile},
    {"component", module_component},
    {"display", module_display},
    {"eval", module_eval},
    {"expand", module_expand},
    {"format", module_format},
    {"functions", module_functions},
    {"lexicon", module_lexicon},
    {"listing", module_listing},
    {"parse", module_parse},
    {"problem", module_problem},
    {"raise", raise_exception},
    {"real_path", module_real_path},
    {"resume", module_resume},
    {"rules", module_checked_rules},
    {"suggest", module_suggest},
    {"template", module_template},
    {"tokens", module_tokens},
    {"trace", program_trace},
    {NULL, NULL},
    // clang-format on
};

static const luaL_Reg program_methods[] = {
    {"eval", program_eval},     {"test", program_test}, {"text", program_text}, {"inputs", program_inputs},
    {"filter", program_filter}, {"map", program_map},   {"bind", program_bind}, {NULL, NULL},
};

static const luaL_Reg rules_methods[] = {{"first", rules_first}, {"all", rules_all}, {NULL, NULL}};

// While the module opens, each upvalue stands in the stack slot of the same number.
static void push_functions(lua_State *L, const luaL_Reg *list) {
    lua_newtable(L);
    for (int upvalue = 1; upvalue <= UPVALUE_COUNT; upvalue++) lua_pushvalue(L, upvalue);
    luaL_setfuncs(L, list, UPVALUE_COUNT);
}

static void fill_metatable(lua_State *L, int metatable, const char *name, const luaL_Reg *methods) {
    push_functions(L, methods);
    lua_setfield(L, metatable, "__index");
    lua_pushstring(L, name);
    lua_setfield(L, metatable, "__name");
}

static void push_features(lua_State *L) {
    lua_newtable(L);
    set_boolean_field(L, "neon", false);
    set_boolean_field(L, "patterns", false);
#ifdef EXPR_WITH_NEON
    set_boolean_field(L, "neon", true);
    set_string_field(L, "decimals", decimal128_library);
#endif
#ifdef EXPR_WITH_PATTERNS
    set_boolean_field(L, "patterns", true);
#endif
}

__attribute__((visibility("default"))) int luaopen_expr_core(lua_State *L);

int luaopen_expr_core(lua_State *L) {
    luaL_checkversion(L);
    errors_open(L);
    lua_settop(L, 0);
    for (int upvalue = 1; upvalue < UPVALUE_POOL; upvalue++) lua_newtable(L);
    push_pool(L);
    lua_pushliteral(L, "__index");
    fill_metatable(L, UPVALUE_PROGRAM_METATABLE, program_seal, program_methods);
    fill_metatable(L, UPVALUE_RULES_METATABLE, rules_seal, rules_methods);

    push_functions(L, functions);
    tables_open(L);
    lua_getfield(L, UPVALUE_PROGRAM_METATABLE, "__index");
    lua_getfield(L, -1, "eval");
    lua_setfield(L, UPVALUE_PROGRAM_METATABLE, "__call");
    lua_pop(L, 1);
    lua_pushvalue(L, UPVALUE_PROGRAM_METATABLE);
    lua_setfield(L, -2, "program_metatable");
    lua_pushvalue(L, UPVALUE_RULES_METATABLE);
    lua_setfield(L, -2, "rules_metatable");
    push_call_request(L);
    lua_setfield(L, -2, "call_request");
    push_features(L);
    lua_setfield(L, -2, "features");
    push_option_list(L);
    lua_setfield(L, -2, "options");
    lua_pushlightuserdata(L, NULL);
    lua_setfield(L, -2, "null");
    lua_newtable(L);
    for (lua_Integer i = 0; dialects[i]; i++) {
        lua_pushstring(L, dialects[i]->name);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "dialects");
    return 1;
}
