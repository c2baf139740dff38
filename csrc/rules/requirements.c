#include "rules/requirements.h"

#include "rules/conditions.h"

enum { LONGEST_CLAUSE = 16, MOST_COMBINATIONS = 64 };

// The last requirement of a clause that is being drafted. Clauses that start alike share their start.
typedef struct Step {
    const struct Step *before;
    uint32_t length;
    Requirement requirement;
} Step;

typedef struct Drafts {
    const Step **ends; // NULL for one that is still empty
    uint32_t count;
} Drafts;

typedef struct Drafter {
    Arena *arena; // for the constants, which clauses share
    Arena *scratch;
    Drafts stopped; // those that have met something unknown
} Drafter;

static void add_drafts(Drafts *drafts, Drafts more, Arena *arena) {
    for (uint32_t i = 0; i < more.count; i++) {
        drafts->ends = arena_make_room(arena, drafts->ends, drafts->count, sizeof(Step *));
        drafts->ends[drafts->count++] = more.ends[i];
    }
}

static Drafts stop(Drafter *drafter, Drafts drafts) {
    add_drafts(&drafter->stopped, drafts, drafter->scratch);
    return (Drafts){NULL, 0};
}

static bool ensures_fitness(const Step *step, const Requirement *wanted) {
    for (; step; step = step->before) {
        const Requirement *met = &step->requirement;
        if (met->subject == wanted->subject && !(met->kinds & ~wanted->kinds) &&
            (wanted->view == VIEW_PLAIN || met->view == wanted->view))
            return true;
    }
    return false;
}

static Drafts require(Drafter *drafter, Drafts drafts, Requirement requirement) {
    Drafts longer = {arena_allocate(drafter->scratch, drafts.count * sizeof(Step *)), 0};
    for (uint32_t i = 0; i < drafts.count; i++) {
        const Step **end = &drafts.ends[i];
        Step step = {*end, *end ? (*end)->length + 1 : 1, requirement};
        if (step.length > LONGEST_CLAUSE) {
            stop(drafter, (Drafts){end, 1});
        } else if (requirement.demand == DEMAND_KINDS && ensures_fitness(*end, &requirement)) {
            longer.ends[longer.count++] = *end;
        } else {
            longer.ends[longer.count++] = arena_copy(drafter->scratch, &step, sizeof step);
        }
    }
    return longer;
}

// Requires only that the condition has no fault, whichever way it goes.
static Drafts require_fitness(Drafter *drafter, Drafts drafts, const Condition *condition) {
    if (condition->logic == LOGIC_UNKNOWN) return stop(drafter, drafts);
    if (condition->logic == LOGIC_TEST || condition->logic == LOGIC_READ) {
        const Requirement *test = &condition->requirement;
        uint8_t view = view_refuses((View)test->view) ? test->view : VIEW_PLAIN;
        return require(drafter, drafts, (Requirement){test->subject, test->kinds, view, .demand = DEMAND_KINDS});
    }
    for (const Condition *part = condition->first; part && drafts.count > 0; part = part->next)
        drafts = require_fitness(drafter, drafts, part);
    return drafts;
}

// Takes each draft through the condition, and returns the ways that come out at its end.
static Drafts follow(Drafter *drafter, Drafts drafts, const Condition *condition) {
    if (drafts.count == 0) return drafts;
    if (condition->logic == LOGIC_TEST && condition->requirement.demand != DEMAND_KINDS &&
        !condition->requirement.is_negated)
        return require(drafter, drafts, requirement_copy(condition->requirement, drafter->arena));
    if (condition->logic == LOGIC_ALL) {
        // Gambas's `a = 1 And b = 2` fails if b is missing, whatever a is. Its clause is: b is a number, a = 1, b = 2.
        for (const Condition *part = condition->first; condition->is_eager && part->next; part = part->next)
            drafts = require_fitness(drafter, drafts, part->next);
        for (const Condition *part = condition->first; part; part = part->next) drafts = follow(drafter, drafts, part);
        return drafts;
    }
    uint64_t combinations = 0;
    for (const Condition *part = condition->first; part; part = part->next) combinations += drafts.count;
    if (condition->logic != LOGIC_ANY || combinations == 0 || (drafts.count > 1 && combinations > MOST_COMBINATIONS))
        return require_fitness(drafter, drafts, condition);

    Drafts ways = {NULL, 0};
    for (const Condition *part = condition->first; part; part = part->next)
        add_drafts(&ways, follow(drafter, drafts, part), drafter->scratch);
    return ways;
}

Requirements requirements_of(const Tree *tree, const Options *options, Terms *terms, Arena *arena, Arena scratch) {
    const Condition *condition =
        condition_of(&(ConditionReader){options, terms, arena, &scratch, .within = NULL}, tree->root, false);
    Drafter drafter = {arena, &scratch, {NULL, 0}};
    stop(&drafter, follow(&drafter, (Drafts){(const Step *[]){NULL}, 1}, condition));

    Clause *clauses = arena_allocate(arena, drafter.stopped.count * sizeof *clauses);
    for (uint32_t i = 0; i < drafter.stopped.count; i++) {
        const Step *step = drafter.stopped.ends[i];
        uint32_t length = step ? step->length : 0;
        Requirement *items = arena_allocate(arena, length * sizeof *items);
        for (; step; step = step->before) items[step->length - 1] = step->requirement;
        clauses[i] = (Clause){items, length};
    }
    return (Requirements){clauses, drafter.stopped.count};
}
