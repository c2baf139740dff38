#include "rules/requirements.h"

#include "value/value.h"

enum { MOST_REQUIREMENTS = 16, DEEPEST_TEST = 16 };

// The requirements are worked out in `scratch`, and only the finished ones are kept.
typedef struct Analysis {
    const Type *types;
    Terms *terms;
    Arena *arena;
    Arena *scratch;
    Requirement items[MOST_REQUIREMENTS];
    Requirements found;
} Analysis;

// ---- Combining

static bool has_test(const Node *node, Test test) {
    return node->form == FORM_APPLY && node->op->test == test && !node->is_folded;
}

static bool is_and(const Node *node) { return node->form == FORM_AND || has_test(node, TEST_AND); }
static bool is_or(const Node *node) { return node->form == FORM_OR || has_test(node, TEST_OR); }

// A name for a value, and a test that uses it. default(x, y) is a FORM_BIND too, but is a term.
static bool is_naming(const Node *node) { return node->form == FORM_BIND && node->last->form != FORM_CHOICE; }

static void add_interval(Analysis *analysis, Requirement *requirement, Interval interval) {
    requirement->intervals =
        arena_make_room(analysis->scratch, requirement->intervals, requirement->interval_count, sizeof interval);
    requirement->intervals[requirement->interval_count++] = interval;
}

Requirement requirement_made_vague(const Requirement *requirement) {
    View view = requirement->view == VIEW_ADDRESS ? VIEW_ADDRESS : VIEW_PLAIN;
    return (Requirement){requirement->subject, requirement->kinds, view,
                         .is_vague = true,     .is_loose = true,   .type = requirement->type};
}

static bool can_combine(const Requirement *a, const Requirement *b) {
    return a->subject && a->subject == b->subject && a->kinds == b->kinds && !a->is_vague && !b->is_vague &&
           !a->is_negated && !b->is_negated;
}

// Makes `a` what either requires, if one requirement can say that.
static bool unite(Analysis *analysis, Requirement *a, const Requirement *b) {
    if (!can_combine(a, b)) return false;
    bool both_points = a->has_only_points && b->has_only_points;
    if (a->view != b->view && !both_points) return false;
    a->is_loose |= b->is_loose || a->view != b->view;
    if (b->view > a->view) a->view = b->view;
    a->has_only_points = both_points;
    a->rejects_null &= b->rejects_null;
    for (uint32_t i = 0; i < b->interval_count; i++) add_interval(analysis, a, b->intervals[i]);
    return true;
}

// Makes `a` what both require, if they are two ranges.
static bool intersect(Requirement *a, const Requirement *b) {
    if (!can_combine(a, b) || a->view != b->view || a->has_only_points || b->has_only_points ||
        a->interval_count != 1 || b->interval_count != 1)
        return false;
    a->interval_count = interval_intersect(a->intervals, b->intervals);
    a->is_loose |= b->is_loose;
    a->rejects_null &= b->rejects_null;
    return true;
}

// False if there is no room for it.
static bool add_requirement(Analysis *analysis, const Requirement *requirement) {
    Requirements *found = &analysis->found;
    if (!requirement->subject) return true;
    Requirement *last = found->count > 0 ? &analysis->items[found->count - 1] : NULL;
    if (last && last->subject == requirement->subject) {
        // The last one may be safe, and then cannot take in a test that is not.
        if (found->is_safe && intersect(last, requirement)) return true;
        Kinds covered = requirement->kinds | (requirement->rejects_null ? KIND_NULL : 0);
        if (found->is_safe && last->is_vague && last->view == VIEW_PLAIN && !(covered & ~last->kinds)) found->count--;
    }
    if (found->count == MOST_REQUIREMENTS) return false;
    analysis->items[found->count++] = *requirement;
    return true;
}

// For a test that is only part of a larger one: all that is then sure is that its subject is looked at. Of
// `x = 1 OR y = "a"`, what is left is that x must be a number and y a string for the rule to have no fault.
static bool set_aside(Analysis *analysis, Requirement *requirement) {
    Requirement vague = requirement_made_vague(requirement);
    *requirement = (Requirement){.subject = NULL};
    for (const Requirement *item = analysis->items; item < analysis->items + analysis->found.count; item++) {
        if (item->subject == vague.subject && item->kinds == vague.kinds && item->view == vague.view && item->is_vague)
            return true;
    }
    return add_requirement(analysis, &vague);
}

// ---- Single tests

static Kinds class_of(const Value *value) {
    return value->kind & KINDS_NUMBER ? KINDS_NUMBER : value->kind & (KIND_STRING | KIND_BOOLEAN);
}

