// expr.check, for a source and for a list of rules; and the option `strict`, which refuses what that would report.

#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/options.h"
#include "check/checker.h"
#include "rules/review.h"
#include "syntax/parser.h"

// The most bytes that a problem takes as Lua has it.
enum { PROBLEM_SIZE = 1536 };

// A report that is being made: its table is on top of the stack, under the table of its problems.
typedef struct Report {
    lua_State *L;
    const Options *options;
    lua_Integer count;
    uint64_t room; // for how many more problems
    bool is_ok;
} Report;

// `rule` is from 1, or 0 for none. False if that has filled the report, which then says so instead.
static bool add_to_report(Report *report, const Problem *problem, Position *position, uint32_t rule) {
    lua_State *L = report->L;
    bool has_room = --report->room > 0;
    // A warning of a limit is about the check, and no fault of the source.
    bool is_warning = problem->is_warning && has_room && (!report->options->is_strict || problem->kind == ERROR_LIMIT);
    Error error;
    error_set(&error, has_room ? problem->kind : ERROR_LIMIT, problem->span, "%s",
              has_room ? problem->message
                       : "the check stops here: there are too many problems to list (limits.memory)");
    if (rule) {
        lua_geti(L, 1, rule);
        name_rule_in(L, -1, &error);
        lua_pop(L, 1);
    }
    push_problem(L, &error, position, report->options, is_warning);
    set_string_field(L, "severity", is_warning ? "warning" : "error");
    if (rule) set_integer_field(L, "rule", rule);
    lua_rawseti(L, -2, ++report->count);
    report->is_ok &= is_warning;
    return has_room;
}

static void warn_of_options(Report *report, Text source) {
    if (!report->options->coerces || report->options->declarations->inputs) return;
    static const Problem idle = {
        ERROR_TYPE,
        true,
        {0, 0},
        "the option 'coerce' does nothing without 'types': declare the inputs that it is to convert"};
    Position position = position_at_start(source);
    add_to_report(report, &idle, &position, 0);
}

static Report open_report(lua_State *L, const Options *options, const char *type, uint64_t memory_used) {
    enum { LEAST_ROOM = 32 };
    lua_createtable(L, 0, 3);
    set_string_field(L, "type", type);
    lua_newtable(L);
    uint64_t memory = options->limits.memory - count_least(options->limits.memory, memory_used);
    return (Report){L, options, 0, LEAST_ROOM + memory / PROBLEM_SIZE, true};
}

static int close_report(const Report *report) {
    lua_setfield(report->L, -2, "problems");
    set_boolean_field(report->L, "ok", report->is_ok);
    return 1;
}

static Diagnostics every_problem(Arena *arena) {
    return (Diagnostics){arena, .wanted = EVERY_ERROR, .wants_warnings = true};
}

// The check of one source, which may be cut short.
typedef struct Check {
    Text source;
    const Options *options;
    Diagnostics diagnostics;
    Review *review;   // for a rule of a list
    const Type *type; // for any other source, if it parses
} Check;

static void check_source_alone(void *context) {
    Check *check = context;
    Tree tree = parse(check->source, SOURCE_WRITTEN, check->options, &check->diagnostics);
    if (!tree.root) return;
    const Type *types = check_tree(&tree, check->options, NULL, &check->diagnostics);
    check->type = &types[tree.root->id];
    warn_of_contradictions(&tree, types, check->options, &check->diagnostics);
}

static void check_rule(void *context) {
    const Check *check = context;
    review_rule(check->review, check->source, check->diagnostics);
}

static bool run_check(Workspace *workspace, void (*tool)(void *context), Check *check) {
    uint64_t most = limits_memory_to_examine(&check->options->limits, check->source.length);
    return chunks_run_capped(&workspace->chunks, most, tool, check);
}

// Pushes the report on the first argument.
OUT_OF_LINE static int check_one(lua_State *L, Options options) {
    Text source = to_text(L, 1);
    Workspace workspace;
    Check check = {source, &options, .diagnostics = every_problem(workspace_open(&workspace, L))};
    Diagnostics *found = &check.diagnostics;
    if (!run_check(&workspace, check_source_alone, &check)) {
        Error error;
        error_set_too_large(&error, span_of(0, 0), &options.limits);
        diagnose(found, error.kind, error.span, "%s", error.message);
    }
    diagnostics_sort(found);

    Report report = open_report(L, &options, type_name(options.semantics, check.type).text, workspace.chunks.size);
    warn_of_options(&report, source);
    Position position = position_at_start(source);
    for (uint32_t i = 0; i < found->count && add_to_report(&report, &found->problems[i], &position, 0);) i++;
    return close_report(&report);
}

