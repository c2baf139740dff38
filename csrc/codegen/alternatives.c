#include "codegen/alternatives.h"

#include "codegen/terms.h"
#include "index/index.h"

enum {
    MOST_SUBJECTS = 8,
    DEEPEST_SUBJECT = 8,
    // A search of an index costs about as much as this many comparisons, and a call as much as a few.
    SEARCH_COST = 32,
    CALL_COST = 4,
    STEPS_PER_SEARCH = 4,
};

// ---- The operator

typedef struct Alternative {
    const Operator *op;
    Span at;
    Traits traits;
    uint8_t subject;
    bool has_constant_first;
} Alternative;

typedef struct Alternatives {
    Prepared prepared;
    Alternative items[];
} Alternatives;

// Its last operands, counted from the end.
enum { CONSTANTS_OPERAND = 1, INDEX_OPERAND, TESTS_OPERAND };

typedef struct OperandSearch {
    Search search;
    const Value *operands;
} OperandSearch;

static const Value *find_operand(Search *search, uint32_t subject) {
    return &((OperandSearch *)search)->operands[subject];
}

// A test gives a Boolean or null. For an OR that works out all its operands, `variant` is set: a later test may then
// fail, though an earlier one was true.
static bool make_tests(Call *call) {
    Run *run = call->run;
    const Value *end = call->operands + call->count;
    const Alternatives *tests = (const Alternatives *)end[-TESTS_OPERAND].prepared;
    OperandSearch search = {{.find_subject = find_operand}, call->operands};
    search_start(&search.search, end[-INDEX_OPERAND].prepared, run, &run->scratch);
    Value result = value_boolean(false);
    bool has_held = false;
    for (uint32_t number = 0; (number = search_next(&search.search, number)) != NO_RULE; number++) {
        const Alternative *test = &tests->items[number];
        Value operands[2];
        operands[test->has_constant_first] = call->operands[test->subject];
        operands[!test->has_constant_first] = end[-CONSTANTS_OPERAND].list.items[number];
        Call one = {run, test->op, operands, 2, test->traits, call->source, {0}};
        run->span = test->at;
        if (!run_charge(run, 1) || !operator_apply(&one)) return false;
        bool is_true = one.result.kind == KIND_BOOLEAN && one.result.boolean;
        if (is_true || (one.result.kind == KIND_NULL && !has_held)) result = one.result;
        has_held |= is_true;
        if (is_true && !call->op->variant) break;
    }
    return run_charge(run, STEPS_PER_SEARCH) && answer(call, result);
}

static const Row any_operands[] = {{{~(Kinds)0}, KIND_BOOLEAN | KIND_NULL, .run = make_tests}, END_OF_ROWS};
static const Operator any_test = {.rows = any_operands};
static const Operator any_test_eagerly = {.rows = any_operands, .variant = true};

// ---- Finding runs

static bool is_or(const Node *node) {
    return !node->is_folded && (node->form == FORM_OR || (node->form == FORM_APPLY && node->op->test == TEST_OR)) &&
           node->count == 2 && !node->is_named;
}

// Whether the node is the left operand of an OR like itself.
static bool is_continued(const Node *node) {
    return is_or(node) && node->parent && node->position == 0 && is_or(node->parent) && node->parent->op == node->op;
}

static bool constants_are_alike(const Value *a, const Value *b) {
    if (a->kind != b->kind) return false;
    return a->kind == KIND_STRING ? text_equal(a->text, b->text) : a->kind == KIND_INTEGER && a->integer == b->integer;
}

// Whether they are written alike, and do no more than give a value.
static bool nodes_are_alike(const Node *a, const Node *b, int depth) {
    if (a->is_named || b->is_named || depth == DEEPEST_SUBJECT) return false;
    if (a->is_folded || b->is_folded) return a->is_folded && b->is_folded && constants_are_alike(a->known, b->known);
    if (a->form != b->form || a->traits != b->traits || a->count != b->count) return false;
    if (a->form == FORM_ALIAS) return a->target == b->target;
    if (a->form == FORM_INPUT) {
        return a->input->reading == b->input->reading && a->input->is_tolerant == b->input->is_tolerant &&
               text_equal(input_name(a->input), input_name(b->input));
    }
    if (a->form != FORM_APPLY || a->op != b->op) return false;
    for (a = a->first, b = b->first; a && nodes_are_alike(a, b, depth + 1); a = a->next) b = b->next;
    return !a;
}

