// Rule sets: expr.rules, and the methods first and all.
#include "binding/api/methods.h"
#include "binding/errors.h"
#include "binding/options.h"
#include "binding/running/host.h"
#include "rules/rule_set.h"
#include "vm/matching.h"

// ---- Rule lists

lua_Integer open_rule_list(lua_State *L, Options *options) {
    luaL_argexpected(L, lua_istable(L, 1), 1, "table");
    read_options(L, 2, options);
    luaL_argcheck(L, !options->is_template, 2, "a rule is a condition, and cannot be a template");
    lua_Integer count = luaL_len(L, 1);
    lua_pushnil(L);
    luaL_argcheck(L, count > 0 || !lua_next(L, 1), 1, "the rules must be an array");
    if (count > 0) lua_pop(L, 1);
    return count;
}

bool push_rule(lua_State *L, lua_Integer number) {
    if (lua_geti(L, 1, number) == LUA_TTABLE) return lua_getfield(L, -1, "when") == LUA_TSTRING;
    lua_pushvalue(L, -1);
    return lua_type(L, -1) == LUA_TSTRING;
}

void name_rule_in(lua_State *L, int item, Error *error) {
    if (!lua_istable(L, item)) return;
    if (push_raw_field(L, item, "name") == LUA_TSTRING) {
        const Error plain = *error;
        error_set(error, plain.kind, plain.span, "in the rule %s: %s", phrase_quoted(to_text(L, -1), '\'').text,
                  plain.message);
    }
    lua_pop(L, 1);
}

// Replaces the list with a table that has each item under its index, and its source under the negative of that. The
// metatable of the set's errors is to go under 0.
static void keep_items(lua_State *L, lua_Integer count) {
    lua_newtable(L);
    int kept = lua_gettop(L);
    for (lua_Integer i = 1; i <= count; i++) {
        if (!push_rule(L, i)) luaL_argerror(L, 1, lua_pushfstring(L, "item %d " RULE_WANTED, (int)i));
        lua_rawseti(L, kept, -i);
        lua_rawseti(L, kept, i);
    }
    lua_replace(L, 1);
}

int module_rules(lua_State *L) {
    Options options;
    lua_Integer count = open_rule_list(L, &options);
    keep_items(L, count);
    Workspace workspace;
    Arena scratch = *workspace_open(&workspace, L);
    Chunks chunks = chunks_on_top(L);
    Arena arena = arena_from(&chunks.source);
    RuleSetBuilder builder;
    rule_set_start(&builder, &options, &arena);
    for (lua_Integer i = 1; i <= count; i++) {
        Error error;
        lua_rawgeti(L, 1, -i);
        Text source = to_text(L, -1);
        lua_pop(L, 1);
        if (rule_set_add(&builder, source, scratch, &error)) continue;
        lua_rawgeti(L, 1, i);
        name_rule_in(L, -1, &error);
        lua_pushnil(L);
        push_error(L, &error, source, &options);
        set_integer_field(L, "rule", (size_t)i);
        return 2;
    }
    push_rule_error_metatable(L, 1, options.label);
    lua_rawseti(L, 1, 0);
    Program *set = rule_set_finish(&builder, scratch);
    set->seal = rules_seal;
    push_new_program(L, set, 2);
    return 1;
}

// ---- first and all

enum { MOST_WAITING = 16 };

// The state of first or all.
typedef struct Matching {
    SetRun set;
    int matches; // their slot
    lua_Integer match_count;
    // Matches wait here, so that their table can mostly be made at its final size: growing it costs as much as a
    // search.
    uint32_t waiting[MOST_WAITING];
    int waiting_count;
} Matching;

