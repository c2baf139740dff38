// Compiles the plan that lua/expr/book makes of a book's text, and gives the book's programs.
//
//     { sources = { { text = "a + 1", type =, template = }, ... },         numbered from 1
//       names = { { name =, parameters = { ... }, source =, list = }, ... },
//       decisions = { { name =, parameters =, source =, policy =, order = { ... }, otherwise =,
//                       rules = { { title =, when = a source }, ... },     or: table =, file =, subjects = { ... }
//                       outputs = { { name =, sources = { [rule, or 0 for otherwise] = a source },
//                                     column =, formulas = { ... } }, ... } }, ... },
//       warns =, locate = function(err, source) ... end }
//
// `locate` places an error in the book's file. While the book is being loaded it may give nil, to drop the problem.
#include "binding/api/methods.h"
#include "binding/api/tables.h"
#include "binding/errors.h"
#include "binding/options.h"
#include "binding/running/callbacks.h"
#include "books/book.h"
#include "operations/escaping.h"

enum { SLOT_PLAN = 1, SLOT_OPTIONS, SLOT_DECLARATIONS, SLOT_LABEL, SLOT_BOOK, SLOT_PROBLEMS, MOST_PROBLEMS = 2000 };

static const char book_seal[] = "expr.book";

// ---- Reading the plan. Each function finds a table on top of the stack, and leaves it there. Text is borrowed.

typedef struct PlanReader {
    lua_State *L;
    Arena *arena;
    uint32_t source_count;
} PlanReader;

static void require(lua_State *L, bool holds, const char *field) {
    if (!holds) luaL_argerror(L, SLOT_PLAN, lua_pushfstring(L, "the plan has a bad '%s'", field));
}

static Text pop_text(lua_State *L) {
    Text text = lua_type(L, -1) == LUA_TSTRING ? to_text(L, -1) : text_of("");
    lua_pop(L, 1);
    return text;
}

static uint32_t pop_number(lua_State *L, uint32_t most, const char *field) {
    lua_Integer number = lua_tointeger(L, -1);
    require(L, number >= 0 && (uint64_t)number <= most, field);
    lua_pop(L, 1);
    return (uint32_t)number;
}

static Text text_field(lua_State *L, const char *field) {
    push_raw_field(L, -1, field);
    return pop_text(L);
}

static bool has_field(lua_State *L, const char *field) {
    push_raw_field(L, -1, field);
    bool has = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return has;
}

static uint32_t source_field(const PlanReader *reader, const char *field) {
    push_raw_field(reader->L, -1, field);
    uint32_t source = pop_number(reader->L, reader->source_count, field);
    require(reader->L, source > 0, field);
    return source;
}

// Pushes a field that is an array or nil, and returns its length.
static uint32_t push_array(lua_State *L, const char *field) {
    return push_raw_field(L, -1, field) == LUA_TTABLE ? (uint32_t)lua_rawlen(L, -1) : 0;
}

static void push_item(lua_State *L, uint32_t position, const char *field) {
    require(L, lua_rawgeti(L, -1, (lua_Integer)position + 1) == LUA_TTABLE, field);
}

static Words words_field(const PlanReader *reader, const char *field) {
    uint32_t count = push_array(reader->L, field);
    Text *items = arena_allocate(reader->arena, count * sizeof *items);
    for (uint32_t i = 0; i < count; i++) {
        lua_rawgeti(reader->L, -1, (lua_Integer)i + 1);
        items[i] = pop_text(reader->L);
    }
    lua_pop(reader->L, 1);
    return (Words){items, count};
}

// Reads `count` numbers of sources, from the one under `first` on, of the array or nil that is on top.
static void read_numbers(const PlanReader *reader, lua_Integer first, uint32_t count, uint32_t *into) {
    for (uint32_t i = 0; i < count; i++) {
        if (lua_istable(reader->L, -1)) {
            lua_rawgeti(reader->L, -1, first + (lua_Integer)i);
        } else {
            lua_pushnil(reader->L);
        }
        into[i] = pop_number(reader->L, reader->source_count, "source");
    }
}

