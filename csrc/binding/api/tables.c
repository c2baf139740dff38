#include "binding/api/tables.h"

#include "binding/errors.h"
#include "binding/options.h"
#include "notation/date.h"
#include "operations/numbers.h"
#include "tables/encoding.h"
#include "tables/review.h"

enum {
    // Keys are placed by 32-bit offsets, and folding can make a text three times as long.
    LONGEST_TEXT = 256 << 20,
    WIDEST_ROW = 16384, // as in the widest spreadsheets
    MOST_PROBLEMS = 10000,
    LEAST_REVIEW_STEPS = 100000,
};

// ---- Shared by tables and lists

static const Prepared *prepared_at(lua_State *L, int index, const PreparedType *type) {
    bool is_large_enough = lua_type(L, index) == LUA_TUSERDATA && lua_rawlen(L, index) >= sizeof(Prepared);
    const Prepared *prepared = is_large_enough ? lua_touserdata(L, index) : NULL;
    return prepared && prepared->type == type ? prepared : NULL;
}

const Table *table_at(lua_State *L, int index) { return (const Table *)prepared_at(L, index, &table_type); }
const Prepared *list_at(lua_State *L, int index) { return prepared_at(L, index, &list_type); }

// The memory of one load. Each part has a slot on the stack, and only `home` outlives the call.
typedef struct Site {
    Options options;
    uint64_t steps; // the host's own limit
    Run run;
    Chunks chunks[3];
    Arena home;
    Arena work;
} Site;

static void site_open(Site *site, lua_State *L, int options_argument) {
    luaL_checkstack(L, 2 * LUA_MINSTACK, NULL);
    read_options(L, options_argument, &site->options);
    for (size_t i = 0; i < COUNT_OF(site->chunks); i++) site->chunks[i] = chunks_on_top(L);
    site->home = arena_from(&site->chunks[0].source);
    site->work = arena_from(&site->chunks[1].source);
    site->run = (Run){&site->options, .scratch = arena_from(&site->chunks[2].source)};
    // Each cell starts the scratch again from here, which is then within a chunk.
    arena_allocate(&site->run.scratch, 1);
    site->steps = site->options.limits.steps;
    // The host's limits are for evaluations, and may be too low for one long cell.
    site->options.limits.steps = count_greatest(site->options.limits.steps, DEFAULT_STEP_LIMIT);
    site->options.limits.memory = count_greatest(site->options.limits.memory, DEFAULT_MEMORY_LIMIT);
    run_refill(&site->run);
}

// Pushes a copy of a table or a list, which keeps the site's home alive.
static void push_prepared(lua_State *L, Site *site, const Prepared *prepared) {
    int store = chunks_store(&site->chunks[0]);
    memcpy(lua_newuserdatauv(L, prepared->size, 1), prepared, prepared->size);
    lua_pushvalue(L, store);
    lua_setiuservalue(L, -2, 1);
}

// Adds the table on top to the array at `array`.
static void append_to(lua_State *L, int array) { lua_rawseti(L, array, (lua_Integer)lua_rawlen(L, array) + 1); }

static void push_complaint(lua_State *L, const Error *error, bool is_warning) {
    lua_newtable(L);
    set_string_field(L, "kind", error_kind_name(error->kind));
    set_string_field(L, "message", error->message);
    set_boolean_field(L, "is_warning", is_warning);
}

// ---- Files

// core.decode(bytes [, may_be_western]): the text and its encoding; or nil and why. If that is about one line,
// it follows, and then the text up to the fault.
static int module_decode(lua_State *L) {
    Text bytes = check_source(L);
    bool may_be_western = lua_toboolean(L, 2);
    Workspace workspace;
    Decoded decoded = file_decode(workspace_open(&workspace, L), bytes, may_be_western);
    if (decoded.refusal) {
        lua_pushnil(L);
        lua_pushstring(L, decoded.refusal);
        if (decoded.line == 0) return 2;
        push_whole(L, decoded.line);
        push_text(L, decoded.text);
        return 4;
    }
    if (decoded.text.bytes == bytes.bytes) {
        lua_pushvalue(L, 1);
    } else {
        push_text(L, decoded.text);
    }
    lua_pushstring(L, decoded.encoding);
    return 2;
}

// Of the arguments text, offset and separator.
static CsvReader check_csv(lua_State *L) {
    Text text = check_source(L);
    size_t offset = size_least(size_of_count(luaL_checkinteger(L, 2) - 1), text.length);
    return (CsvReader){text, *luaL_checkstring(L, 3), offset, 0};
}