// Two slots, for the matches and the errors, are all that the methods return. A third has the items.
static void begin(Evaluation *evaluation, const Program *program) {
    lua_State *L = evaluation->chunks.L;
    begin_machine(evaluation, program);
    Matching *matching = evaluation->state = arena_allocate(&evaluation->machine.run.scratch, sizeof *matching);
    matching->matches = lua_gettop(L) + 1;
    matching->match_count = matching->waiting_count = 0;
    lua_settop(L, matching->matches + 1);
    push_kept(L, KEPT_SOURCE);
    evaluation->room -= 3;
    set_start(&matching->set, &evaluation->machine);
}

static void add_error(Evaluation *evaluation) {
    const Matching *matching = evaluation->state;
    lua_State *L = evaluation->chunks.L;
    int errors = matching->matches + 1;
    if (lua_isnil(L, errors)) {
        lua_newtable(L);
        lua_replace(L, errors);
    }
    int items = matching->matches + 2;
    uint32_t rule = set_rule(&matching->set);
    Fault *fault = &evaluation->machine.run.fault;
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    lua_rawgeti(L, items, (lua_Integer)rule + 1);
    name_rule_in(L, -1, &fault->error);
    lua_pop(L, 1);
    push_bare_error(L, &fault->error, evaluation->machine.now.program->entries[rule].source);
    set_fault_fields(evaluation, fault);
    set_integer_field(L, "rule", (size_t)rule + 1);
    lua_rawgeti(L, items, 0);
    lua_setmetatable(L, -2);
    lua_rawseti(L, errors, (lua_Integer)lua_rawlen(L, errors) + 1);
}

// Goes on to the next rule that matches. The outcome is a fault only if the set is to stop at one.
static Outcome find_next_match(Evaluation *evaluation) {
    Matching *matching = evaluation->state;
    Outcome outcome;
    while ((outcome = set_run(&matching->set)) == OUTCOME_FAULT) {
        add_error(evaluation);
        if (evaluation->machine.run.options->stops_at_error) break;
    }
    return outcome;
}

static int finish(Evaluation *evaluation, Outcome outcome) {
    const Matching *matching = evaluation->state;
    if (outcome == OUTCOME_PAUSE) return PAUSED;
    lua_settop(evaluation->chunks.L, matching->matches + 1);
    return 2;
}

static int advance_to_first(Evaluation *evaluation) {
    const Matching *matching = evaluation->state;
    Outcome outcome = find_next_match(evaluation);
    if (outcome == OUTCOME_MATCH) {
        lua_rawgeti(evaluation->chunks.L, matching->matches + 2, (lua_Integer)set_rule(&matching->set) + 1);
        lua_replace(evaluation->chunks.L, matching->matches);
    }
    return finish(evaluation, outcome);
}

static void list_waiting(lua_State *L, Matching *matching) {
    if (matching->match_count == 0) {
        lua_createtable(L, matching->waiting_count, 0);
        lua_replace(L, matching->matches);
    }
    for (int i = 0; i < matching->waiting_count; i++) {
        lua_rawgeti(L, matching->matches + 2, (lua_Integer)matching->waiting[i] + 1);
        lua_rawseti(L, matching->matches, ++matching->match_count);
    }
    matching->waiting_count = 0;
}

static int advance_through_all(Evaluation *evaluation) {
    Matching *matching = evaluation->state;
    Outcome outcome;
    while ((outcome = find_next_match(evaluation)) == OUTCOME_MATCH) {
        if (matching->waiting_count == MOST_WAITING) list_waiting(evaluation->chunks.L, matching);
        matching->waiting[matching->waiting_count++] = set_rule(&matching->set);
    }
    if (outcome == OUTCOME_FAULT) matching->match_count = matching->waiting_count = 0;
    if (outcome != OUTCOME_PAUSE) list_waiting(evaluation->chunks.L, matching);
    return finish(evaluation, outcome);
}

int rules_first(lua_State *L) {
    static const Task finding_first = {begin, advance_to_first};
    return perform_task(L, rules_seal, &finding_first);
}

int rules_all(lua_State *L) {
    static const Task finding_all = {begin, advance_through_all};
    return perform_task(L, rules_seal, &finding_all);
}