typedef struct Gatherer {
    const Type *types;
    const Options *options;
    Arena *arena;
    const Node *subjects[MOST_SUBJECTS]; // those that the OR has worked out, since it last did anything else
    uint32_t subject_count;
} Gatherer;

static Node *subject_of(const Node *test) { return test->first->is_folded ? test->last : test->first; }
static Node *constant_of(const Node *test) { return test->first->is_folded ? test->first : test->last; }

// The subject's number, or the count of them.
static uint32_t find_subject(const Gatherer *gatherer, const Node *subject) {
    uint32_t number = 0;
    while (number < gatherer->subject_count && !nodes_are_alike(gatherer->subjects[number], subject, 0)) number++;
    return number;
}

bool node_seeks_constant(const Node *node) {
    return node->form == FORM_APPLY && node->op->test == TEST_MEMBER && node->first->is_folded &&
           node_is_known(node->first, KIND_STRING) && !node->last->is_folded;
}

static bool is_plain_test(const Gatherer *gatherer, const Node *node) {
    return !node->is_folded && (node_tests_constants(node) || node_seeks_constant(node)) && node->count == 2 &&
           !(gatherer->types[node->id].kinds & ~(Kinds)(KIND_BOOLEAN | KIND_NULL)) && !constant_of(node)->is_named &&
           nodes_are_alike(subject_of(node), subject_of(node), 0);
}

static bool can_join_run(const Gatherer *gatherer, const Node *node) {
    return is_plain_test(gatherer, node) && constant_of(node)->known->kind != KIND_ARRAY &&
           find_subject(gatherer, subject_of(node)) < gatherer->subject_count;
}

static void pass_over(Gatherer *gatherer, const Node *operand) {
    if (!is_plain_test(gatherer, operand) || gatherer->subject_count == MOST_SUBJECTS) gatherer->subject_count = 0;
    if (is_plain_test(gatherer, operand)) gatherer->subjects[gatherer->subject_count++] = subject_of(operand);
}

// ---- Joining them

// A test that no requirement describes is always made.
static Requirements requirements_of_test(const Node *test, uint32_t subject, Arena *arena) {
    Requirement *requirement = arena_copy(arena, &(Requirement){.subject = subject}, sizeof *requirement);
    bool is_described = requirement_add(requirement, test->op, constant_of(test)->known, test->first->is_folded, arena);
    return (Requirements){arena_copy(arena, &(Clause){requirement, is_described}, sizeof(Clause)), 1};
}

// Gives the operator its subjects, and puts the values of its other operands in `operands`. The tests are the right
// operands of `count` ORs, from `link` upward.
static void describe_tests(const Gatherer *gatherer, const Node *link, uint32_t count, Node *joined, Value *operands) {
    static const PreparedType type = {"tests", false};
    Arena *arena = gatherer->arena;
    size_t size = sizeof(Alternatives) + count * sizeof(Alternative);
    Alternatives *tests = arena_zeros(arena, size);
    tests->prepared = (Prepared){&type, size};
    Value *constants = arena_allocate(arena, count * sizeof *constants);
    Requirements *rules = arena_allocate(arena, count * sizeof *rules);
    const Node *taken[MOST_SUBJECTS] = {NULL};
    for (uint32_t i = 0; i < count; i++, link = link->parent) {
        const Node *test = link->last;
        uint32_t number = find_subject(gatherer, subject_of(test));
        if (!taken[number]) {
            taken[number] = subject_of(test);
            node_append(joined, subject_of(test));
        }
        uint8_t subject = (uint8_t)taken[number]->position;
        tests->items[i] = (Alternative){test->op, test->at, test->traits, subject, test->first->is_folded};
        constants[i] = *constant_of(test)->known;
        rules[i] = requirements_of_test(test, subject, arena);
        joined->sees_secret |= test->sees_secret;
    }
    operands[0] = value_prepared(&tests->prepared);
    operands[1] =
        value_prepared(index_build_within(&(IndexPlan){rules, count, gatherer->options->semantics, NULL, NULL}, arena));
    operands[2] = value_array(constants, count);
}