// core.csv_row(text, offset, separator): the row's cells, or why it has none; where the next row starts; how many lines
// on that is; and whether more text could have closed a quote.
static int module_csv_row(lua_State *L) {
    CsvReader csv = check_csv(L);
    Workspace workspace;
    Arena *arena = workspace_open(&workspace, L);
    lua_newtable(L);
    CsvStep step = CSV_CELL;
    int count = 0;
    for (CsvCell cell; step == CSV_CELL && (step = csv_next(&csv, &cell)) <= CSV_LAST_CELL;) {
        if (count > WIDEST_ROW || ++count > WIDEST_ROW) continue;
        push_text(L, csv_text(arena, &cell));
        lua_rawseti(L, -2, count);
    }
    if (count > WIDEST_ROW) lua_pushfstring(L, "the row has more than %d cells", WIDEST_ROW);
    if (step > CSV_LAST_CELL) lua_pushstring(L, csv_complaint(step));
    push_whole(L, (int64_t)csv.offset + 1);
    push_whole(L, csv.line);
    lua_pushboolean(L, step == CSV_UNCLOSED_QUOTE);
    return 4;
}

// core.csv_cell(text, offset, separator, position): where that cell of the row starts and ends, with its quotes. If the
// row has no such cell, it is the last.
static int module_csv_cell(lua_State *L) {
    CsvReader csv = check_csv(L);
    CsvCell cell;
    for (lua_Integer left = luaL_checkinteger(L, 4); csv_next(&csv, &cell) == CSV_CELL && left > 1;) left--;
    push_whole(L, (int64_t)cell.start + 1);
    push_whole(L, (int64_t)cell.end);
    return 2;
}

// core.is_cell_kind(name)
static int module_is_cell_kind(lua_State *L) {
    lua_pushboolean(L, kind_read(check_source(L), &(CellKind){CELL_STRING}, &(int){0}));
    return 1;
}

// core.layout_flaw(layout): why it cannot be the setting `dates`, or nil.
static int module_layout_flaw(lua_State *L) {
    Text layout = check_source(L);
    Text unknown = layout_unknown_code(layout);
    if (unknown.length > 0) {
        lua_pushfstring(L, "%s is no code of a layout", phrase_quoted(unknown, '\'').text);
    } else if (!layout_fixes_date(layout)) {
        lua_pushliteral(L, "the layout must have a year, a month and a day");
    } else {
        lua_pushnil(L);
    }
    return 1;
}

// ---- Tables

// These read a field of the table at `index`, which keeps a string alive.
static uint32_t count_field(lua_State *L, int index, const char *name) {
    int64_t count = 0;
    if (push_raw_field(L, index, name) == LUA_TNUMBER) to_whole(L, -1, &count);
    lua_pop(L, 1);
    return (uint32_t)count;
}

static Text text_field(lua_State *L, int index, const char *name) {
    Text text = push_raw_field(L, index, name) == LUA_TSTRING ? to_text(L, -1) : text_of("");
    lua_pop(L, 1);
    return text;
}

static bool flag_field(lua_State *L, int index, const char *name) {
    push_raw_field(L, index, name);
    bool flag = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return flag;
}

// The place of the field's text among the names, which end with NULL.
static int choice_field(lua_State *L, int index, const char *name, const char *const *names) {
    Text text = text_field(L, index, name);
    int choice = 0;
    while (names[choice] && !text_equal(text, text_of(names[choice]))) choice++;
    if (!names[choice]) luaL_error(L, "a table's plan has a bad '%s'", name);
    return choice;
}

enum { SLOT_TEXT = 1, SLOT_PLAN, SLOT_OPTIONS };

typedef struct TableCall {
    Loader loader;
    Reviewer reviewer;
    lua_State *L;
    int problems; // the slots of two arrays
    int findings;
    uint32_t counts[2]; // of errors and of warnings
} TableCall;

