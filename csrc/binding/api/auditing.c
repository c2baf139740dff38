// The evaluation behind a book's `trace`, its tests and a replay: what was read, what each name came to, and which
// rules were taken. Unlike `explain`, it runs the book's own program.
#include "binding/api/explaining.h"
#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/running/host.h"
#include "binding/running/reads.h"
#include "books/book.h"

static void begin_audit(Evaluation *evaluation, const Program *program) {
    begin_machine(evaluation, program);
    trace_start(&evaluation->machine, program->book->tracings);
    reads_start(evaluation);
}

// Whether printing it would show nothing of a host's table, and take no more than `items_left`.
static bool is_printable(const Value *value, uint32_t depth, uint64_t *items_left) {
    if (depth > DEFAULT_DEPTH_LIMIT || *items_left == 0) return false;
    --*items_left;
    for (size_t i = 0; i < value_item_count(value); i++) {
        if (!is_printable(&value->list.items[i], depth + 1, items_left)) return false;
    }
    return !(value->kind & (KIND_TABLE | KIND_ABSENT | KIND_PREPARED));
}

// Pushes a value's whole text, as far as the run's budgets go; of a host's table, only what was read.
static void push_printed(Evaluation *evaluation, Value value) {
    Run *run = &evaluation->machine.run;
    Text text = value.text;
    bool is_printed =
        value.kind == KIND_STRING || (value.kind != KIND_NULL && is_printable(&value, 0, &run->steps_left) &&
                                      print_value(evaluation, value, run->steps_left, run->memory_left, &text));
    if (is_printed && text.length <= run->memory_left) {
        run->memory_left -= text.length;
        push_text(evaluation->chunks.L, text);
    } else {
        lua_pushstring(evaluation->chunks.L, value.kind == KIND_ABSENT ? "" : show_value(evaluation, value).text);
    }
}

static void set_printed_field(Evaluation *evaluation, const char *field, Value value, bool is_secret) {
    if (is_secret) lua_pushliteral(evaluation->chunks.L, SECRET_MASK);
    if (!is_secret) push_printed(evaluation, value);
    lua_setfield(evaluation->chunks.L, -2, field);
}

static void push_inputs(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    const Activation *now = &evaluation->machine.now;
    lua_newtable(L);
    for (uint32_t i = 0; i < now->program->input_count; i++) {
        const Input *input = &now->program->inputs[i];
        const Value *value = activation_value(now, input_operand(i));
        if (!memo_is_known(value)) continue;
        if (value->kind == KIND_TABLE) {
            reads_list(evaluation, lua_gettop(L), input_name(input), *value, push_printed);
            continue;
        }
        push_text(L, input_name(input));
        push_printed(evaluation, input->is_secret ? value_string(text_of(SECRET_MASK)) : *value);
        lua_rawset(L, -3);
    }
}

// From 1, and 0 for [otherwise].
static lua_Integer rule_number(const PlannedDecision *decision, const Value *rule) {
    return rule->integer == decision->rule_count ? 0 : (lua_Integer)rule->integer + 1;
}

static void push_step(Evaluation *evaluation, const Passage *passage, const Definition *definition) {
    lua_State *L = evaluation->chunks.L;
    const Value *value = &passage->whole.value;
    lua_createtable(L, 0, 5);
    set_text_field(L, "name", definition->name.spelling);
    set_integer_field(L, "source", definition->source);
    bool is_secret = definition->name.is_secret || (definition->name.gets_secret && value->kind != KIND_BOOLEAN);
    if (value->kind != KIND_UNDECIDED) set_printed_field(evaluation, "text", *value, is_secret);
    if (!definition->choice) return;
    const Plan *plan = evaluation->machine.now.program->book->plan;
    set_integer_field(L, "decision", (size_t)(definition->decision - plan->decisions) + 1);
    Value rules = rules_taken(&evaluation->machine.trace->passages[definition->choice->name.entry]->whole.value);
    lua_createtable(L, (int)rules.list.count, 0);
    for (size_t i = 0; i < rules.list.count; i++) {
        lua_pushinteger(L, rule_number(definition->decision, &rules.list.items[i]));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_setfield(L, -2, "rules");
}

static void push_steps(Evaluation *evaluation) {
    const Origin *origins = evaluation->machine.now.program->book->origins;
    lua_Integer count = 0;
    lua_newtable(evaluation->chunks.L);
    for (const Passage *passage = evaluation->machine.trace->top.next_finished; passage;
         passage = passage->next_finished) {
        const Definition *definition = origins[passage->entry].definition;
        if (definition->name.spelling.length == 0) continue;
        push_step(evaluation, passage, definition);
        lua_rawseti(evaluation->chunks.L, -2, ++count);
    }
}

// How often each rule was taken: { [decision] = { [rule] = count } }.
static void push_takings(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    const Trace *trace = evaluation->machine.trace;
    const Book *book = evaluation->machine.now.program->book;
    lua_newtable(L);
    for (uint32_t i = 0; i < trace->taking_count; i++, lua_pop(L, 1)) {
        const PlannedDecision *decision = book->origins[trace->takings[i].entry].definition->decision;
        lua_Integer number = decision - book->plan->decisions + 1;
        if (lua_rawgeti(L, -1, number) == LUA_TNIL) {
            lua_pop(L, 1);
            lua_newtable(L);
            lua_pushvalue(L, -1);
            lua_rawseti(L, -3, number);
        }
        Value rules = rules_taken(&trace->takings[i].rules);
        for (size_t k = 0; k < rules.list.count; k++) {
            lua_rawgeti(L, -1, rule_number(decision, &rules.list.items[k]));
            lua_pushinteger(L, lua_tointeger(L, -1) + 1);
            lua_rawseti(L, -3, rule_number(decision, &rules.list.items[k]));
            lua_pop(L, 1);
        }
    }
}

static bool result_is_secret(Machine *machine) {
    const Program *program = machine->now.program;
    for (uint32_t i = 0; i < program->asked_count; i++) {
        if (program_entry_at(program, program->code + program->asked[i].need)->is_secret) return true;
    }
    return false;
}

static int advance_audit(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    Machine *machine = &evaluation->machine;
    Outcome outcome = machine_run(machine);
    if (outcome == OUTCOME_PAUSE) return PAUSED;
    luaL_checkstack(L, 2 * LUA_MINSTACK, NULL);
    lua_createtable(L, 0, 5);
    if (outcome == OUTCOME_VALUE) {
        if (push_result(evaluation)) lua_setfield(L, -2, "value");
        run_refill(&machine->run);
        set_printed_field(evaluation, "text", *machine->result, result_is_secret(machine));
    } else {
        push_fault(evaluation);
        lua_setfield(L, -2, "error");
    }
    run_refill(&machine->run);
    push_inputs(evaluation);
    lua_setfield(L, -2, "inputs");
    push_steps(evaluation);
    lua_setfield(L, -2, "steps");
    push_takings(evaluation);
    lua_setfield(L, -2, "taken");
    return 1;
}

// core.audit(program, env): { value, text } or { error }, with `inputs`, `steps` and `taken`.
int program_audit(lua_State *L) {
    static const Task auditing = {begin_audit, advance_audit};
    const Program *program = check_program(L, program_seal);
    luaL_argcheck(L, program->book, SLOT_PROGRAM, "not a program of a book");
    open_slots(L);
    return perform_resumably(L, program, &auditing);
}