static PlannedOutput read_output(const PlanReader *reader, const PlannedDecision *decision) {
    lua_State *L = reader->L;
    PlannedOutput output = {text_field(L, "name"), .has_formulas = has_field(L, "formulas")};
    push_raw_field(L, -1, "column");
    output.column = pop_number(L, decision->table ? decision->table->output_count : UINT32_MAX, "column");
    uint32_t count = decision->table ? push_array(L, "formulas") : (push_array(L, "sources"), decision->rule_count);
    uint32_t *sources = arena_allocate(reader->arena, (count + 1) * sizeof *sources);
    read_numbers(reader, 1, count, sources);
    lua_pop(L, 1);
    push_array(L, "sources");
    read_numbers(reader, 0, 1, sources + count);
    lua_pop(L, 1);
    output.branches = (Sources){sources, count + 1};
    return output;
}

static void read_rules(const PlanReader *reader, PlannedDecision *decision) {
    lua_State *L = reader->L;
    uint32_t count = push_array(L, decision->table ? "subjects" : "rules");
    uint32_t *tests = arena_allocate(reader->arena, count * sizeof *tests);
    decision->tests = (Sources){tests, count};
    decision->rule_count = decision->table ? table_row_count(decision->table) : count;
    if (decision->table) {
        require(L, count == decision->table->condition_count, "subjects");
        read_numbers(reader, 1, count, tests);
    } else {
        Text *titles = arena_allocate(reader->arena, count * sizeof *titles);
        decision->titles = (Words){titles, count};
        for (uint32_t i = 0; i < count; i++, lua_pop(L, 1)) {
            push_item(L, i, "rules");
            titles[i] = text_field(L, "title");
            tests[i] = source_field(reader, "when");
        }
    }
    lua_pop(L, 1);
}

static PlannedDecision read_decision(const PlanReader *reader) {
    static const char *const policies[] = {"first", "unique", "any", "priority", "all",
                                           "sum",   "min",    "max", "count",    NULL};
    lua_State *L = reader->L;
    PlannedDecision decision = {text_field(L, "name"),
                                words_field(reader, "parameters"),
                                source_field(reader, "source"),
                                .order = words_field(reader, "order"),
                                .has_otherwise = has_field(L, "otherwise"),
                                .file = text_field(L, "file")};
    push_raw_field(L, -1, "policy");
    decision.policy = (Policy)luaL_checkoption(L, lua_gettop(L), policies[0], policies);
    push_raw_field(L, -2, "table");
    decision.table = table_at(L, -1);
    lua_pop(L, 2);
    read_rules(reader, &decision);

    decision.output_count = push_array(L, "outputs");
    PlannedOutput *outputs = arena_allocate(reader->arena, decision.output_count * sizeof *outputs);
    for (uint32_t i = 0; i < decision.output_count; i++, lua_pop(L, 1)) {
        push_item(L, i, "outputs");
        outputs[i] = read_output(reader, &decision);
    }
    lua_pop(L, 1);
    decision.outputs = outputs;
    return decision;
}

// The types that sources must have are read as if each were declared for an input that is named by its own text.
static const Type *read_types(lua_State *L, const Options *options) {
    lua_createtable(L, 0, 1);
    int holder = lua_gettop(L);
    lua_newtable(L);
    lua_pushvalue(L, SLOT_PLAN);
    for (uint32_t i = 0, count = push_array(L, "sources"); i < count; i++, lua_settop(L, holder + 3)) {
        push_item(L, i, "sources");
        if (push_raw_field(L, -1, "type") != LUA_TSTRING) continue;
        lua_pushvalue(L, -1);
        lua_rawset(L, holder + 1);
    }
    lua_settop(L, holder + 1);
    lua_setfield(L, holder, "types");
    const Type *types = read_declarations(L, holder, options->semantics)->inputs;
    lua_rawseti(L, SLOT_BOOK, BOOK_TYPES);
    lua_settop(L, holder - 1);
    return types;
}

