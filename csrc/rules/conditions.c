#include "rules/conditions.h"

#include "codegen/alternatives.h"

enum {
    DEEPEST_TEST = 16,
    // What each of many rules may take over from the names that it uses. A chain of names can double at each link.
    MOST_BORROWED_TEXT = 2048,
    MOST_BORROWED_VALUES = 256,
};

// ---- Single tests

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
    static const Operator equal = {.relation = EQUAL, .test = TEST_EQUAL};
    Value wanted = value_boolean(!condition->is_negated);
    return start_test(reader, condition, condition->node) &&
           requirement_add(&condition->requirement, &equal, &wanted, false, reader->scratch);
}

// The last operand of `"admin" IN x` may be a list, in which no text is needed. If rules share the whole test, that is
// the better subject.
static bool is_lone_search(ConditionReader *reader, const Node *node) {
    const Term *whole = node_seeks_constant(node) ? term_of(reader->terms, node, reader->arena) : NULL;
    return whole && whole->uses < 2;
}

static bool read_test(ConditionReader *reader, Condition *condition) {
    const Node *node = condition->node;
    if (!(node_tests_constants(node) || is_lone_search(reader, node)) ||
        !start_test(reader, condition, node->first->is_folded ? node->last : node->first))
        return false;
    for (const Node *operand = node->first; operand; operand = operand->next) {
        if (operand->is_folded &&
            value_item_count(operand->known) > MOST_BORROWED_VALUES + (size_t)(node->span.end - node->span.start))
            return false;
        if (operand->is_folded && !requirement_add(&condition->requirement, node->op, operand->known,
                                                   operand == node->first, reader->scratch))
            return false;
    }
    condition->requirement.is_negated ^= condition->is_negated;
    condition->requirement.on_null = (uint8_t)try_on_null(reader, node, condition->is_negated);
    return true;
}

// ---- Conditions

static void add_part(Condition *whole, Condition *part, Arena *arena) {
    Condition *last = whole->last;
    if (last && part->logic == LOGIC_TEST) {
        if (last->logic == LOGIC_TEST &&
            requirement_merge(&last->requirement, &part->requirement, whole->logic == LOGIC_ANY, arena)) {
            bool has_nots = last->is_negated != whole->is_negated || part->is_negated != whole->is_negated;
            last->span = has_nots ? whole->span : span_of(last->span.start, part->span.end);
            last->is_negated = whole->is_negated;
            last->is_borrowed = whole->is_borrowed;
            return;
        }
        if (last->logic == LOGIC_READ && last->requirement.subject == part->requirement.subject) {
            *last = *part;
            return;
        }
    }
    *(last ? &last->next : &whole->first) = part;
    whole->last = part;
}

static Condition *new_condition(ConditionReader *reader, const Node *node, bool is_negated) {
    Condition condition = {LOGIC_ALL,
                           .is_negated = is_negated,
                           .is_borrowed = reader->within != NULL,
                           .span = reader->within ? reader->use : node->span,
                           .within = reader->within,
                           .node = node};
    return arena_copy(reader->scratch, &condition, sizeof condition);
}

static Test test_of(const Node *node) {
    if (node->is_folded) return TEST_NONE;
    if (node->form == FORM_APPLY) return node->op->test;
    return node->form == FORM_AND ? TEST_AND : node->form == FORM_OR ? TEST_OR : TEST_NONE;
}

// A name for a value, and a test that uses it. default(x, y) is a FORM_BIND too, but is a term.
static bool is_naming(const Node *node) { return node->form == FORM_BIND && node->last->form != FORM_CHOICE; }

bool node_joins_conditions(const Node *node) {
    Test test = test_of(node);
    return test == TEST_NOT || test == TEST_AND || test == TEST_OR || is_naming(node);
}

bool node_is_joined(const Node *node) {
    return node->parent && node_joins_conditions(node->parent) && !(is_naming(node->parent) && node->next);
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

static bool has_unknown(const Condition *condition) {
    for (const Condition *part = condition->first; part; part = part->next) {
        if (has_unknown(part)) return true;
    }
    return condition->logic == LOGIC_UNKNOWN;
}

// NULL if the name is better taken as a subject: then at least it is known once one rule has used it.
static Condition *read_name(ConditionReader *reader, const Node *use, bool is_negated, int depth) {
    const Node *root = use->name->root;
    if (!root || use->count > 0) return NULL;
    if (root->form != FORM_NAME && root->form != FORM_INPUT && !node_joins_conditions(root) &&
        !node_tests_constants(root))
        return NULL;
    reader->borrowed_text += depth < DEEPEST_TEST ? root->span.end - root->span.start : MOST_BORROWED_TEXT;
    if (reader->borrowed_text >= MOST_BORROWED_TEXT) return NULL;

    const Name *outer = reader->within;
    if (!outer) reader->use = use->span;
    reader->within = use->name;
    Condition *condition = read_condition(reader, root, is_negated, depth + 1);
    reader->within = outer;
    return reader->borrowed_text >= MOST_BORROWED_TEXT || has_unknown(condition) ? NULL : condition;
}

static Condition *read_condition(ConditionReader *reader, const Node *node, bool is_negated, int depth) {
    Condition *named = node->form == FORM_NAME && !node->is_folded ? read_name(reader, node, is_negated, depth) : NULL;
    if (named) return named;
    Test test = depth < DEEPEST_TEST ? test_of(node) : TEST_NONE;
    if (test == TEST_NOT) return read_condition(reader, node->first, !is_negated, depth + 1);
    Condition *condition = new_condition(reader, node, is_negated);
    if (node->is_folded && node->known->kind == KIND_BOOLEAN) {
        condition->logic = node->known->boolean != is_negated ? LOGIC_ALL : LOGIC_ANY;
    } else if (test == TEST_AND || test == TEST_OR) {
        read_run(reader, condition, depth + 1);
    } else if (is_naming(node) && depth < DEEPEST_TEST) {
        read_naming(reader, condition, depth + 1);
    } else if (test == TEST_NONE || !read_test(reader, condition)) {
        condition_take_whole(reader, condition);
    }
    return condition->first && condition->first == condition->last ? condition->first : condition;
}

Condition *condition_of(ConditionReader *reader, const Node *root, bool is_negated) {
    return read_condition(reader, root, is_negated, 0);
}