// The new nodes take the ids of the ORs that drop out. The first OR stays, in the place of the last.
static void join_run(const Gatherer *gatherer, Node *first, uint32_t count) {
    Node *nodes = arena_allocate(gatherer->arena, (1 + TESTS_OPERAND) * sizeof *nodes);
    Node *link = first->parent;
    *nodes = (Node){FORM_APPLY,
                    .is_hidden = true,
                    .id = link->id,
                    .position = 1,
                    .span = first->last->span,
                    .at = first->last->at,
                    .parent = first,
                    .op = first->form == FORM_APPLY ? &any_test_eagerly : &any_test};
    Value operands[TESTS_OPERAND];
    describe_tests(gatherer, first, count, nodes, operands);
    for (uint32_t i = 2; i <= count; i++) {
        link = link->parent;
        if (i > TESTS_OPERAND + 1) continue;
        Node *constant = &nodes[i - 1];
        *constant = (Node){FORM_CONSTANT,       .is_folded = true,         .id = link->id,
                           .span = nodes->span, .known = &constant->value, .value = operands[i - 2]};
        node_append(nodes, constant);
    }
    first->first->next = first->last = nodes;
    first->parent = link;
    first->next = link->last;
    link->first = first;
}

// Climbs a chain of ORs from its lowest, and joins the runs that are worth it; or only says whether there is one. The
// last operand always stays, and with it the top of the chain.
static bool gather_chain(Gatherer *gatherer, Node *link, bool only_looks) {
    gatherer->subject_count = 0;
    pass_over(gatherer, link->first);
    for (; is_continued(link); link = link->parent) {
        uint32_t count = 0;
        uint32_t cost = 0;
        Node *last = link;
        for (Node *next = link; is_continued(next) && can_join_run(gatherer, next->last);
             next = next->parent, count++) {
            cost += node_is_comparison(next->last) ? 1 : CALL_COST;
            last = next;
        }
        if (count == 0) pass_over(gatherer, link->last);
        if (cost < SEARCH_COST) {
            link = last;
        } else if (only_looks) {
            return true;
        } else {
            join_run(gatherer, link, count);
        }
    }
    return false;
}

static bool gather(Gatherer *gatherer, Node *root, bool only_looks) {
    for (Walk walk = walk_from(root); walk.node; walk_on(&walk)) {
        Node *node = walk.node;
        walk.is_leaving |= node->is_folded;
        if (!walk.is_leaving && is_continued(node) && !is_continued(node->first) &&
            gather_chain(gatherer, node, only_looks))
            return true;
    }
    return false;
}

static Node *counterpart(Node *copies, const Node *node) { return node ? &copies[node->id] : NULL; }

static Tree copy_tree(const Tree *tree, Arena *arena) {
    Node *copies = arena_allocate(arena, tree->node_count * sizeof *copies);
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        const Node *node = walk.node;
        if (walk.is_leaving) continue;
        Node *copy = counterpart(copies, node);
        *copy = *node;
        copy->parent = counterpart(copies, node->parent);
        copy->first = counterpart(copies, node->first);
        copy->last = counterpart(copies, node->last);
        copy->next = counterpart(copies, node->next);
        if (node->form == FORM_ALIAS) copy->target = counterpart(copies, node->target);
    }
    Tree copied = *tree;
    copied.root = counterpart(copies, tree->root);
    return copied;
}

Tree gather_alternatives(const Tree *tree, const Type *types, const Options *options, Arena *arena) {
    Gatherer gatherer = {types, options, arena, .subject_count = 0};
    if (tree->node_count < SEARCH_COST || !gather(&gatherer, tree->root, true)) return *tree;
    Tree copy = copy_tree(tree, arena);
    gather(&gatherer, copy.root, false);
    return copy;
}
