// The evaluation behind explain. It gives a flat list of records, one for each subexpression with parents first, from
// which lua/expr/explanation.lua makes the tree.
#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/running/evaluation.h"
#include "binding/running/host.h"
#include "binding/running/reads.h"
#include "codegen/compile.h"
#include "operations/strings.h"
#include "vm/trace.h"

// A value is printed for the drawing only if that takes no more than this; and a container only in a small tree.
enum { MOST_STEPS_SHOWN = 200, MOST_MEMORY_SHOWN = 4096, LARGEST_SMALL_TREE = 5000 };

// The most bytes that a node's record and its table take in Lua.
enum { NODE_SIZE_IN_LUA = 1100 };

// The program is compiled again, to report each node; so the one that `eval` runs pays nothing. The machine then
// starts anew, on that one.
static void compile_to_trace(void *context) {
    Evaluation *evaluation = context;
    const Program *program = evaluation->machine.now.program;
    Arena arena = evaluation->machine.run.scratch;
    Emitter *emitter = arena_allocate(&arena, sizeof *emitter);
    emitter_start(emitter, &program->options, &arena);
    push_kept(evaluation->chunks.L, KEPT_BINDINGS);
    emitter->bindings = read_bindings(evaluation, lua_gettop(evaluation->chunks.L), &arena);
    Diagnostics diagnostics = diagnostics_for(&program->options, &arena);
    Compiled compiled = compile_tree(emitter, program->entries->source, SOURCE_WRITTEN, &diagnostics);
    if (!compiled.is_accepted) return;
    chunks_charge(&evaluation->chunks, (uint64_t)compiled.tree.node_count * NODE_SIZE_IN_LUA);
    generate(emitter, &compiled.tree, compiled.types, PURPOSE_TRACE, NULL, &arena);
    evaluation->state = arena_copy(&arena, &compiled, sizeof compiled);
    Trace *trace = trace_new(&compiled.tree, &arena);
    Machine machine;
    machine_start(&machine, emitter_link(emitter), &lua_host, arena);
    machine.trace = trace;
    evaluation->machine = machine;
}

// A source that is too large leaves the machine with no trace.
static void begin(Evaluation *evaluation, const Program *program) {
    begin_machine(evaluation, program);
    uint64_t most = limits_memory_to_examine(&program->options.limits, program->entries->source.length);
    chunks_run_capped(&evaluation->chunks, most, compile_to_trace, evaluation);
    reads_start(evaluation);
}

static const Tree *tree_of(const Evaluation *evaluation) { return &((const Compiled *)evaluation->state)->tree; }

// Prints a value on a small budget of its own, and with no callback.
static bool print_briefly(Evaluation *evaluation, Value value, Phrase *printed) {
    Run *run = &evaluation->machine.run;
    const Run before = *run;
    size_t held = evaluation->held;
    int top = lua_gettop(evaluation->chunks.L);
    run->steps_left = MOST_STEPS_SHOWN;
    run->memory_left = MOST_MEMORY_SHOWN;
    run->may_call_back = false;
    Call call = {run, run->options->dialect->print, &value, 1, 0, &tree_of(evaluation)->source, {0}};
    bool is_printed = operator_apply(&call);
    if (is_printed) *printed = phrase_plain(call.result.text);
    evaluation->held = held;
    lua_settop(evaluation->chunks.L, top);
    *run = before;
    return is_printed;
}

static Phrase show(Evaluation *evaluation, Value value) {
    const Semantics *semantics = evaluation->machine.run.options->semantics;
    Phrase printed;
    if (value.kind == KIND_STRING) return phrase_quoted(value.text, '"');
    // A dialect may print a Boolean as a digit, which would pass for a number.
    if (value.kind == KIND_BOOLEAN) return phrase_plain(boolean_text(value.boolean, BOOLEANS_IN_CAPITALS));
    if (value.kind == KIND_ABSENT) return (Phrase){"(empty)"};
    if (value.kind == KIND_NULL) return phrase_format("%s", semantics->null_name);
    if (!(value.kind & KINDS_CONTAINER)) {
        if (print_briefly(evaluation, value, &printed)) return printed;
    } else if (tree_of(evaluation)->node_count <= LARGEST_SMALL_TREE) {
        return reads_show(evaluation, value, show);
    }
    if (value.kind == KIND_ARRAY) return phrase_format("(an array of %zu)", value.list.count);
    return phrase_format("(%s)", kinds_noun(semantics, value.kind).text);
}

