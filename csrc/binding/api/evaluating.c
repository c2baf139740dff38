// A program's methods.
#include <stdlib.h>

#include "binding/api/methods.h"
#include "binding/running/host.h"
#include "books/book.h"
#include "codegen/compile.h"
#include "syntax/dialect.h"

// ---- eval, test, text and inputs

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
    machine_finish_with(&evaluation->machine, program->book ? &book_print : program->options.dialect->print,
                        KIND_STRING);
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
    int results = open_slots(L) && !program->starts_resumable ? attempt_eval(L, program) : PAUSED;
    return LIKELY(results != PAUSED) ? results : perform_resumably(L, program, &evaluating);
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
        if (!input->is_bound && !input->is_unreached) names[name_count++] = value_string(input_name(input));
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

// ---- Batch
//
// filter and map: one evaluation for each row, with the same machine and the same scratch.

// The stage of a batch: what it does next, or does again after a pause.
enum { MEASURING, FETCHING, RUNNING };

// The state of filter or map.
typedef struct Batch {
    Handle rows;
    int results; // their slot
    lua_Integer result_count;
    size_t row_count;
    int stage;
    bool filters;
} Batch;

// A filter's results start with room for every row, up to this many, which saves growing them step by step.
enum { MOST_PRESIZED = 4096, MOST_HELD_BETWEEN_ROWS = 128 };

static void begin_batch(Evaluation *evaluation, const Program *program, bool filters) {
    lua_State *L = evaluation->chunks.L;
    Machine *machine = &evaluation->machine;
    lua_pushnil(L);
    begin_machine(evaluation, program);
    if (filters) machine_finish_with(machine, program->options.dialect->condition, KIND_BOOLEAN);
    Batch batch = {evaluation->env, .results = lua_gettop(L), .stage = MEASURING, .filters = filters};
    keep_state(evaluation, &batch, sizeof batch);
    machine->floor = machine->run.scratch;
}

static void begin_filter(Evaluation *evaluation, const Program *program) { begin_batch(evaluation, program, true); }
static void begin_map(Evaluation *evaluation, const Program *program) { begin_batch(evaluation, program, false); }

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
static inline bool fetch(Evaluation *evaluation, const Batch *batch) {
    lua_State *L = evaluation->chunks.L;
    machine_restart(&evaluation->machine);
    if (evaluation->held >= MOST_HELD_BETWEEN_ROWS) release_held(evaluation, 0);
    evaluation->env = evaluation->raw_env = batch->results + (int)evaluation->held + 1;
    if (UNLIKELY(batch->rows < 0)) return fetch_slowly(evaluation);
    if (LIKELY(lua_rawgeti(L, SLOT_ARGUMENT, (lua_Integer)evaluation->row) == LUA_TTABLE)) {
        evaluation->held++;
        return true;
    }
    lua_pop(L, 1);
    return fetch_slowly(evaluation);
}

