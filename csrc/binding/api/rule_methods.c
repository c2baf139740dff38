// A rule set's first and all.
#include "binding/api/methods.h"
#include "binding/errors.h"

// Two slots, for the matches and the errors, are all that the methods return. A third has the items.
static void begin(Evaluation *evaluation, const Program *program) {
    lua_State *L = evaluation->chunks.L;
    evaluation->matching.matches = lua_gettop(L) + 1;
    evaluation->matching.match_count = 0;
    lua_settop(L, evaluation->matching.matches + 1);
    push_kept(L, KEPT_SOURCE);
    evaluation->room -= 3;
    begin_machine(evaluation, program);
    search_start(&evaluation->matching.search, &evaluation->machine);
}

COLD static void add_error(Evaluation *evaluation) {
    lua_State *L = evaluation->chunks.L;
    int errors = evaluation->matching.matches + 1;
    if (lua_isnil(L, errors)) {
        lua_newtable(L);
        lua_replace(L, errors);
    }
    push_fault(evaluation);
    set_integer_field(L, "rule", (size_t)evaluation->matching.search.rule + 1);
    lua_rawseti(L, errors, (lua_Integer)lua_rawlen(L, errors) + 1);
}

// Pushes the item of the next rule that matches. The outcome is never a fault.
static Outcome push_next_match(Evaluation *evaluation) {
    Matching *matching = &evaluation->matching;
    Outcome outcome;
    while ((outcome = search_run(&matching->search, &evaluation->machine)) == OUTCOME_FAULT) add_error(evaluation);
    if (outcome == OUTCOME_MATCH)
        lua_rawgeti(evaluation->chunks.L, matching->matches + 2, (lua_Integer)matching->search.rule + 1);
    return outcome;
}

static int finish(Evaluation *evaluation, Outcome outcome) {
    if (outcome == OUTCOME_PAUSE) return PAUSED;
    lua_settop(evaluation->chunks.L, evaluation->matching.matches + 1);
    return 2;
}

static int advance_to_first(Evaluation *evaluation) {
    Outcome outcome = push_next_match(evaluation);
    if (outcome == OUTCOME_MATCH) lua_replace(evaluation->chunks.L, evaluation->matching.matches);
    return finish(evaluation, outcome);
}

static void begin_all(Evaluation *evaluation, const Program *program) {
    begin(evaluation, program);
    lua_newtable(evaluation->chunks.L);
    lua_replace(evaluation->chunks.L, evaluation->matching.matches);
}

static int advance_through_all(Evaluation *evaluation) {
    Matching *matching = &evaluation->matching;
    Outcome outcome;
    while ((outcome = push_next_match(evaluation)) == OUTCOME_MATCH)
        lua_rawseti(evaluation->chunks.L, matching->matches, ++matching->match_count);
    return finish(evaluation, outcome);
}

int rules_first(lua_State *L) {
    static const Task finding_first = {begin, advance_to_first};
    return perform_task(L, rules_seal, &finding_first);
}

int rules_all(lua_State *L) {
    static const Task finding_all = {begin_all, advance_through_all};
    return perform_task(L, rules_seal, &finding_all);
}
