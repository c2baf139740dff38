// The evaluation behind `explain`. It gives a flat list of records, one for each subexpression with parents first, from
// which lua/expr/explanation.lua makes the tree.
#include "binding/api/explaining.h"

#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/running/evaluation.h"
#include "binding/running/host.h"
#include "binding/running/reads.h"
#include "books/book.h"
#include "codegen/compile.h"
#include "operations/strings.h"
#include "tables/list.h"

// A value is printed for the drawing only if that takes no more than this; and a container only in a small tree.
enum { MOST_STEPS_SHOWN = 200, MOST_MEMORY_SHOWN = 4096, LARGEST_SMALL_TREE = 5000 };

// The most bytes that a node's record and its table take in Lua.
enum { NODE_SIZE_IN_LUA = 1100 };

// Of the rules that did not hold, only so many have their tests shown.
enum { MOST_MISSES_SHOWN = 200 };

// ---- Compiling again
//
// The program is compiled again, to report each node; so the one that `eval` runs pays nothing.

// What the records are made from.
typedef struct Explaining {
    const Tracing *entries;
    uint64_t node_count;
    // By entry, once it has its records: that of each node; and that under which what it has run as a whole goes.
    uint32_t **numbers;
    uint32_t *wholes;
    bool *are_stale; // it ran for an earlier call of a name with parameters, of which only the last call is shown
    uint32_t count;  // of records
    Position position;
} Explaining;

static const Program *trace_source(const Program *program, const Bindings *bindings, Explaining *explaining,
                                   Arena *arena) {
    Emitter *emitter = arena_allocate(arena, sizeof *emitter);
    emitter_start(emitter, &program->options, arena);
    emitter->bindings = bindings;
    Diagnostics diagnostics = diagnostics_for(&program->options, arena);
    Compiled compiled = compile_tree(emitter, program->entries->source, SOURCE_WRITTEN, &diagnostics);
    if (!compiled.is_accepted) return NULL;
    const Tree *tree = arena_copy(arena, &compiled.tree, sizeof *tree);
    emitter_add_entry(emitter, tree->source);
    generate(emitter, &(Job){tree, compiled.types, PURPOSE_RESULT, .traces = true}, arena);
    *explaining =
        (Explaining){arena_copy(arena, &(Tracing){.tree = tree}, sizeof(Tracing)), .node_count = tree->node_count};
    return emitter_link(emitter);
}

static bool ignore_problem(Compilation *compilation, uint32_t source, const Problem *problem) {
    (void)compilation;
    (void)source;
    return problem->is_warning;
}

static const Program *trace_book(const Program *program, const Bindings *bindings, Explaining *explaining,
                                 Arena *arena) {
    Book *book = arena_copy(arena, &(Book){.plan = program->book->plan}, sizeof *book);
    Asked *asked = arena_copy(arena, program->asked, program->asked_count * sizeof *asked);
    Arena trees = arena_split(arena);
    book_compile(book, &(Compilation){arena, arena, &trees, ignore_problem, false, asked, program->asked_count});
    if (!book->program) return NULL;
    book_ask(book, book->program, asked, program->asked_count, program->start == 0);
    for (uint32_t i = 0; bindings && i < book->program->input_count; i++)
        bindings_mark(bindings, &book->program->inputs[i]);
    *explaining = (Explaining){.entries = book->tracings};
    return book->program;
}

// The machine starts anew, on the new program.
static void compile_to_trace(void *context) {
    Evaluation *evaluation = context;
    const Program *program = evaluation->machine.now.program;
    Arena arena = evaluation->machine.run.scratch;
    Explaining *explaining = evaluation->state = arena_allocate(&arena, sizeof *explaining);
    push_kept(evaluation->chunks.L, KEPT_BINDINGS);
    const Bindings *bindings = read_bindings(evaluation, lua_gettop(evaluation->chunks.L), &arena);
    const Program *traced = (program->book ? trace_book : trace_source)(program, bindings, explaining, &arena);
    if (!traced) return;
    chunks_charge(&evaluation->chunks, explaining->node_count * NODE_SIZE_IN_LUA);
    Machine machine;
    machine_start(&machine, traced, &lua_host, arena);
    trace_start(&machine, explaining->entries);
    evaluation->machine = machine;
}

// What is too large leaves the machine with no trace.
static void begin(Evaluation *evaluation, const Program *program) {
    begin_machine(evaluation, program);
    size_t length = program->book ? size_clamp(program->book->plan->length) : program->entries->source.length;
    chunks_run_capped(&evaluation->chunks, limits_memory_to_examine(&program->options.limits, length), compile_to_trace,
                      evaluation);
    reads_start(evaluation);
}

