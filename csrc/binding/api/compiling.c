// The module's functions that take sources.

#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/options.h"
#include "binding/running/evaluation.h"
#include "binding/running/host.h"
#include "codegen/compile.h"

enum {
    // A source that is used once is first tried with no userdata, if giving up would waste no more than this.
    LONGEST_TRIED_SOURCE = 1024,
    MOST_TRIED_STEPS = 10000,
};

// Pushes a program, or nil and an error, and returns how many values that is.
OUT_OF_LINE static int push_compiled(lua_State *L, const Options *options, int options_slot) {
    Workspace workspace;
    Error error;
    Text source = to_text(L, 1);
    Program *program = compile_program(source, SOURCE_WRITTEN, options, NULL, workspace_open(&workspace, L), &error);
    if (program) {
        push_new_program(L, program, options_slot);
        return 1;
    }
    lua_pushnil(L);
    push_error(L, &error, source, options);
    return 2;
}

static int compile_as(lua_State *L, bool is_template) {
    Options options;
    check_source(L);
    read_options(L, 2, &options);
    options.is_template |= is_template;
    return refuse_strictly(L, &options) ? 2 : push_compiled(L, &options, 2);
}

int module_compile(lua_State *L) { return compile_as(L, false); }
int module_template(lua_State *L) { return compile_as(L, true); }

// Compiles and runs on the C stack, and pushes the value. False for anything else: a fault, a callback or a long run.
OUT_OF_LINE static bool try_at_once(lua_State *L, Text source, const Options *options) {
    Workspace workspace;
    Error error;
    const Program *program =
        compile_program(source, SOURCE_WRITTEN, options, NULL, workspace_open(&workspace, L), &error);
    if (!program) return false;
    Evaluation evaluation;
    evaluation_start(&evaluation, program);
    // The run goes on in the same arena, and so with the same store.
    evaluation.chunks = workspace.chunks;
    workspace.arena.source = &evaluation.chunks.source;
    machine_start(&evaluation.machine, program, &lua_host, workspace.arena);
    evaluation.machine.run.steps_left = count_least(options->limits.steps, MOST_TRIED_STEPS);
    return machine_run(&evaluation.machine) == OUTCOME_VALUE && push_result(&evaluation);
}

static int evaluate_as(lua_State *L, bool is_template) {
    enum { OPTIONS_SLOT = 3 };
    Options options;
    Text source = check_source(L);
    read_options(L, OPTIONS_SLOT, &options);
    options.is_template |= is_template;
    bool has_table = lua_istable(L, SLOT_ARGUMENT) || !check_other_env(L);
    if (refuse_strictly(L, &options)) return 2;
    if (has_table && source.length <= LONGEST_TRIED_SOURCE && try_at_once(L, source, &options)) return 1;

    lua_settop(L, OPTIONS_SLOT + 2);
    if (push_compiled(L, &options, OPTIONS_SLOT) == 2) return 2;
    lua_replace(L, SLOT_PROGRAM);
    lua_settop(L, SLOT_ARGUMENT);
    return program_eval(L);
}

int module_eval(lua_State *L) { return evaluate_as(L, false); }
int module_expand(lua_State *L) { return evaluate_as(L, true); }
