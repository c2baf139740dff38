// filter and map: one evaluation for each row, with the same machine and the same scratch.
#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/running/callbacks.h"
#include "binding/running/export.h"
#include "binding/running/holding.h"
#include "binding/running/pinning.h"
#include "syntax/dialect.h"
#include <stdlib.h>

// The stage of a batch: what it does next, or does again after a pause.
enum { MEASURING, FETCHING, RUNNING };

// A filter's results start with room for every row, up to this many, which saves growing them step by step.
enum { MOST_PRESIZED = 4096, MOST_HELD_BETWEEN_ROWS = 128 };

static void begin(Evaluation *evaluation, const Program *program, bool filters) {
    lua_State *L = evaluation->chunks.L;
    Machine *machine = &evaluation->machine;
    lua_pushnil(L);
    begin_machine(evaluation, program);
    if (filters) machine_finish_with(machine, program->options.dialect->condition, KIND_BOOLEAN);
    machine->floor = machine->run.scratch;
    evaluation->batch = (Batch){evaluation->env, .results = lua_gettop(L), .stage = MEASURING, .filters = filters};
}

static void begin_filter(Evaluation *evaluation, const Program *program) { begin(evaluation, program, true); }
static void begin_map(Evaluation *evaluation, const Program *program) { begin(evaluation, program, false); }

// Readies the run to read the rows themselves.
static Run *run_for_rows(Evaluation *evaluation) {
    Run *run = &evaluation->machine.run;
    run->span = span_of(0, 0);
    run->steps_left_before_operation = run->steps_left;
    return run;
}

COLD static bool fetch_slowly(Evaluation *evaluation) {
    Run *run = run_for_rows(evaluation);
    lua_State *L = evaluation->chunks.L;
    lua_pushvalue(L, SLOT_ARGUMENT);
    push_whole(L, (int64_t)evaluation->row);
    Reply reply = ask_index(evaluation, true);
    if (reply != REPLY_VALUE) return reply == REPLY_RAISED && fail_raised(evaluation, "a table's __index", false);
    bool is_table = lua_istable(L, -1);
    if (!is_table && !is_object(L, -1)) return run_fail(run, ERROR_TYPE, "row %zu is not a table", evaluation->row);
    Handle row = hold(evaluation);
    if (!is_table) use_object_as_env(evaluation, object_handle(row));
    return true;
}

// Holds the row, and makes it the env. What earlier rows held is let go of only now and then, in one call.
static inline bool fetch(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    machine_restart(&evaluation->machine);
    if (evaluation->held >= MOST_HELD_BETWEEN_ROWS) release_held(evaluation, 0);
    evaluation->env = evaluation->raw_env = evaluation->batch.results + (int)evaluation->held + 1;
    if (UNLIKELY(evaluation->batch.rows < 0)) return fetch_slowly(evaluation);
    if (LIKELY(lua_rawgeti(L, SLOT_ARGUMENT, (lua_Integer)evaluation->row) == LUA_TTABLE)) {
        evaluation->held++;
        return true;
    }
    lua_pop(L, 1);
    return fetch_slowly(evaluation);
}

static bool keep_result(Evaluation *evaluation) {
    Batch *batch = &evaluation->batch;
    if (!batch->filters) {
        if (!push_result(evaluation)) return false;
    } else if (evaluation->machine.result->boolean) {
        lua_pushvalue(evaluation->chunks.L, abs(evaluation->env));
    } else {
        return true;
    }
    lua_rawseti(evaluation->chunks.L, batch->results, ++batch->result_count);
    return true;
}

static int stop(Evaluation *evaluation) {
    Run *run = &evaluation->machine.run;
    if (run->paused) {
        run->paused = false;
        return PAUSED;
    }
    lua_pushnil(evaluation->chunks.L);
    push_fault(evaluation);
    if (evaluation->row) set_integer_field(evaluation->chunks.L, "row", evaluation->row);
    return 2;
}

// A map has a value for each row that is really there; a filter may keep none.
static void make_results(Evaluation *evaluation, size_t row_count) {
    lua_State *L = evaluation->chunks.L;
    uint64_t most = MOST_PRESIZED + (evaluation->batch.filters ? 0 : lua_rawlen(L, SLOT_ARGUMENT));
    lua_createtable(L, (int)count_least(count_least(row_count, most), INT32_MAX), 0);
    lua_replace(L, evaluation->batch.results);
}

static int advance(Evaluation *evaluation) {
    Batch *batch = &evaluation->batch;
    Machine *machine = &evaluation->machine;
    if (batch->stage == MEASURING) {
        Shape shape;
        if (!lua_host.measure(run_for_rows(evaluation), batch->rows, &shape)) return stop(evaluation);
        luaL_argcheck(evaluation->chunks.L, shape.kinds & KIND_ARRAY, SLOT_ARGUMENT,
                      "the rows must be an array of tables");
        make_results(evaluation, shape.length);
        make_holding_room(evaluation, 2 * MOST_HELD_BETWEEN_ROWS);
        batch->row_count = shape.length;
        batch->stage = FETCHING;
        evaluation->row = 1;
    }
    for (; evaluation->row <= batch->row_count; evaluation->row++) {
        if (batch->stage == FETCHING && !fetch(evaluation)) return stop(evaluation);
        batch->stage = RUNNING;
        Outcome outcome = machine_run(machine);
        if (UNLIKELY(outcome != OUTCOME_VALUE || !keep_result(evaluation))) {
            if (outcome == OUTCOME_PAUSE) return PAUSED;
            if (machine->run.fault.signal == SIGNAL_NONE) return stop(evaluation);
            if (machine->run.fault.signal == SIGNAL_END_BATCH) break;
        }
        batch->stage = FETCHING;
        if (machine->run.may_call_back) answers_forget(&pinned_of(evaluation)->answers);
    }
    lua_settop(evaluation->chunks.L, batch->results);
    return 1;
}

static int perform_batch(lua_State *L, const Task *task) {
    bool reads_objects = check_program(L, program_seal)->options.reads_objects;
    luaL_argcheck(L, lua_istable(L, SLOT_ARGUMENT) || (reads_objects && is_object(L, SLOT_ARGUMENT)), SLOT_ARGUMENT,
                  "the rows must be an array of tables");
    return perform_task(L, program_seal, task);
}

int program_filter(lua_State *L) {
    static const Task filtering = {begin_filter, advance};
    return perform_batch(L, &filtering);
}

int program_map(lua_State *L) {
    static const Task mapping = {begin_map, advance};
    return perform_batch(L, &mapping);
}
