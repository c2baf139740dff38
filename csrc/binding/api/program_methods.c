// What a program gives for one env.
#include "base/collections.h"
#include "binding/api/methods.h"
#include "binding/running/export.h"
#include "binding/running/pinning.h"
#include "syntax/dialect.h"

static ALWAYS_INLINE int advance_to_value(Evaluation *evaluation) {
    Outcome outcome = machine_run(&evaluation->machine);
    if (LIKELY(outcome == OUTCOME_VALUE && push_result(evaluation))) return 1;
    if (outcome == OUTCOME_PAUSE) return PAUSED;
    lua_pushnil(evaluation->chunks.L);
    push_fault(evaluation);
    return 2;
}

static int advance_to_truth(Evaluation *evaluation) {
    int results = advance_to_value(evaluation);
    if (results == 2) {
        lua_pushboolean(evaluation->chunks.L, false);
        lua_replace(evaluation->chunks.L, -3);
    }
    return results;
}

static void begin_test(Evaluation *evaluation, const Program *program) {
    begin_machine(evaluation, program);
    machine_finish_with(&evaluation->machine, program->options.dialect->condition, KIND_BOOLEAN);
}

static void begin_text(Evaluation *evaluation, const Program *program) {
    begin_machine(evaluation, program);
    machine_finish_with(&evaluation->machine, program->options.dialect->print, KIND_STRING);
}

static const Task evaluating = {begin_machine, advance_to_value};
static const Task testing = {begin_test, advance_to_truth};
static const Task printing = {begin_text, advance_to_value};

// The hottest path of all has a copy of its own, in which the task's two halves are inlined.
OUT_OF_LINE static int attempt_eval(lua_State *L, const Program *program) {
    return attempt_task(L, program, &evaluating);
}

int program_eval(lua_State *L) {
    const Program *program = check_program(L, program_seal);
    int results = open_slots(L) && !program->called_back ? attempt_eval(L, program) : PAUSED;
    return LIKELY(results != PAUSED) ? results : perform_pinned(L, program, &evaluating);
}

int program_test(lua_State *L) { return perform_task(L, program_seal, &testing); }
int program_text(lua_State *L) { return perform_task(L, program_seal, &printing); }

int program_inputs(lua_State *L) {
    const Program *program = check_program(L, program_seal);
    Chunks chunks = chunks_on_top(L);
    Arena arena = arena_from(&chunks.source);
    Value *names = arena_allocate(&arena, (program->input_count + 1) * sizeof *names);
    uint32_t name_count = 0;
    for (const Input *input = program->inputs; input < program->inputs + program->input_count; input++) {
        if (!input->is_bound) names[name_count++] = value_string(input_name(input));
    }
    sort_stably(&arena, names, name_count, sizeof *names, order_strings);

    lua_newtable(L);
    lua_Integer count = 0;
    for (uint32_t i = 0; i < name_count; i++) {
        if (i > 0 && text_equal(names[i].text, names[i - 1].text)) continue;
        push_text(L, names[i].text);
        lua_rawseti(L, -2, ++count);
    }
    return 1;
}
