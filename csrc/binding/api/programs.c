#include "binding/api/programs.h"

#include <limits.h>

// Gives each name its place among the user values, while there are any left. Returns how many that makes.
static int assign_keys(Program *program) {
    program->field_key = FIRST_KEY;
    int next = FIRST_KEY + program->field_count;
    for (Input *input = program->inputs; input < program->inputs + program->input_count; input++) {
        if (input->is_bound || next + input_part_count(input) >= SHRT_MAX) continue;
        input->key = (uint16_t)next;
        if (!input_is_tag(input) && !input->is_row_number) input->variable_key = input->key;
        next += input_part_count(input);
    }
    return next - 1;
}

void push_program(lua_State *L, Program *program, const int kept[FIRST_KEY]) {
    size_t size = program_size(program);
    int user_values = assign_keys(program);
    program_copy(program, lua_newuserdatauv(L, size, user_values), size)->seal =
        program->index ? rules_seal : program_seal;
    for (int i = KEPT_SOURCE; i < FIRST_KEY; i++) {
        if (!kept[i]) continue;
        lua_pushvalue(L, kept[i]);
        lua_setiuservalue(L, -2, i);
    }
    for (const Input *input = program->inputs; input < program->inputs + program->input_count; input++) {
        for (int part = 0; input->key && part < input_part_count(input); part++) {
            push_text(L, input_part(input, (NamePart)part));
            lua_setiuservalue(L, -2, input->key + part);
        }
    }
    for (int field = 0; field < program->field_count; field++) {
        push_text(L, program->fields[field].text);
        lua_setiuservalue(L, -2, program->field_key + field);
    }
    lua_pushvalue(L, lua_upvalueindex(program->index ? UPVALUE_RULES_METATABLE : UPVALUE_PROGRAM_METATABLE));
    lua_setmetatable(L, -2);
}