static bool keep_result(Evaluation *evaluation, Batch *batch) {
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

static int stop_batch(Evaluation *evaluation) {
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
static void make_results(Evaluation *evaluation, const Batch *batch, size_t row_count) {
    lua_State *L = evaluation->chunks.L;
    uint64_t most = MOST_PRESIZED + (batch->filters ? 0 : lua_rawlen(L, SLOT_ARGUMENT));
    lua_createtable(L, (int)count_least(count_least(row_count, most), INT32_MAX), 0);
    lua_replace(L, batch->results);
}

static int advance_batch(Evaluation *evaluation) {
    Batch *batch = evaluation->state;
    Machine *machine = &evaluation->machine;
    if (batch->stage == MEASURING) {
        Shape shape;
        if (!lua_host.measure(run_for_rows(evaluation), batch->rows, &shape)) return stop_batch(evaluation);
        luaL_argcheck(evaluation->chunks.L, shape.kinds & KIND_ARRAY, SLOT_ARGUMENT,
                      "the rows must be an array of tables");
        make_results(evaluation, batch, shape.length);
        make_holding_room(evaluation, 2 * MOST_HELD_BETWEEN_ROWS);
        batch->row_count = shape.length;
        batch->stage = FETCHING;
        evaluation->row = 1;
    }
    for (; evaluation->row <= batch->row_count; evaluation->row++) {
        if (batch->stage == FETCHING && !fetch(evaluation, batch)) return stop_batch(evaluation);
        batch->stage = RUNNING;
        Outcome outcome = machine_run(machine);
        if (UNLIKELY(outcome != OUTCOME_VALUE || !keep_result(evaluation, batch))) {
            if (outcome == OUTCOME_PAUSE) return PAUSED;
            if (machine->run.fault.signal == SIGNAL_NONE) return stop_batch(evaluation);
            if (machine->run.fault.signal == SIGNAL_END_BATCH) break;
        }
        batch->stage = FETCHING;
        if (machine->run.may_call_back) forget_answers(evaluation);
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
    static const Task filtering = {begin_filter, advance_batch};
    return perform_batch(L, &filtering);
}

int program_map(lua_State *L) {
    static const Task mapping = {begin_map, advance_batch};
    return perform_batch(L, &mapping);
}

// ---- Bind
//
// p:bind asks the env for each input that is still open, and compiles the source again with the answers.

const Bindings *read_bindings(Evaluation *evaluation, int index, Arena *arena) {
    lua_State *L = evaluation->chunks.L;
    if (lua_isnil(L, index)) return NULL;
    Bindings bindings = {.size = 0};
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1)) {
        Value raw = value_null();
        if (!is_any_null(evaluation) && !read_scalar(evaluation, lua_type(L, -1), &raw)) raw.kind = KIND_FOREIGN;
        if (raw.kind == KIND_STRING) bindings.size += raw.text.length;
        *name_map_place(&bindings.values, arena, to_text(L, -2)) = arena_copy(arena, &raw, sizeof raw);
    }
    return arena_copy(arena, &bindings, sizeof bindings);
}

// The state of bind.
typedef struct Binding {
    int bound; // the slot of the table of what is bound
    uint32_t next_input;
} Binding;

// The new table starts with all that earlier stages have bound.
static void begin_bind(Evaluation *evaluation, const Program *program) {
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
    begin_machine(evaluation, program);
    keep_state(evaluation, &(Binding){bound, 0}, sizeof(Binding));
}

static bool bind_input(Evaluation *evaluation, int bound, const Input *input) {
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
    lua_rawset(L, bound);
    return true;
}

static int fail_at_first_use(Evaluation *evaluation, uint32_t input) {
    const Program *program = evaluation->machine.now.program;
    const Instruction *load = program->code;
    while (load->op != OP_LOAD || load->b != (Operand)input) load++;
    evaluation->machine.run.fault.error.span = site_span(program_site_at(program, load));
    evaluation->machine.run.fault.entry = program_entry_at(program, load);
    lua_pushnil(evaluation->chunks.L);
    push_fault(evaluation);
    return 2;
}

OUT_OF_LINE static void push_bound_program(Evaluation *evaluation, int bound) {
    lua_State *L = evaluation->chunks.L;
    const Program *program = evaluation->machine.now.program;
    int kept[FIRST_KEY] = {[KEPT_BINDINGS] = bound};
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    for (int i = KEPT_SOURCE; i < KEPT_BINDINGS; i++) {
        push_kept(L, i);
        kept[i] = lua_gettop(L);
    }
    Workspace workspace;
    Arena *arena = workspace_open(&workspace, L);
    const Bindings *bindings = read_bindings(evaluation, kept[KEPT_BINDINGS], arena);
    if (program->book) {
        // The book's code is shared, so nothing is folded; the inputs are only read from elsewhere.
        Program copy = *program;
        copy.inputs = arena_copy(arena, program->inputs, program->input_count * sizeof(Input));
        for (uint32_t i = 0; i < copy.input_count; i++) bindings_mark(bindings, &copy.inputs[i]);
        push_book_program(L, &copy, kept);
        return;
    }
    // Bindings change no type, so a source that has been accepted once is accepted again.
    Error unused;
    push_program(L,
                 compile_program(program->entries->source, SOURCE_WRITTEN, &program->options, bindings, arena, &unused),
                 kept);
}

static int advance_bind(Evaluation *evaluation) {
    Run *run = &evaluation->machine.run;
    const Program *program = evaluation->machine.now.program;
    Binding *binding = evaluation->state;
    for (uint32_t *next = &binding->next_input; *next < program->input_count; ++*next) {
        const Input *input = &program->inputs[*next];
        if (input->is_bound || input->is_unreached || bind_input(evaluation, binding->bound, input)) continue;
        if (!run->paused) return fail_at_first_use(evaluation, *next);
        run->paused = false;
        return PAUSED;
    }
    push_bound_program(evaluation, binding->bound);
    return 1;
}

int program_bind(lua_State *L) {
    static const Task binding = {begin_bind, advance_bind};
    const Program *program = check_program(L, program_seal);
    open_slots(L);
    return perform_resumably(L, program, &binding);
}