// Values share one budget of memory, parents first: the links of a long chain of strings would need its square.
static void add_value(Evaluation *evaluation, const Node *node, Value value) {
    lua_State *L = evaluation->chunks.L;
    bool is_secret = node->is_secret && (value.kind != KIND_BOOLEAN || node->form == FORM_INPUT);
    set_string_field(L, "shown", is_secret ? SECRET_MASK : show(evaluation, value).text);
    if (is_secret || value.kind == KIND_ABSENT) value = value_string(text_of(is_secret ? SECRET_MASK : ""));
    if (value.kind == KIND_STRING && node->parent && !run_charge_memory(&evaluation->machine.run, value.text.length, 1))
        return;
    if (push_value(evaluation, &value)) lua_setfield(L, -2, "value");
}

static void push_record(Evaluation *evaluation, const Node *node, const Visit *visit, uint32_t parent) {
    lua_State *L = evaluation->chunks.L;
    lua_createtable(L, 0, 8);
    set_integer_field(L, "parent", parent);
    set_integer_field(L, "first", (size_t)node->span.start + 1);
    set_integer_field(L, "last", node->span.end);
    if (node->precedence) set_integer_field(L, "precedence", node->precedence);
    if (node->form == FORM_CHOICE) set_boolean_field(L, "is_choice", true);
    if (!visit->was_entered) set_boolean_field(L, "skipped", true);
    if (visit->value.kind != KIND_UNREAD) add_value(evaluation, node, visit->value);
}

// The whole's value has the budget that `eval` would give it. The parts' values get what the tree has left of that.
static void leave_memory_for_parts(Evaluation *evaluation) {
    Run *run = &evaluation->machine.run;
    if (run->memory_left > LEAST_TOOL_MEMORY)
        run->memory_left -= count_least(run->memory_left - LEAST_TOOL_MEMORY, evaluation->chunks.size);
}

// A hidden node has no record: its operands and its fault are its parent's.
static void push_records(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    const Tree *tree = tree_of(evaluation);
    uint32_t *numbers = arena_allocate(&evaluation->machine.run.scratch, tree->node_count * sizeof *numbers);
    uint32_t count = 0;
    Position position = position_at_start(tree->source);
    lua_newtable(L);
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        if (walk.is_leaving) continue;
        const Node *node = walk.node;
        const Visit *visit = &evaluation->machine.trace->visits[node->id];
        numbers[node->id] = node->parent ? numbers[node->parent->id] : 0;
        if (!node->is_hidden) {
            push_record(evaluation, node, visit, numbers[node->id]);
            lua_rawseti(L, -2, numbers[node->id] = ++count);
            if (count == 1) leave_memory_for_parts(evaluation);
        }
        if (visit->fault) {
            lua_rawgeti(L, -1, numbers[node->id]);
            push_fault_from(evaluation, visit->fault, &position);
            lua_setfield(L, -2, "error");
            lua_pop(L, 1);
        }
    }
}

// One record, for the whole source; the source; and the error again.
COLD static int refuse_as_too_large(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    const Program *program = evaluation->machine.now.program;
    Error error;
    error_set_too_large(&error, program->entries->span, &program->options.limits);
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    push_error(L, &error, program->entries->source, &program->options);
    int pushed_error = lua_gettop(L);
    lua_newtable(L);
    push_record(evaluation, &(Node){.span = error.span}, &(Visit){.was_entered = true}, 0);
    lua_pushvalue(L, pushed_error);
    lua_setfield(L, -2, "error");
    lua_rawseti(L, -2, 1);
    push_kept(L, KEPT_SOURCE);
    lua_pushvalue(L, pushed_error);
    return 3;
}

static int advance(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    Machine *machine = &evaluation->machine;
    if (!machine->trace) return refuse_as_too_large(evaluation);
    Outcome outcome = machine_run(machine);
    if (outcome == OUTCOME_PAUSE) return PAUSED;
    luaL_checkstack(L, 2 * LUA_MINSTACK, NULL);
    Node *root = tree_of(evaluation)->root;
    if (outcome == OUTCOME_VALUE) {
        // A RETURN gives the result from deep inside; and handing the result to Lua can fail, as it would in `eval`.
        bool is_exported = push_result(evaluation);
        trace_enter(machine->trace, root);
        if (!is_exported) trace_fault(machine->trace, &machine->run);
        trace_leave(machine->trace, root, is_exported ? *machine->result : (Value){.kind = KIND_UNREAD});
        lua_pop(L, is_exported);
    }
    run_refill(&machine->run);
    push_records(evaluation);
    push_kept(L, KEPT_SOURCE);
    return 2;
}

int program_trace(lua_State *L) {
    static const Task tracing = {begin, advance};
    const Program *program = check_program(L, program_seal);
    open_slots(L);
    return perform_resumably(L, program, &tracing);
}