static void read_sources(PlanReader *reader, Plan *plan, const Type *types) {
    lua_State *L = reader->L;
    reader->source_count = push_array(L, "sources");
    Source *sources = arena_allocate(reader->arena, (reader->source_count + 1) * sizeof *sources);
    sources[0] = (Source){.text = text_of("")};
    for (uint32_t i = 0; i < reader->source_count; i++, lua_pop(L, 1)) {
        push_item(L, i, "sources");
        Text escape = text_field(L, "template");
        sources[i + 1] = (Source){text_field(L, "text"), type_member(types, text_field(L, "type")), escape.length > 0,
                                  escape.length > 0 ? escape_named(escape) : ESCAPE_NONE};
        plan->length += sources[i + 1].text.length;
    }
    lua_pop(L, 1);
    plan->sources = sources;
}

static void read_plan(lua_State *L, Plan *plan, Arena *arena) {
    PlanReader reader = {L, arena, 0};
    const Type *types = read_types(L, &plan->options);
    lua_pushvalue(L, SLOT_PLAN);
    read_sources(&reader, plan, types);

    plan->name_count = push_array(L, "names");
    PlannedName *names = arena_allocate(arena, plan->name_count * sizeof *names);
    for (uint32_t i = 0; i < plan->name_count; i++, lua_pop(L, 2)) {
        push_item(L, i, "names");
        names[i] = (PlannedName){text_field(L, "name"), words_field(&reader, "parameters"),
                                 source_field(&reader, "source"), NULL};
        push_raw_field(L, -1, "list");
        names[i].list = list_at(L, -1);
    }
    lua_pop(L, 1);
    plan->names = names;

    plan->decision_count = push_array(L, "decisions");
    PlannedDecision *decisions = arena_allocate(arena, plan->decision_count * sizeof *decisions);
    for (uint32_t i = 0; i < plan->decision_count; i++, lua_pop(L, 1)) {
        push_item(L, i, "decisions");
        decisions[i] = read_decision(&reader);
    }
    lua_pop(L, 2);
    plan->decisions = decisions;
}

// ---- Compiling

typedef struct Loading {
    Compilation compilation;
    lua_State *L;
    const Plan *plan;
    int count; // of problems, those that were dropped included
} Loading;

static bool add_problem(Compilation *compilation, uint32_t source, const Problem *problem) {
    Loading *loading = (Loading *)compilation;
    lua_State *L = loading->L;
    // Warnings must not crowd out the errors that come after them.
    if (++loading->count > MOST_PROBLEMS && problem->is_warning) return true;
    Error error;
    error_set(&error, problem->kind, problem->span, "%s", problem->message);
    Position position = position_at_start(loading->plan->sources[source].text);
    push_problem(L, &error, &position, &loading->plan->options, problem->is_warning);
    set_string_field(L, "severity", problem->is_warning ? "warning" : "error");
    lua_pushvalue(L, SLOT_BOOK);
    locate_in_book(L, source);
    lua_rawseti(L, SLOT_PROBLEMS, (lua_Integer)lua_rawlen(L, SLOT_PROBLEMS) + 1);
    return loading->count <= MOST_PROBLEMS;
}

static void keep_in_book(lua_State *L, int slot, int key) {
    lua_pushvalue(L, slot);
    lua_rawseti(L, SLOT_BOOK, key);
}

// The type of each name that was checked, also if the book has an error.
static void push_types(lua_State *L, const Book *book) {
    lua_createtable(L, 0, (int)book->names.count);
    for (uint32_t i = 0; i < book->names.count; i++) {
        const Definition *definition = book->names.entries[i].value;
        if (!definition->type_name) continue;
        push_text(L, book->names.entries[i].name);
        lua_pushstring(L, definition->type_name);
        lua_rawset(L, -3);
    }
}

