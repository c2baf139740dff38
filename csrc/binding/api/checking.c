// expr.check, for a source and for a list of rules.

#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/options.h"
#include "check/checker.h"
#include "rules/review.h"
#include "syntax/parser.h"

// In bytes, at the most: a node with its type, its folded value and its problems; and a problem as Lua has it.
enum { NODE_SIZE = 320, PROBLEM_SIZE = 1536 };

// A report that is being made: its table is on top of the stack, under the table of its problems.
typedef struct Report {
    lua_State *L;
    const Options *options;
    lua_Integer count;
    uint64_t room; // for how many more problems
    bool is_ok;
} Report;

static Report open_report(lua_State *L, const Options *options, const char *type, uint64_t memory_used) {
    enum { LEAST_ROOM = 32 };
    lua_createtable(L, 0, 3);
    set_string_field(L, "type", type);
    lua_newtable(L);
    uint64_t memory = options->limits.memory - count_least(options->limits.memory, memory_used);
    return (Report){L, options, 0, LEAST_ROOM + memory / PROBLEM_SIZE, true};
}

// `rule` is from 1, or 0 for none. False if that has filled the report, which then says so instead.
static bool add_to_report(Report *report, const Problem *problem, Position *position, uint32_t rule) {
    lua_State *L = report->L;
    bool has_room = --report->room > 0;
    bool is_warning = problem->is_warning && has_room;
    Error error;
    error_set(&error, has_room ? problem->kind : ERROR_LIMIT, problem->span, "%s",
              has_room ? problem->message
                       : "the check stops here: there are too many problems to list (limits.memory)");
    push_problem(L, &error, position, report->options, is_warning);
    set_string_field(L, "severity", is_warning ? "warning" : "error");
    if (rule) set_integer_field(L, "rule", rule);
    lua_rawseti(L, -2, ++report->count);
    report->is_ok &= is_warning;
    return has_room;
}

static int close_report(const Report *report) {
    lua_setfield(report->L, -2, "problems");
    set_boolean_field(report->L, "ok", report->is_ok);
    return 1;
}

static Diagnostics every_problem(Text source, Arena *arena, const Options *options) {
    Diagnostics diagnostics = {arena, .wanted = EVERY_ERROR, .wants_warnings = true};
    if (source.length > LONGEST_UNBOUNDED_SOURCE) diagnostics_bound(&diagnostics, &options->limits, NODE_SIZE);
    return diagnostics;
}

static int check_one(lua_State *L) {
    Options options;
    Text source = to_text(L, 1);
    read_options(L, 2, &options);
    Workspace workspace;
    Diagnostics diagnostics = every_problem(source, workspace_open(&workspace, L), &options);
    Tree tree = parse(source, SOURCE_WRITTEN, &options, &diagnostics);
    const Type *type = tree.root ? &check_tree(&tree, &options, NULL, &diagnostics)[tree.root->id] : NULL;
    diagnostics_sort(&diagnostics);

    Report report = open_report(L, &options, type_name(options.semantics, type).text, workspace.chunks.size);
    Position position = position_at_start(source);
    for (uint32_t i = 0; i < diagnostics.count && add_to_report(&report, &diagnostics.problems[i], &position, 0);) i++;
    return close_report(&report);
}

// Reviews the item, and keeps its source alive in the table on top of the stack.
static void review_item(lua_State *L, Review *review, lua_Integer number, Arena scratch) {
    if (push_rule(L, number)) {
        review_rule(review, to_text(L, -1), every_problem(to_text(L, -1), &scratch, review->options));
    } else {
        const char *found = is_null(L, -1) ? "null" : luaL_typename(L, -1);
        review_refuse(review, ERROR_TYPE, phrase_format("a rule " RULE_WANTED "; found %s", found).text);
    }
    lua_rawseti(L, -3, number);
    lua_pop(L, 1);
}

static int check_list(lua_State *L) {
    Options options;
    lua_Integer count = open_rule_list(L, &options);
    Workspace workspace;
    Arena scratch = *workspace_open(&workspace, L);
    Chunks chunks = chunks_on_top(L);
    Arena arena = arena_from(&chunks.source);
    Review review = review_start(&options, &arena);
    lua_newtable(L);
    // Looking for dead rules takes up to twice as much again as has been kept by then.
    uint64_t most_kept = limits_tool_memory(&options.limits) / 3;
    for (lua_Integer i = 1; i <= count; i++) {
        if (chunks.size > most_kept) {
            review_refuse(&review, ERROR_LIMIT, "the check stops here: the list is too long (limits.memory)");
            break;
        }
        review_item(L, &review, i, scratch);
    }
    review_finish(&review);

    Report report = open_report(L, &options, "boolean", (uint64_t)chunks.size + workspace.chunks.size);
    Position position;
    for (uint32_t i = 0; i < review.problem_count; i++) {
        const RuleProblem *found = &review.problems[i];
        if (i == 0 || found->rule != found[-1].rule) position = position_at_start(review_source(&review, found->rule));
        if (!add_to_report(&report, &found->problem, &position, found->rule + 1)) break;
    }
    return close_report(&report);
}

int module_check(lua_State *L) {
    luaL_argexpected(L, lua_istable(L, 1) || lua_type(L, 1) == LUA_TSTRING, 1, "string");
    return lua_istable(L, 1) ? check_list(L) : check_one(L);
}
