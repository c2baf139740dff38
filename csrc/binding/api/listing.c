// The disassembler, for `lua-expr --listing`.
#include "codegen/listing.h"
#include "binding/api/methods.h"

static void add_line(void *buffer, Text line) {
    luaL_addlstring(buffer, line.bytes, line.length);
    luaL_addlstring(buffer, "\n", 1);
}

// core.listing(program): the instructions of a program or a rule set, a line for each.
int module_listing(lua_State *L) {
    bool is_rule_set =
        lua_getmetatable(L, SLOT_PROGRAM) && lua_rawequal(L, -1, lua_upvalueindex(UPVALUE_RULES_METATABLE));
    const Program *program = check_program(L, is_rule_set ? rules_seal : program_seal);
    luaL_Buffer listing;
    luaL_buffinit(L, &listing);
    listing_write(program, add_line, &listing);
    luaL_pushresult(&listing);
    return 1;
}
