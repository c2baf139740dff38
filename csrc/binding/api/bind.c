// p:bind asks the env for each input that is still open, and compiles the source again with the answers.
#include "binding/api/bind.h"

#include "binding/api/methods.h"
#include "binding/api/programs.h"
#include "binding/running/holding.h"
#include "binding/running/pinning.h"
#include "binding/running/reading.h"
#include "codegen/compile.h"

const Bindings *read_bindings(Evaluation *evaluation, int index, Arena *arena) {
    lua_State *L = evaluation->chunks.L;
    if (lua_isnil(L, index)) return NULL;
    Bindings bindings = {.size = 0};
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
        Value raw = value_null();
        if (!is_null(L, -1) && !read_scalar(evaluation, lua_type(L, -1), &raw)) raw.kind = KIND_FOREIGN;
        if (raw.kind == KIND_STRING) bindings.size += raw.text.length;
        *name_map_place(&bindings.values, arena, to_text(L, -2)) = arena_copy(arena, &raw, sizeof raw);
    }
    return arena_copy(arena, &bindings, sizeof bindings);
}

// The new table starts with all that earlier stages have bound.
static void begin(Evaluation *evaluation, const Program *program) {
    lua_State *L = evaluation->chunks.L;
    lua_newtable(L);
    int bound = lua_gettop(L);
    if (push_kept(L, KEPT_BINDINGS) == LUA_TTABLE) {
        for (lua_pushnil(L); lua_next(L, -2); lua_rawset(L, bound)) {
            lua_pushvalue(L, -2);
            lua_insert(L, -2);
        }
    }
    lua_settop(L, bound);
    evaluation->binding = (Binding){bound, 0};
    begin_machine(evaluation, program);
}

static bool bind_input(Evaluation *evaluation, const Input *input) {
    lua_State *L = evaluation->chunks.L;
    Searched searched;
    if (!push_input(evaluation, input, &searched)) return false;
    Text name = input_name(input);
    // A later stage that lacks this component must still say that it is the name that has no value.
    if (lua_isnil(L, -1) && input_is_tag(input) && !searched.lacks_component) {
        name.length = input->component_length + TAG_SEPARATOR_LENGTH;
        lua_pop(L, 1);
        lua_pushboolean(L, true);
    }
    push_text(L, name);
    lua_insert(L, -2);
    lua_rawset(L, evaluation->binding.bound);
    return true;
}

static int fail_at_first_use(Evaluation *evaluation, uint32_t input) {
    const Program *program = evaluation->machine.now.program;
    const Instruction *load = program->code;
    while (load->op != OP_LOAD || load->b != (Operand)input) load++;
    evaluation->machine.run.fault.error.span = site_span(&program->sites[load - program->code]);
    lua_pushnil(evaluation->chunks.L);
    push_fault(evaluation);
    return 2;
}

OUT_OF_LINE static void push_bound_program(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    const Program *program = evaluation->machine.now.program;
    int kept[FIRST_KEY] = {[KEPT_BINDINGS] = evaluation->binding.bound};
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    for (int i = KEPT_SOURCE; i < KEPT_BINDINGS; i++) {
        push_kept(L, i);
        kept[i] = lua_gettop(L);
    }
    Workspace workspace;
    Arena *arena = workspace_open(&workspace, L);
    const Bindings *bindings = read_bindings(evaluation, kept[KEPT_BINDINGS], arena);
    // Bindings change no type, so a source that has been accepted once is accepted again.
    Error unused;
    push_program(L,
                 compile_program(program->entries->source, SOURCE_WRITTEN, &program->options, bindings, arena, &unused),
                 kept);
}

static int advance(Evaluation *evaluation) {
    Run *run = &evaluation->machine.run;
    const Program *program = evaluation->machine.now.program;
    for (uint32_t *next = &evaluation->binding.next_input; *next < program->input_count; ++*next) {
        if (program->inputs[*next].is_bound || bind_input(evaluation, &program->inputs[*next])) continue;
        if (!run->paused) return fail_at_first_use(evaluation, *next);
        run->paused = false;
        return PAUSED;
    }
    push_bound_program(evaluation);
    return 1;
}

int program_bind(lua_State *L) {
    static const Task binding = {begin, advance};
    const Program *program = check_program(L, program_seal);
    open_slots(L);
    return perform_pinned(L, program, &binding);
}
