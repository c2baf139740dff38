#include "rules/requirements.h"

enum { DEEPEST_TEST = 16, LONGEST_CLAUSE = 16, MOST_COMBINATIONS = 64 };

// ---- Single tests

static Kinds class_of(const Value *value) {
    return value->kind & KINDS_NUMBER ? KINDS_NUMBER : value->kind & (KIND_STRING | KIND_BOOLEAN);
}

static void add_value(Requirement *requirement, Value value, Arena *arena) {
    requirement->demand = DEMAND_VALUES;
    requirement->values = arena_make_room(arena, requirement->values, requirement->count, sizeof value);
    requirement->values[requirement->count++] = value;
}

static void add_interval(Requirement *requirement, Interval interval, Arena *arena) {
    requirement->demand = DEMAND_RANGES;
    requirement->intervals = arena_make_room(arena, requirement->intervals, requirement->count, sizeof interval);
    requirement->intervals[requirement->count++] = interval;
}

// Adds what the test, with this as a constant operand, accepts of its subject. False if no requirement can say that.
static bool accept(Requirement *requirement, Test test, Relation relation, const Value *constant, Arena *arena) {
    if (!requirement->kinds) requirement->kinds = class_of(constant);
    if (!requirement->kinds || requirement->kinds != class_of(constant)) return false;
    requirement->is_negated = relation == UNEQUAL;
    bool is_text = constant->kind == KIND_STRING;
    Interval interval = interval_of_value(*constant);
    Network network;
    switch (test) {
    case TEST_ORDER:
        interval.low.is_open = interval.high.is_open = !(relation & EQUAL);
        (relation & LESS ? &interval.low : &interval.high)->value.kind = KIND_UNREAD;
        add_interval(requirement, interval, arena);
        return constant->kind != KIND_BOOLEAN;
    case TEST_PREFIX:
        if (is_text) add_interval(requirement, interval_of_prefix(arena, constant->text), arena);
        return is_text;
    case TEST_NETWORK:
        if (!is_text || !network_read(constant->text, &network)) return false;
        requirement->view = VIEW_ADDRESS;
        add_interval(requirement, interval_of_network(arena, &network), arena);
        return true;
    case TEST_SUFFIX:
    case TEST_CONTAINS:
        return is_text;
    case TEST_EQUAL:
    case TEST_EQUAL_FOLDED:
    case TEST_EQUAL_TEXT:
    case TEST_MEMBER:
    case TEST_AMONG:
        if (test == TEST_EQUAL_TEXT) requirement->view = VIEW_LOWERED;
        if (test == TEST_EQUAL_FOLDED && is_text) requirement->view = VIEW_FOLDED;
        add_value(requirement, *constant, arena);
        return is_text || test != TEST_EQUAL_TEXT;
    default:
        return false;
    }
}

static Relation mirrored(Relation relation) {
    return (relation & EQUAL) | (relation & LESS ? GREATER : 0) | (relation & GREATER ? LESS : 0);
}

static bool accept_constants(Requirement *requirement, const Node *node, Arena *arena) {
    Test test = node->op->test;
    Relation relation = node->op->relation;
    if (node->first->is_folded) return accept(requirement, test, mirrored(relation), node->first->known, arena);
    if (test == TEST_MEMBER) {
        const Value *list = node->last->known;
        if (list->kind == KIND_STRING) return accept(requirement, TEST_CONTAINS, relation, list, arena);
        for (size_t i = 0; list->kind == KIND_ARRAY && i < list->list.count; i++) {
            if (!accept(requirement, test, relation, &list->list.items[i], arena)) return false;
        }
        return requirement->count > 0;
    }
    for (const Node *operand = node->first->next; operand; operand = operand->next) {
        if (!accept(requirement, test, relation, operand->known, arena)) return false;
    }
    return true;
}

// Makes the test on a null, to see.
static OnNull try_on_null(const ConditionReader *reader, const Node *node, bool is_negated) {
    if (!(reader->options->semantics->kinds & KIND_NULL)) return NULL_IS_UNFIT;
    Value *operands = arena_allocate(reader->scratch, node->count * sizeof *operands);
    for (const Node *operand = node->first; operand; operand = operand->next)
        operands[operand->position] = operand->is_folded ? *operand->known : value_null();
    Run run = {reader->options, .scratch = *reader->scratch, .memory_left = DEFAULT_MEMORY_LIMIT,
               .steps_left = DEFAULT_STEP_LIMIT};
    Call call = {&run, node->op, operands, node->count, node->traits, &(Text){"", 0}, {0}};
    if (operator_row(&call)->result == REFUSED || !operator_apply(&call) || call.result.kind != KIND_BOOLEAN)
        return NULL_IS_UNFIT;
    return call.result.boolean == is_negated ? NULL_IS_REJECTED : NULL_IS_ACCEPTED;
}

// False, and the condition is unknown, if the subject is no term.
static bool start_test(ConditionReader *reader, Condition *condition, const Node *subject) {
    condition->subject = node_resolve(subject);
    const Term *term = term_of(reader->terms, condition->subject, reader->arena);
    condition->logic = term ? LOGIC_TEST : LOGIC_UNKNOWN;
    condition->requirement = (Requirement){.subject = term ? term->number : 0};
    return term != NULL;
}

bool condition_take_whole(ConditionReader *reader, Condition *condition) {
    Value wanted = value_boolean(!condition->is_negated);
    return start_test(reader, condition, condition->node) &&
           accept(&condition->requirement, TEST_EQUAL, EQUAL, &wanted, reader->scratch);
}