static bool start_requirement(Analysis *analysis, const Node *subject, Requirement *requirement) {
    *requirement = (Requirement){.subject = term_of(analysis->terms, node_resolve(subject), analysis->arena)};
    if (analysis->types) {
        subject = node_resolve(subject);
        Type type = analysis->types[subject->id];
        // An input that is not declared is taken to be what it is compared with. So is what a path leads to.
        const Node *start = subject;
        while (start->form == FORM_APPLY && start->op->fast == FAST_FIELD && !start->is_folded) start = start->first;
        bool is_unknown = type.dynamic && (type.kinds & KIND_STRING) && (type.kinds & KIND_BOOLEAN);
        if (is_unknown && start->form == FORM_INPUT) type.kinds &= ~(Kinds)KIND_NULL;
        requirement->type =
            arena_copy(analysis->arena, &(Type){type.kinds, type.dynamic, type.whole, .element = NULL}, sizeof type);
        requirement->span = subject->span;
    }
    return requirement->subject != NULL;
}

// Values of one class can always be compared with each other.
static bool take_constant(Requirement *requirement, const Value *constant) {
    if (!requirement->kinds) requirement->kinds = class_of(constant);
    return requirement->kinds && requirement->kinds == class_of(constant);
}

// Adds what the operator, with this as a constant operand, accepts of the subject.
static bool accept(Analysis *analysis, Test test, Relation relation, const Value *constant, Requirement *requirement) {
    if (!take_constant(requirement, constant)) return false;
    bool is_text = constant->kind == KIND_STRING;
    Interval interval = interval_of_value(*constant);
    Network network;
    switch (test) {
    case TEST_ORDER:
        if (constant->kind == KIND_BOOLEAN) return false;
        interval.low.is_open = interval.high.is_open = !(relation & EQUAL);
        (relation & LESS ? &interval.low : &interval.high)->value.kind = KIND_UNREAD;
        break;
    case TEST_PREFIX:
        if (!is_text) return false;
        interval = interval_of_prefix(analysis->scratch, constant->text);
        break;
    case TEST_NETWORK:
        if (!is_text || !network_read(constant->text, &network)) return false;
        interval = interval_of_network(analysis->scratch, &network);
        requirement->view = VIEW_ADDRESS;
        break;
    case TEST_SUFFIX:
    case TEST_CONTAINS:
        *requirement = requirement_made_vague(requirement);
        return is_text;
    default:
        if (test == TEST_EQUAL_TEXT && !is_text) return false;
        if (test == TEST_EQUAL_TEXT) requirement->view = VIEW_LOWERED;
        if (test == TEST_EQUAL_FOLDED && is_text) requirement->view = VIEW_FOLDED;
        requirement->has_only_points = true;
    }
    requirement->is_negated = relation == UNEQUAL;
    add_interval(analysis, requirement, interval);
    return true;
}

static Relation mirrored(Relation relation) {
    return (relation & EQUAL) | (relation & LESS ? GREATER : 0) | (relation & GREATER ? LESS : 0);
}

// Asks the comparison's own table.
static bool is_false_for_null(const Node *node) {
    Value operands[] = {node->first->is_folded ? *node->first->known : value_null(),
                        node->first->is_folded ? value_null() : *node->last->known};
    const Row *row = operator_row(&(Call){.op = node->op, operands, 2, node->traits});
    return row->run == give_false || (row->run == compare_as_unequal && node->op->relation == EQUAL);
}

static bool examine_test(Analysis *analysis, const Node *node, Requirement *requirement) {
    Test test = node->op->test;
    Relation relation = node->op->relation;
    if (!start_requirement(analysis, node->first->is_folded ? node->last : node->first, requirement)) return false;
    requirement->rejects_null = node_is_comparison(node) && is_false_for_null(node);
    if (node->first->is_folded) return accept(analysis, test, mirrored(relation), node->first->known, requirement);

    if (test == TEST_MEMBER) {
        const Value *list = node->last->known;
        if (list->kind == KIND_STRING) return accept(analysis, TEST_CONTAINS, relation, list, requirement);
        for (size_t i = 0; list->kind == KIND_ARRAY && i < list->list.count; i++) {
            if (!accept(analysis, test, relation, &list->list.items[i], requirement)) return false;
        }
        return requirement->interval_count > 0;
    }
    for (const Node *operand = node->first->next; operand; operand = operand->next) {
        if (!accept(analysis, test, relation, operand->known, requirement)) return false;
    }
    return true;
}

// ---- Whole conditions

static bool examine(Analysis *analysis, const Node *node, int depth, Requirement *requirement);

static bool examine_as_term(Analysis *analysis, const Node *node, Requirement *requirement) {
    return start_requirement(analysis, node, requirement) &&
           accept(analysis, TEST_EQUAL, EQUAL, &(Value){KIND_BOOLEAN, .boolean = true}, requirement);
}

// A value that is given a name is evaluated, whether or not a test then uses it.
static bool examine_named(Analysis *analysis, const Node *value) {
    Requirement requirement;
    if (value->is_folded) return true;
    if (!start_requirement(analysis, value, &requirement)) return false;
    requirement.kinds = KINDS_ANY;
    return set_aside(analysis, &requirement);
}

