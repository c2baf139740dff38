// The module's functions that take sources.

#include "binding/api/methods.h"
#include "binding/api/programs.h"
#include "binding/api/rule_lists.h"
#include "binding/errors.h"
#include "binding/options.h"
#include "binding/running/export.h"
#include "rules/rule_set.h"

enum {
    // A source that is used once is first tried with no userdata, if giving up would waste no more than this.
    LONGEST_TRIED_SOURCE = 1024,
    MOST_TRIED_STEPS = 10000,
};

// The program keeps the value in slot 1, and the two that follow the options.
static void push_new_program(lua_State *L, Program *program, int options_slot) {
    push_program(L, program, (int[FIRST_KEY]){[KEPT_SOURCE] = 1, options_slot + 1, options_slot + 2});
}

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
    return push_compiled(L, &options, 2);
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
    // The run goes on in the same arena, and so with the same vault.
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
    if (has_table && source.length <= LONGEST_TRIED_SOURCE && try_at_once(L, source, &options)) return 1;

    lua_settop(L, OPTIONS_SLOT + 2);
    if (push_compiled(L, &options, OPTIONS_SLOT) == 2) return 2;
    lua_replace(L, SLOT_PROGRAM);
    lua_settop(L, SLOT_ARGUMENT);
    return program_eval(L);
}

int module_eval(lua_State *L) { return evaluate_as(L, false); }
int module_expand(lua_State *L) { return evaluate_as(L, true); }

// Replaces the list with a table that has each item under its index, and its source under the negative of that.
static void keep_items(lua_State *L, lua_Integer count) {
    lua_newtable(L);
    int kept = lua_gettop(L);
    for (lua_Integer i = 1; i <= count; i++) {
        if (!push_rule(L, i)) luaL_argerror(L, 1, lua_pushfstring(L, "item %d " RULE_WANTED, (int)i));
        lua_rawseti(L, kept, -i);
        lua_rawseti(L, kept, i);
    }
    lua_replace(L, 1);
}

int module_rules(lua_State *L) {
    Options options;
    lua_Integer count = open_rule_list(L, &options);
    keep_items(L, count);
    Workspace workspace;
    Arena scratch = *workspace_open(&workspace, L);
    Chunks chunks = chunks_on_top(L);
    Arena arena = arena_from(&chunks.source);
    RuleSetBuilder builder;
    rule_set_start(&builder, &options, &arena);
    for (lua_Integer i = 1; i <= count; i++) {
        Error error;
        lua_rawgeti(L, 1, -i);
        Text source = to_text(L, -1);
        lua_pop(L, 1);
        if (rule_set_add(&builder, source, scratch, &error)) continue;
        lua_pushnil(L);
        push_error(L, &error, source, &options);
        set_integer_field(L, "rule", (size_t)i);
        return 2;
    }
    push_new_program(L, rule_set_finish(&builder, scratch), 2);
    return 1;
}