// ---- Values

bool print_value(Evaluation *evaluation, Value value, uint64_t steps, uint64_t memory, Text *printed) {
    Run *run = &evaluation->machine.run;
    const Run before = *run;
    size_t held = evaluation->held;
    int top = lua_gettop(evaluation->chunks.L);
    run->steps_left = steps;
    run->memory_left = memory;
    run->may_call_back = false;
    run->span = span_of(0, 0);
    Text no_source = text_of("");
    Call call = {run, &book_print, &value, 1, 0, &no_source, {0}};
    bool is_printed = operator_apply(&call);
    *printed = call.result.text;
    evaluation->held = held;
    lua_settop(evaluation->chunks.L, top);
    *run = before;
    return is_printed;
}

Phrase show_value(Evaluation *evaluation, Value value) {
    const Semantics *semantics = evaluation->machine.run.options->semantics;
    Text printed;
    if (value.kind == KIND_STRING) return phrase_quoted(value.text, '"');
    // A dialect may print a Boolean as a digit, which would pass for a number.
    if (value.kind == KIND_BOOLEAN) return phrase_plain(boolean_text(value.boolean, BOOLEANS_IN_CAPITALS));
    if (value.kind == KIND_ABSENT) return (Phrase){"(empty)"};
    if (value.kind == KIND_UNDECIDED) return (Phrase){"(undecided)"};
    if (value.kind == KIND_PREPARED && value.prepared->type == &list_type)
        return phrase_format("(a list of %lu)", (unsigned long)list_size(value.prepared));
    if (value.kind == KIND_PREPARED) return phrase_format("(%s)", value.prepared->type->noun);
    if (value.kind == KIND_NULL) return phrase_format("%s", semantics->null_name);
    if (!(value.kind & KINDS_CONTAINER)) {
        if (print_value(evaluation, value, MOST_STEPS_SHOWN, MOST_MEMORY_SHOWN, &printed)) return phrase_plain(printed);
    } else if (evaluation->machine.now.program->code_count / 3 <= LARGEST_SMALL_TREE) {
        return reads_show(evaluation, value, show_value);
    }
    if (value.kind == KIND_ARRAY) return phrase_format("(an array of %zu)", value.list.count);
    return phrase_format("(%s)", kinds_noun(semantics, value.kind).text);
}

// Values share one budget of memory, parents first: the links of a long chain of strings would need its square.
static void add_value(Evaluation *evaluation, Value value, bool is_secret) {
    lua_State *L = evaluation->chunks.L;
    bool is_whole = ((const Explaining *)evaluation->state)->count == 0;
    is_secret &= value.kind != KIND_UNDECIDED;
    set_string_field(L, "shown", is_secret ? SECRET_MASK : show_value(evaluation, value).text);
    if (is_secret || value.kind == KIND_ABSENT) value = value_string(text_of(is_secret ? SECRET_MASK : ""));
    if (value.kind & (KIND_UNDECIDED | KIND_PREPARED)) return;
    if (value.kind == KIND_STRING && !is_whole && !run_charge_memory(&evaluation->machine.run, value.text.length, 1))
        return;
    if (push_value(evaluation, &value)) lua_setfield(L, -2, "value");
}

// ---- Records. Their table is on top of the stack.

static void open_record(lua_State *L, Span span, uint32_t parent) {
    lua_createtable(L, 0, 8);
    set_integer_field(L, "parent", parent);
    set_integer_field(L, "first", (size_t)span.start + 1);
    set_integer_field(L, "last", span.end);
}

// Returns its number. The whole's value has had the budget that `eval` would give it, and the parts' values get what
// the tree has left of that.
static uint32_t close_record(Evaluation *evaluation) {
    Explaining *explaining = evaluation->state;
    Run *run = &evaluation->machine.run;
    lua_rawseti(evaluation->chunks.L, -2, ++explaining->count);
    if (explaining->count == 1 && run->memory_left > LEAST_TOOL_MEMORY)
        run->memory_left -= count_least(run->memory_left - LEAST_TOOL_MEMORY, evaluation->chunks.size);
    return explaining->count;
}

static void add_fault(Evaluation *evaluation, uint32_t record, const Fault *fault) {
    lua_State *L = evaluation->chunks.L;
    if (!fault) return;
    lua_rawgeti(L, -1, record);
    push_fault_from(evaluation, fault, &((Explaining *)evaluation->state)->position);
    lua_setfield(L, -2, "error");
    lua_pop(L, 1);
}