static bool read_test(ConditionReader *reader, Condition *condition) {
    const Node *node = condition->node;
    if (!node_tests_constants(node) ||
        !start_test(reader, condition, node->first->is_folded ? node->last : node->first) ||
        !accept_constants(&condition->requirement, node, reader->scratch))
        return false;
    condition->requirement.is_negated ^= condition->is_negated;
    condition->requirement.on_null = (uint8_t)try_on_null(reader, node, condition->is_negated);
    return true;
}

// ---- Conditions

// Makes one requirement of two, if it can: `x = 1 OR x = 2` is x in {1, 2}, and `x > 1 AND x < 5` is x in (1, 5).
static bool merge(Requirement *a, const Requirement *b, Logic logic, Arena *arena) {
    if (a->subject != b->subject || a->kinds != b->kinds || a->view != b->view || a->demand != b->demand ||
        a->is_negated != b->is_negated || a->on_null != b->on_null || a->demand == DEMAND_KINDS)
        return false;
    if ((logic == LOGIC_ANY) == a->is_negated) {
        if (a->demand != DEMAND_RANGES || a->count != 1 || b->count != 1) return false;
        a->count = interval_intersect(a->intervals, b->intervals);
        return true;
    }
    for (uint32_t i = 0; i < b->count; i++) {
        if (b->demand == DEMAND_VALUES) add_value(a, b->values[i], arena);
        if (b->demand == DEMAND_RANGES) add_interval(a, b->intervals[i], arena);
    }
    return true;
}

static void add_part(Condition *whole, Condition *part, Arena *arena) {
    Condition *last = whole->last;
    if (last && part->logic == LOGIC_TEST) {
        if (last->logic == LOGIC_TEST && merge(&last->requirement, &part->requirement, whole->logic, arena)) return;
        if (last->logic == LOGIC_READ && last->requirement.subject == part->requirement.subject) {
            *last = *part;
            return;
        }
    }
    *(last ? &last->next : &whole->first) = part;
    whole->last = part;
}

static Condition *new_condition(ConditionReader *reader, const Node *node, bool is_negated) {
    Condition condition = {LOGIC_ALL, .is_negated = is_negated, .node = node};
    return arena_copy(reader->scratch, &condition, sizeof condition);
}

static Test test_of(const Node *node) {
    if (node->is_folded) return TEST_NONE;
    if (node->form == FORM_APPLY) return node->op->test;
    return node->form == FORM_AND ? TEST_AND : node->form == FORM_OR ? TEST_OR : TEST_NONE;
}

static Condition *read_condition(ConditionReader *reader, const Node *node, bool is_negated, int depth);

// A long run of ORs is deep on its left, so that side is climbed rather than recursed into.
static void read_run(ConditionReader *reader, Condition *whole, int depth) {
    const Node *top = whole->node;
    whole->logic = (test_of(top) == TEST_AND) != whole->is_negated ? LOGIC_ALL : LOGIC_ANY;
    whole->is_eager = top->form == FORM_APPLY;
    const Node *node = top;
    while (node->form == top->form && test_of(node) == test_of(top)) node = node->first;
    add_part(whole, read_condition(reader, node, whole->is_negated, depth), reader->scratch);
    for (; node != top; node = node->parent) {
        for (const Node *operand = node->next; operand; operand = operand->next)
            add_part(whole, read_condition(reader, operand, whole->is_negated, depth), reader->scratch);
    }
}

// A value that is given a name is worked out, whether or not a test then uses it.
static void read_naming(ConditionReader *reader, Condition *whole, int depth) {
    const Node *value = whole->node->first;
    if (!value->is_folded) {
        Condition *read = new_condition(reader, value, false);
        if (start_test(reader, read, value)) read->logic = LOGIC_READ;
        read->requirement.kinds = KINDS_ANY;
        add_part(whole, read, reader->scratch);
    }
    add_part(whole, read_condition(reader, whole->node->last, whole->is_negated, depth), reader->scratch);
}

static Condition *read_condition(ConditionReader *reader, const Node *node, bool is_negated, int depth) {
    Test test = depth < DEEPEST_TEST ? test_of(node) : TEST_NONE;
    if (test == TEST_NOT) return read_condition(reader, node->first, !is_negated, depth + 1);
    Condition *condition = new_condition(reader, node, is_negated);
    if (node->is_folded && node->known->kind == KIND_BOOLEAN) {
        condition->logic = node->known->boolean != is_negated ? LOGIC_ALL : LOGIC_ANY;
    } else if (test == TEST_AND || test == TEST_OR) {
        read_run(reader, condition, depth + 1);
    } else if (node->form == FORM_BIND && node->last->form != FORM_CHOICE && depth < DEEPEST_TEST) {
        // default(x, y) is a FORM_BIND too, but is a term.
        read_naming(reader, condition, depth + 1);
    } else if (test == TEST_NONE || !read_test(reader, condition)) {
        condition_take_whole(reader, condition);
    }
    return condition->first && condition->first == condition->last ? condition->first : condition;
}

Condition *condition_of(ConditionReader *reader, const Node *root) { return read_condition(reader, root, false, 0); }

// ---- Clauses
//
// A clause is one way through a condition: `(a OR b) AND c` has the ways a, c and b, c. Evaluation reaches a test only
// when all that comes before it on some way is true. So if every way has a false test, with only fit subjects up to
// there, then evaluation meets only fit subjects, and gives false.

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
            (wanted->view != VIEW_ADDRESS || met->view == VIEW_ADDRESS))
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
        uint8_t view = test->view == VIEW_ADDRESS ? VIEW_ADDRESS : VIEW_PLAIN;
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
    const Condition *condition = condition_of(&(ConditionReader){options, terms, arena, &scratch}, tree->root);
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