// core.book(plan, options): the compiled book or nil, its problems, and its names' types.
int module_book(lua_State *L) {
    Options options;
    luaL_checktype(L, SLOT_PLAN, LUA_TTABLE);
    read_options(L, SLOT_OPTIONS, &options);
    luaL_checkstack(L, 2 * LUA_MINSTACK, NULL);
    lua_createtable(L, BOOK_MEMORY, 0);
    lua_newtable(L);
    require(L, push_raw_field(L, SLOT_PLAN, "locate") == LUA_TFUNCTION, "locate");
    lua_rawseti(L, SLOT_BOOK, BOOK_LOCATE);
    keep_in_book(L, SLOT_PLAN, BOOK_PLAN);
    keep_in_book(L, SLOT_DECLARATIONS, BOOK_DECLARATIONS);
    keep_in_book(L, SLOT_LABEL, BOOK_NAME);

    Chunks lasting_chunks = chunks_on_top(L);
    Chunks work_chunks = chunks_on_top(L);
    Arena lasting = arena_from(&lasting_chunks.source);
    Arena work = arena_from(&work_chunks.source);
    Arena trees = arena_split(&work);
    Plan *plan = arena_copy(&lasting, &(Plan){.options = options}, sizeof *plan);
    Book *book = arena_copy(&lasting, &(Book){.plan = plan}, sizeof *book);
    read_plan(L, plan, &lasting);
    push_raw_field(L, SLOT_PLAN, "warns");
    Loading loading = {{&lasting, &work, &trees, add_problem, .wants_warnings = lua_toboolean(L, -1)}, L, plan, 0};
    book_compile(book, &loading.compilation);

    if (book->program) {
        size_t size = program_size(book->program);
        book->program->seal = book_seal;
        book->program = program_copy(book->program, lua_newuserdatauv(L, size, 0), size);
        lua_rawseti(L, SLOT_BOOK, BOOK_PROGRAM);
        keep_in_book(L, lasting_chunks.slot, BOOK_MEMORY);
        lua_pushvalue(L, SLOT_BOOK);
    } else {
        lua_pushnil(L);
    }
    lua_pushvalue(L, SLOT_PROBLEMS);
    push_types(L, book);
    return 3;
}

// ---- A compiled book, as the first argument

static const Book *check_book(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    lua_rawgeti(L, 1, BOOK_PROGRAM);
    const Program *program = lua_touserdata(L, -1);
    luaL_argexpected(L, program && lua_rawlen(L, -1) >= sizeof *program && program->seal == book_seal, 1, book_seal);
    lua_pop(L, 1);
    return program->book;
}

static int order_asked(const void *a, const void *b) {
    return text_compare(((const Asked *)a)->spelling, ((const Asked *)b)->spelling);
}

// core.book_program(book, name), or with an array of names.
int module_book_program(lua_State *L) {
    const Book *book = check_book(L);
    lua_settop(L, 2);
    bool are_gathered = lua_istable(L, 2);
    size_t count = are_gathered ? size_clamp(lua_rawlen(L, 2)) : 1;
    Workspace workspace;
    Arena *arena = workspace_open(&workspace, L);
    Asked *asked = arena_allocate(arena, count * sizeof *asked);
    for (size_t i = 0; i < count; i++) {
        if (are_gathered) lua_rawgeti(L, 2, (lua_Integer)i + 1);
        if (!are_gathered) lua_pushvalue(L, 2);
        asked[i].spelling = pop_text(L);
        const Definition *definition = name_map_get(&book->names, asked[i].spelling);
        luaL_argcheck(L, definition && definition->parameters.count == 0, 2, "no name that can be asked for");
    }
    sort_stably(arena, asked, count, sizeof *asked, order_asked);
    uint32_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        if (distinct == 0 || order_asked(&asked[distinct - 1], &asked[i]) != 0) asked[distinct++] = asked[i];
    }

    Program program = *book->program;
    program.inputs = arena_copy(arena, program.inputs, program.input_count * sizeof(Input));
    book_ask(book, &program, asked, distinct, are_gathered);
    book_mark_inputs(&program, *arena);
    program.starts_resumable = has_large_frame(&program);
    lua_rawgeti(L, 1, BOOK_DECLARATIONS);
    lua_rawgeti(L, 1, BOOK_NAME);
    push_book_program(L, &program, (int[FIRST_KEY]){[KEPT_SOURCE] = 1, lua_gettop(L) - 1, lua_gettop(L)});
    return 1;
}