// A LET's name goes to the first of its nodes that has a record.
static void add_labels(lua_State *L, const Tree *tree, const uint32_t *numbers) {
    for (uint32_t i = 0; i < tree->labels.count; i++) {
        const NameEntry *label = &tree->labels.entries[i];
        const Node *node = label->value;
        while (node && node->is_hidden) node = node->first;
        if (!node) continue;
        lua_rawgeti(L, -1, numbers[node->id]);
        set_text_field(L, "name", label->name);
        lua_pop(L, 1);
    }
}

// A hidden node has no record: its operands and its fault are its parent's.
static void push_tree(Evaluation *evaluation, const Passage *passage, uint32_t parent, bool conceals) {
    lua_State *L = evaluation->chunks.L;
    Explaining *explaining = evaluation->state;
    const Tree *tree = explaining->entries[passage->entry].tree;
    uint32_t *numbers = arena_allocate(&evaluation->machine.run.scratch, tree->node_count * sizeof *numbers);
    explaining->numbers[passage->entry] = numbers;
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        if (walk.is_leaving) continue;
        const Node *node = walk.node;
        const Visit *visit = &passage->visits[node->id];
        numbers[node->id] = node->parent ? numbers[node->parent->id] : parent;
        if (!node->is_hidden) {
            open_record(L, node->span, numbers[node->id]);
            if (!node->parent) set_text_field(L, "whole", tree->source);
            if (!node->parent) set_integer_field(L, "order", passage->order);
            if (node->precedence) set_integer_field(L, "precedence", node->precedence);
            if (node->form == FORM_CHOICE) set_boolean_field(L, "is_choice", true);
            if (!visit->was_entered) set_boolean_field(L, "skipped", true);
            bool is_computed_truth = visit->value.kind == KIND_BOOLEAN && node->form != FORM_INPUT;
            bool is_secret = (node->is_secret || (conceals && !node->known)) && !is_computed_truth;
            if (visit->value.kind != KIND_UNREAD) add_value(evaluation, visit->value, is_secret);
            numbers[node->id] = close_record(evaluation);
        }
        add_fault(evaluation, numbers[node->id], visit->fault);
    }
    add_labels(L, tree, numbers);
}

static Phrase show_choice(const PlannedDecision *decision, const Value *choice) {
    Value rules = rules_taken(choice);
    if (rules.list.count == 0) return (Phrase){"(none)"};
    Phrase first = rule_noun(decision, (uint32_t)rules.list.items->integer);
    return rules.list.count == 1 ? first : phrase_format("%s and %zu more", first.text, rules.list.count - 1);
}

// A line of its own for a rule, a decision, or a name that no node stands for. Returns its number, or 0 for none.
static uint32_t push_heading(Evaluation *evaluation, const Passage *passage, const Origin *origin, uint32_t parent) {
    lua_State *L = evaluation->chunks.L;
    const Definition *definition = origin->definition;
    const PlannedDecision *decision = definition->decision;
    bool is_own = origin->position == definition->code.count;
    bool is_choice = definition->what == DEFINES_CHOICE;
    if (is_choice ? !is_own && decision->table : !is_own || passage->calling_node) return 0;

    Phrase title = !is_choice ? phrase_plain(definition->name.spelling)
                   : is_own   ? phrase_format("[%s %s]", decision->table ? "table" : "decision",
                                              phrase_plain(decision->spelling).text)
                              : phrase_format("[rule %s]", phrase_plain(decision->titles.items[origin->position]).text);
    open_record(L, span_of(0, strlen(title.text)), parent);
    set_string_field(L, "whole", title.text);
    set_integer_field(L, "order", passage->order);
    const Value *value = &passage->whole.value;
    if (value->kind != KIND_UNREAD && is_choice && is_own) {
        set_string_field(L, "shown", show_choice(decision, value).text);
    } else if (value->kind != KIND_UNREAD) {
        add_value(evaluation, *value, definition->name.is_secret);
    }
    return close_record(evaluation);
}