static void read_columns(lua_State *L, Loader *loader) {
    static const char *const roles[] = {"when", "key", "give", "code", NULL};
    luaL_argcheck(L, push_raw_field(L, SLOT_PLAN, "columns") == LUA_TTABLE && lua_rawlen(L, -1) <= MOST_COLUMNS,
                  SLOT_PLAN, "bad columns");
    loader->column_count = (uint32_t)lua_rawlen(L, -1);
    loader->columns = arena_allocate(loader->work, loader->column_count * sizeof(Column));
    for (uint32_t i = 0; i < loader->column_count; i++) {
        luaL_argcheck(L, lua_rawgeti(L, -1, i + 1) == LUA_TTABLE, SLOT_PLAN, "bad column");
        Column *column = &loader->columns[i];
        *column = (Column){(Role)choice_field(L, -1, "role", roles), .position = count_field(L, -1, "position") - 1,
                           .subject = count_field(L, -1, "subject")};
        bool is_in_order = i == 0 || column->role >= ROLE_GIVE || column[-1].role < ROLE_GIVE;
        luaL_argcheck(L,
                      kind_read(text_field(L, -1, "kind"), &column->kind, &column->places) &&
                          column->position < loader->width && is_in_order,
                      SLOT_PLAN, "bad column");
        if (column->kind == CELL_NUMBER && !(loader->run->options->semantics->kinds & KINDS_FRACTIONAL))
            column->kind = CELL_INTEGER;
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static bool report_problem(Loader *loader, const CellProblem *problem) {
    TableCall *call = (TableCall *)loader;
    lua_State *L = call->L;
    push_complaint(L, problem->error, problem->is_warning);
    set_integer_field(L, "label", problem->row.label);
    set_integer_field(L, "line", problem->row.line);
    set_integer_field(L, "offset", (size_t)problem->row.offset + 1);
    set_integer_field(L, "position", (size_t)problem->position + 1);
    append_to(L, call->problems);
    return loader->warns && ++call->counts[problem->is_warning] < MOST_PROBLEMS;
}

static const char *const flaws[FLAW_COUNT] = {"empty", "hidden", "overlap", "gap", "unranked"};

static void report_finding(Reviewer *reviewer, const TableFinding *finding) {
    TableCall *call = (TableCall *)((char *)reviewer - offsetof(TableCall, reviewer));
    lua_State *L = call->L;
    lua_newtable(L);
    set_string_field(L, "flaw", flaws[finding->flaw]);
    set_integer_field(L, "row", (size_t)finding->row + 1);
    set_boolean_field(L, "has_more", finding->others.has_more);
    for (uint32_t i = 0; i < finding->others.count; i++) {
        push_whole(L, (int64_t)finding->others.rules[i] + 1);
        lua_rawseti(L, -2, i + 1);
    }
    lua_newtable(L);
    for (uint32_t i = 0; finding->subjects && i < call->loader.column_count && call->loader.columns[i].role < ROLE_GIVE;
         i++) {
        lua_pushstring(L, finding->subjects[i].text);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "subjects");
    append_to(L, call->findings);
}

// Fills in the array of findings, with fields for the counts.
static void review(TableCall *call, const Table *table, uint64_t steps) {
    static const char *const rivalries[] = {"none", "hide", "clash", "clash if different", NULL};
    lua_State *L = call->L;
    Reviewer *reviewer = &call->reviewer;
    uint32_t order_count = push_raw_field(L, SLOT_PLAN, "order") == LUA_TTABLE ? (uint32_t)lua_rawlen(L, -1) : 0;
    Text *order = arena_allocate(call->loader.work, order_count * sizeof *order);
    for (uint32_t i = 0; i < order_count; i++) {
        luaL_argcheck(L, lua_rawgeti(L, -1, i + 1) == LUA_TSTRING, SLOT_PLAN, "bad order");
        order[i] = to_text(L, -1);
        lua_pop(L, 1);
    }
    *reviewer = (Reviewer){(Rivalry)choice_field(L, SLOT_PLAN, "rivalry", rivalries),
                           order,
                           order_count,
                           flag_field(L, SLOT_PLAN, "seeks_gaps"),
                           count_greatest(steps, LEAST_REVIEW_STEPS),
                           .report = report_finding};
    table_review(reviewer, &call->loader, table);
    lua_pushvalue(L, call->findings);
    for (size_t i = 0; i < FLAW_COUNT; i++) set_integer_field(L, flaws[i], reviewer->totals[i]);
    set_boolean_field(L, "has_more_gaps", reviewer->has_more_gaps);
    set_boolean_field(L, "ran_out", reviewer->ran_out);
    lua_pop(L, 2);
}

// Gives each column of code in the plan its cells, and their rows.
static void give_code(lua_State *L, const Loader *loader, const Table *table) {
    push_raw_field(L, SLOT_PLAN, "columns");
    for (uint32_t i = 0; i < table->output_count; i++) {
        const Column *column = &loader->columns[table->condition_count + i];
        if (column->role != ROLE_CODE) continue;
        lua_rawgeti(L, -1, table->condition_count + i + 1);
        lua_newtable(L);
        lua_newtable(L);
        for (uint32_t row = 0; row < table->row_count; row++) {
            Value number = table_output(table, i, row);
            if (number.kind == KIND_NULL) continue;
            push_text(L, text_trim(column->cells[column->cell_of_row[row]]));
            lua_rawseti(L, -3, number.integer);
            push_whole(L, (int64_t)row + 1);
            lua_rawseti(L, -2, number.integer);
        }
        lua_setfield(L, -3, "rows");
        lua_setfield(L, -2, "cells");
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

// core.table(text, plan, options): the table or nil; its problems; what the review found; and its number of rows.
static int module_table(lua_State *L) {
    Text text = check_source(L);
    luaL_checktype(L, SLOT_PLAN, LUA_TTABLE);
    luaL_argcheck(L, text.length <= LONGEST_TEXT, SLOT_TEXT, "too long");
    Site site;
    site_open(&site, L, SLOT_OPTIONS);
    lua_newtable(L);
    lua_newtable(L);
    TableCall call = {.L = L, .problems = lua_gettop(L) - 1, .findings = lua_gettop(L)};
    Text mark = text_field(L, SLOT_PLAN, "decimal");
    call.loader = (Loader){
        &site.run,
        &site.home,
        &site.work,
        .csv = {text, text_at(text_field(L, SLOT_PLAN, "separator"), 0), count_field(L, SLOT_PLAN, "offset") - 1,
                count_field(L, SLOT_PLAN, "line")},
        .header_label = count_field(L, SLOT_PLAN, "label"),
        .width = (uint32_t)count_least(count_field(L, SLOT_PLAN, "width"), WIDEST_ROW),
        .conventions = {(char)(mark.length > 0 ? mark.bytes[0] : site.options.decimal_mark),
                        .dates = text_field(L, SLOT_PLAN, "dates"), .is_table = true},
        .warns = flag_field(L, SLOT_PLAN, "warns"),
        .report = report_problem,
    };
    read_columns(L, &call.loader);

    Table table = {.row_count = 0};
    if (table_load(&call.loader, &table)) {
        give_code(L, &call.loader, &table);
        if (call.loader.warns) review(&call, &table, site.steps);
        push_prepared(L, &site, &table.prepared);
    } else {
        lua_pushnil(L);
    }
    lua_pushvalue(L, call.problems);
    lua_pushvalue(L, call.findings);
    push_whole(L, table.row_count);
    return 4;
}

// core.table_row(table, row): the row's label, its line and its offset.
static int module_table_row(lua_State *L) {
    const Table *table = table_at(L, 1);
    lua_Integer row = luaL_checkinteger(L, 2);
    luaL_argcheck(L, table && row >= 1 && row <= (int64_t)table->row_count, 2, "no such row");
    RowPlace place = table->places[row - 1];
    push_whole(L, place.label);
    push_whole(L, place.line);
    push_whole(L, (int64_t)place.offset + 1);
    return 3;
}

// ---- Lists

enum { SLOT_ITEMS = 1, SLOT_KIND };

static int list_length(lua_State *L) {
    luaL_argexpected(L, list_at(L, 1), 1, "expr.list");
    push_whole(L, list_size(list_at(L, 1)));
    return 1;
}

static int list_to_string(lua_State *L) {
    list_length(L);
    int size = (int)lua_tointeger(L, -1);
    lua_pushfstring(L, "a list of %d item%s", size, size == 1 ? "" : "s");
    return 1;
}

// A string lasts while the array has it.
static Value item_at(lua_State *L, size_t number) {
    Value item = {.kind = KIND_FOREIGN};
    int type = lua_rawgeti(L, SLOT_ITEMS, (lua_Integer)number);
    if (type == LUA_TSTRING) item = value_string(to_text(L, -1));
    if (type == LUA_TBOOLEAN) item = value_boolean(lua_toboolean(L, -1));
    if (type == LUA_TNUMBER) {
        int64_t whole = 0;
        bool is_whole = to_whole(L, -1, &whole) && (LUA_HAS_INTEGERS || float_is_modest((double)whole));
        item = is_whole ? value_integer(whole) : value_float(lua_tonumber(L, -1));
    }
    lua_pop(L, 1);
    return item;
}

static CellReader check_list(lua_State *L) {
    CellReader reader = {.kind = CELL_STRING};
    luaL_checktype(L, SLOT_ITEMS, LUA_TTABLE);
    if (!lua_isnoneornil(L, SLOT_KIND)) {
        luaL_argexpected(L, lua_type(L, SLOT_KIND) == LUA_TSTRING, SLOT_KIND, "string");
        luaL_argcheck(L, kind_read(to_text(L, SLOT_KIND), &reader.kind, &reader.places), SLOT_KIND,
                      "the kinds are " CELL_KIND_NAMES);
    }
    // A set, { a = true }, would otherwise pass for an empty list.
    size_t count = 0;
    uint64_t length = 0;
    for (lua_pushnil(L); lua_next(L, SLOT_ITEMS); lua_pop(L, 1), count++)
        length += 1 + (lua_type(L, -1) == LUA_TSTRING ? lua_rawlen(L, -1) : 0);
    luaL_argcheck(L, count == lua_rawlen(L, SLOT_ITEMS), SLOT_ITEMS,
                  "the items must be an array, with no holes and no other keys");
    luaL_argcheck(L, length <= LONGEST_TEXT, SLOT_ITEMS, "the items are longer than 256 MiB");
    return reader;
}

static void add_list_problem(lua_State *L, int problems, const Error *error, size_t number, bool is_warning) {
    push_complaint(L, error, is_warning);
    set_integer_field(L, "item", number);
    append_to(L, problems);
}

// Pushes an array of problems, and then the list or nil. Unless it `warns`, it stops at the first, which is then the
// run's fault, and returns that item's number.
static size_t push_list(lua_State *L, Site *site, CellReader reader, bool warns) {
    Run *run = reader.run = &site->run;
    reader.conventions = &(Conventions){site->options.decimal_mark, .dates = text_of("")};
    Checkpoint start = run_checkpoint(run);
    size_t count = (size_t)lua_rawlen(L, SLOT_ITEMS);
    for (size_t i = 1; i <= count && kind_is_numeric(reader.kind) && !reader.conventions->mark; i++) {
        Value item = item_at(L, i);
        run_start_cell(run, &start);
        if (item.kind == KIND_STRING && may_show_mark(item.text))
            items_read(&reader, SYNTAX_LINE, item.text, &(CellItems){0});
        if (reader.conventions->mark)
            reader.conventions->mark_source = phrase_format("item %lu shows", (unsigned long)i);
    }

    lua_newtable(L);
    int problems = lua_gettop(L);
    size_t failed = 0;
    ScaleDraft draft = {reader.kind, &site->home, &site->work, .pattern_room = site->options.limits.memory};
    for (size_t i = 1; i <= count && (!failed || warns); i++) {
        Value item = item_at(L, i);
        run_start_cell(run, &start);
        bool is_added = list_add(&draft, &reader, &item);
        bool is_spoilt =
            item.kind == KIND_STRING && (warns || !is_added) && blame_spreadsheet(run, reader.kind, item.text);
        bool has_room = lua_rawlen(L, problems) < MOST_PROBLEMS;
        if ((!is_added && (has_room || !failed)) || (is_spoilt && has_room))
            add_list_problem(L, problems, &run->fault.error, i, is_added);
        if (!is_added) failed = i;
    }
    if (failed) {
        lua_pushnil(L);
        return failed;
    }
    List list = list_finish(&draft);
    push_prepared(L, site, &list.prepared);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_setmetatable(L, -2);
    return 0;
}

// expr.list(items [, kind [, options]])
static int module_list(lua_State *L) {
    CellReader reader = check_list(L);
    Site site;
    site_open(&site, L, SLOT_KIND + 1);
    size_t failed = push_list(L, &site, reader, false);
    if (!failed) return 1;
    Value item = item_at(L, failed);
    Text text = item.kind == KIND_STRING ? item.text : text_of("");
    const Error *cause = &site.run.fault.error;
    Error error;
    error_set(&error, cause->kind, span_of(0, text.length), "item %lu: %s", (unsigned long)failed, cause->message);
    push_error(L, &error, text, &site.options);
    set_integer_field(L, "row", failed);
    return 2;
}

// core.book_list(items, kind, warns, options): the problems, and the list or nil.
static int module_book_list(lua_State *L) {
    CellReader reader = check_list(L);
    bool warns = lua_toboolean(L, SLOT_KIND + 1);
    Site site;
    site_open(&site, L, SLOT_KIND + 2);
    push_list(L, &site, reader, warns);
    return 2;
}

void tables_open(lua_State *L) {
    static const luaL_Reg functions[] = {
        // clang-format off
        {"book_list", module_book_list},
        {"csv_cell", module_csv_cell},
        {"csv_row", module_csv_row},
        {"decode", module_decode},
        {"is_cell_kind", module_is_cell_kind},
        {"layout_flaw", module_layout_flaw},
        {"list", module_list},
        {"table", module_table},
        {"table_row", module_table_row},
        {NULL, NULL},
        // clang-format on
    };
    // The metatable of lists is the functions' upvalue.
    lua_newtable(L);
    luaL_setfuncs(L, (luaL_Reg[]){{"__len", list_length}, {"__tostring", list_to_string}, {0}}, 0);
    set_string_field(L, "__name", "expr.list");
    luaL_setfuncs(L, functions, 1);
}