// A long run of ORs is deep on its left, so that side is climbed rather than recursed into.
static bool examine_logic(Analysis *analysis, const Node *top, int depth, Requirement *requirement) {
    const Node *node = top;
    while (is_and(node) || is_or(node)) node = node->first;
    if (!examine(analysis, node, depth + 1, requirement)) return false;
    for (; node != top; node = node->parent) {
        for (const Node *operand = node->next; operand; operand = operand->next) {
            Requirement other;
            if (!examine(analysis, operand, depth + 1, &other)) return false;
            if (is_or(node->parent) ? unite(analysis, requirement, &other) : intersect(requirement, &other)) continue;
            // What the start of an AND requires is still required, though it is no longer enough.
            requirement->is_loose = true;
            if (!set_aside(analysis, &other) || (is_or(node->parent) && !set_aside(analysis, requirement)))
                return false;
        }
    }
    return true;
}

// Finds what a condition requires; with no subject, if no one requirement says it. False if it could fail in some way
// that the kinds of its subjects do not rule out.
static bool examine(Analysis *analysis, const Node *node, int depth, Requirement *requirement) {
    if (depth == DEEPEST_TEST) return false;
    if (is_and(node) || is_or(node)) return examine_logic(analysis, node, depth, requirement);
    if (is_naming(node))
        return examine_named(analysis, node->first) && examine(analysis, node->last, depth + 1, requirement);
    if (has_test(node, TEST_NOT)) {
        if (!examine(analysis, node->first, depth + 1, requirement)) return false;
        requirement->is_negated = !requirement->is_negated;
        if (requirement->is_loose) *requirement = requirement_made_vague(requirement);
        return true;
    }
    bool is_described = node_tests_constants(node) &&
                        !(analysis->types && (has_test(node, TEST_SUFFIX) || has_test(node, TEST_CONTAINS)));
    if (is_described) return examine_test(analysis, node, requirement);
    if (!examine_as_term(analysis, node, requirement)) return false;
    // An AND that evaluates both sides may be one on bits, unless this is sure to be a Boolean.
    requirement->is_loose = analysis->found.is_eager && requirement->type && requirement->type->kinds != KIND_BOOLEAN;
    return true;
}

// Adds what one operand of the rule's outermost ANDs requires. False if later requirements can no longer be safe.
static bool take_conjunct(Analysis *analysis, const Node *node) {
    Requirements *found = &analysis->found;
    if (node->parent && is_naming(node->parent) && node->next) return examine_named(analysis, node);
    if (node->is_folded && node->known->kind == KIND_BOOLEAN) {
        found->is_false |= !node->known->boolean;
        return node->known->boolean;
    }
    Requirement requirement;
    uint32_t count = found->count;
    bool is_safe = examine(analysis, node, 0, &requirement);
    if (is_safe && requirement.subject && !requirement.is_loose) return add_requirement(analysis, &requirement);

    Requirement whole;
    if (!analysis->types || analysis->types[node->id].kinds != KIND_BOOLEAN ||
        !examine_as_term(analysis, node, &whole)) {
        found->is_exact = false;
        return is_safe && add_requirement(analysis, &requirement);
    }
    if (found->count > count) found->count = count;
    return (!is_safe || requirement.is_vague || add_requirement(analysis, &requirement)) &&
           add_requirement(analysis, &whole);
}

static void keep(Requirements *found, Arena *arena) {
    Packer packer = {arena, 0};
    found->items = PACK_ARRAY(&packer, found->items, found->count);
    for (Requirement *item = found->items; item < found->items + found->count; item++) {
        item->intervals = PACK_ARRAY(&packer, item->intervals, item->interval_count);
        for (Interval *interval = item->intervals; interval < item->intervals + item->interval_count; interval++) {
            constant_pack(&interval->low.value, &packer);
            constant_pack(&interval->high.value, &packer);
        }
    }
}

Requirements requirements_of(const Tree *tree, const Type *types, Terms *terms, Arena *arena, Arena scratch) {
    Analysis analysis = {types, terms, arena, &scratch, .found = {.is_safe = true, .is_exact = true}};
    Requirements *found = &analysis.found;
    found->items = analysis.items;
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        const Node *node = walk.node;
        if (walk.is_leaving) continue;
        bool is_named = node->parent && is_naming(node->parent) && node->next;
        found->is_eager |= has_test(node, TEST_AND);
        if (!is_named && (is_and(node) || is_naming(node))) continue;
        walk.is_leaving = true;
        if (!take_conjunct(&analysis, node)) found->is_safe = found->is_exact = false;
        if (found->is_safe) found->safe_count = found->count;
    }
    if (found->is_eager && !found->is_safe) found->safe_count = 0;
    keep(found, arena);
    return *found;
}