// Reviews the item, and keeps its source alive in the table on top of the stack. What the review keeps is in
// proportion to the sources, so their `total` length is bounded as a rule set's is. False if the review can take no
// more rules: it then has an error for this one, and nothing else of it.
static bool review_item(lua_State *L, Review *review, lua_Integer number, Workspace *workspace, uint64_t *total) {
    Arena scratch = workspace->arena;
    const Review before = *review;
    const char *obstacle = NULL;
    if (push_rule(L, number)) {
        Check check = {to_text(L, -1), review->options, every_problem(&scratch), review, NULL};
        *total += size_least(check.source.length, review->options->limits.source);
        if (*total > HIGHEST_SOURCE_LIMIT) {
            obstacle = "the rules are longer than 64 MiB in all";
        } else if (!run_check(workspace, check_rule, &check)) {
            obstacle = "this rule is too large (limits.memory)";
        }
    } else {
        // An item that is no rule counts for what its error takes, since a __len can claim any number of them.
        *total += PROBLEM_SIZE;
        if (*total > HIGHEST_SOURCE_LIMIT) obstacle = "too many items are no rules";
        const char *found = is_null(L, -1) ? "null" : luaL_typename(L, -1);
        review_refuse(review, ERROR_TYPE, phrase_format("a rule " RULE_WANTED "; found %s", found).text);
    }
    lua_rawseti(L, -3, number);
    lua_pop(L, 1);
    if (!obstacle) return true;
    *review = before;
    review_refuse(review, ERROR_LIMIT, phrase_format("the check stops here: %s", obstacle).text);
    return false;
}

static int check_list(lua_State *L) {
    Options options;
    lua_Integer count = open_rule_list(L, &options);
    Workspace workspace;
    workspace_open(&workspace, L);
    Chunks chunks = chunks_on_top(L);
    Arena arena = arena_from(&chunks.source);
    Review review = review_start(&options, &arena);
    lua_newtable(L);
    uint64_t total = 0;
    for (lua_Integer i = 1; i <= count && review_item(L, &review, i, &workspace, &total);) i++;
    review_finish(&review);

    Report report = open_report(L, &options, "boolean", workspace.chunks.size);
    warn_of_options(&report, text_of(""));
    Position position;
    for (uint32_t i = 0; i < review.problem_count; i++) {
        const RuleProblem *found = &review.problems[i];
        if (i == 0 || found->rule != found[-1].rule) position = position_at_start(review_source(&review, found->rule));
        if (!add_to_report(&report, &found->problem, &position, found->rule + 1)) break;
    }
    return close_report(&report);
}

// Its address is the registry's key for the function that checks a book.
static const char book_checker = 0;

int module_check_books_with(lua_State *L) {
    lua_settop(L, 1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &book_checker);
    return 0;
}

int module_check(lua_State *L) {
    if (lua_istable(L, 2) && lua_getfield(L, 2, "book") != LUA_TNIL) {
        luaL_argcheck(L, lua_isboolean(L, -1), 2, "option 'book' must be a boolean");
        lua_rawgetp(L, LUA_REGISTRYINDEX, &book_checker);
        lua_pushvalue(L, 1);
        lua_pushvalue(L, 2);
        lua_call(L, 2, 1);
        return 1;
    }
    luaL_argexpected(L, lua_istable(L, 1) || lua_type(L, 1) == LUA_TSTRING, 1, "string");
    if (lua_istable(L, 1)) return check_list(L);
    Options options;
    read_options(L, 2, &options);
    return check_one(L, options);
}

// For a report on top of the stack: pushes nil and its first error; or else cuts the stack back to `top`.
static bool push_first_error(lua_State *L, int top) {
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    lua_getfield(L, -1, "problems");
    int problems = lua_gettop(L);
    lua_pushnil(L);
    for (lua_Integer i = 1; lua_rawgeti(L, problems, i) == LUA_TTABLE; i++) {
        lua_getfield(L, -1, "severity");
        bool is_error = text_equal(to_text(L, -1), text_of("error"));
        lua_pop(L, is_error ? 1 : 2);
        if (!is_error) continue;
        set_string_field(L, "severity", NULL);
        return true;
    }
    lua_settop(L, top);
    return false;
}

bool refuse_strictly(lua_State *L, const Options *options) {
    int top = lua_gettop(L);
    return options->is_strict && check_one(L, *options) && push_first_error(L, top);
}

int module_checked_rules(lua_State *L) {
    lua_settop(L, 2);
    bool is_strict = lua_istable(L, 2) && lua_getfield(L, 2, "strict") == LUA_TBOOLEAN && lua_toboolean(L, -1);
    lua_settop(L, 2);
    return is_strict && check_list(L) && push_first_error(L, 2) ? 2 : module_rules(L);
}