// What an entry did goes under whatever ran it.
static void push_passage(Evaluation *evaluation, const Passage *passage) {
    Explaining *explaining = evaluation->state;
    const Program *program = evaluation->machine.now.program;
    const Origin *origin = &program->book->origins[passage->entry];
    uint32_t caller = passage->caller->entry;
    const uint32_t *numbers = explaining->numbers[caller];
    uint32_t parent =
        passage->calling_node && numbers ? numbers[passage->calling_node->id] : explaining->wholes[caller];
    bool is_stale = passage->order < passage->caller->order || explaining->are_stale[caller];
    explaining->are_stale[passage->entry] = is_stale && origin->definition->parameters.count > 0;
    uint32_t heading = explaining->are_stale[passage->entry] ? 0 : push_heading(evaluation, passage, origin, parent);
    parent = explaining->wholes[passage->entry] = heading ? heading : parent;
    if (explaining->are_stale[passage->entry]) return;

    bool is_miss = heading && origin->definition->what == DEFINES_CHOICE && passage->whole.value.kind == KIND_BOOLEAN &&
                   !passage->whole.value.boolean;
    if (passage->visits && !(is_miss && origin->position >= MOST_MISSES_SHOWN))
        push_tree(evaluation, passage, parent, origin->definition->name.gets_secret);
    add_fault(evaluation, parent, passage->whole.fault);
}

// An entry comes after all those that it runs, so going backwards puts parents first. Several names share one record.
static void push_book(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    Explaining *explaining = evaluation->state;
    const Program *program = evaluation->machine.now.program;
    const Trace *trace = evaluation->machine.trace;
    if (program->start == 0) {
        open_record(L, span_of(0, strlen("(names)")), 0);
        set_string_field(L, "whole", "(names)");
        if (trace->top.whole.value.kind != KIND_UNREAD) set_string_field(L, "shown", "(below)");
        explaining->wholes[0] = close_record(evaluation);
    }
    for (uint32_t entry = program->entry_count - 1; entry > 0; entry--) {
        if (trace->passages[entry]) push_passage(evaluation, trace->passages[entry]);
    }
    add_fault(evaluation, 1, trace->top.whole.fault);
}

static void push_records(Evaluation *evaluation) {
    Explaining *explaining = evaluation->state;
    Machine *machine = &evaluation->machine;
    size_t count = machine->now.program->entry_count;
    explaining->numbers = arena_zeros(&machine->run.scratch, count * sizeof(void *));
    explaining->wholes = arena_zeros(&machine->run.scratch, count * sizeof(uint32_t));
    explaining->are_stale = arena_zeros(&machine->run.scratch, count * sizeof(bool));
    explaining->position = position_at_start(text_of(""));
    lua_newtable(evaluation->chunks.L);
    if (machine->now.program->book) {
        push_book(evaluation);
    } else {
        push_tree(evaluation, &machine->trace->top, 0, false);
    }
}

// One record, for the whole source; and its error again.
COLD static int refuse_as_too_large(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    Run *run = &evaluation->machine.run;
    const Entry *entry = run->fault.entry = activation_entry(&evaluation->machine.now);
    error_set_too_large(&run->fault.error, entry->span, &run->options->limits);
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    push_fault(evaluation);
    int error = lua_gettop(L);
    lua_newtable(L);
    open_record(L, entry->span, 0);
    set_text_field(L, "whole", entry->source);
    lua_pushvalue(L, error);
    lua_setfield(L, -2, "error");
    lua_rawseti(L, -2, 1);
    lua_pushvalue(L, error);
    return 2;
}

// A RETURN gives the result from deep inside; and handing the result to Lua can fail, as it would in `eval`.
static void trace_result(Evaluation *evaluation) {
    Machine *machine = &evaluation->machine;
    Trace *trace = machine->trace;
    bool is_exported = push_result(evaluation);
    Visit *whole = machine->now.program->book ? &trace->top.whole : &trace->top.visits[trace->entries->tree->root->id];
    whole->value = is_exported ? *machine->result : (Value){.kind = KIND_UNREAD};
    if (!is_exported) whole->fault = arena_copy(&machine->run.scratch, &machine->run.fault, sizeof(Fault));
    lua_pop(evaluation->chunks.L, is_exported);
}

static int advance(Evaluation *evaluation) {
    Machine *machine = &evaluation->machine;
    if (!machine->trace) return refuse_as_too_large(evaluation);
    Outcome outcome = machine_run(machine);
    if (outcome == OUTCOME_PAUSE) return PAUSED;
    luaL_checkstack(evaluation->chunks.L, 2 * LUA_MINSTACK, NULL);
    if (outcome == OUTCOME_VALUE) trace_result(evaluation);
    run_refill(&machine->run);
    push_records(evaluation);
    return 1;
}

int program_trace(lua_State *L) {
    static const Task tracing = {begin, advance};
    const Program *program = check_program(L, program_seal);
    open_slots(L);
    return perform_resumably(L, program, &tracing);
}
