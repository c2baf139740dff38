#include "rules/guard.h"

#include "value/normal_form.h"

typedef struct Finder {
    const Plan *plans;
    Arena *arena;
    Guard *guard;
    uint64_t steps; // no fewer than the comparisons can be charged
} Finder;

static bool has_shortcut(const Node *node, Shortcut shortcut) {
    return node->form == FORM_APPLY && node->op->shortcut == shortcut;
}

// Values of one class can always be compared with each other.
static Kinds class_of(const Value *value) {
    return value->kind & KINDS_NUMBER ? KINDS_NUMBER : value->kind & KIND_STRING;
}

static bool add_witness(Finder *finder, const Node *input, const Value *constant) {
    Guard *guard = finder->guard;
    Witness witness = {finder->plans[input->id].operand, class_of(constant)};
    finder->steps += 1 + (constant->kind == KIND_STRING ? folded_comparison_cost(constant->text.length) : 0);
    for (uint32_t i = 0; i < guard->witness_count; i++) {
        if (guard->witnesses[i].input == witness.input) return guard->witnesses[i].kinds == witness.kinds;
    }
    if (witness.kinds == 0 || guard->witness_count == MOST_WITNESSES) return false;
    guard->witnesses[guard->witness_count++] = witness;
    return true;
}

static bool add_key(Finder *finder, const Node *input, const Value *key) {
    Guard *guard = finder->guard;
    guard->keys = arena_make_room(finder->arena, guard->keys, guard->key_count, sizeof *key);
    guard->keys[guard->key_count++] = *key;
    return add_witness(finder, input, key) && guard->witness_count == 1;
}

// Takes a comparison between an input and a constant: as keys, or only as something that cannot fail.
static bool take_comparison(Finder *finder, const Node *node, bool as_keys) {
    bool is_member = has_shortcut(node, SHORTCUT_MEMBER);
    bool is_textual = has_shortcut(node, SHORTCUT_EQUAL_TEXT);
    if (!node_is_comparison(node) && !is_member && !is_textual) return false;
    bool is_swapped = node->first->is_settled && !is_member;
    const Node *input = node_resolve(is_swapped ? node->last : node->first);
    const Node *other = is_swapped ? node->first : node->last;
    const Value *constant = other->is_settled ? other->known : NULL;
    if (input->form != FORM_INPUT || !constant || (is_textual && constant->kind != KIND_STRING)) return false;
    if (!as_keys) return !is_member && add_witness(finder, input, constant);
    if (node->op->relation != EQUAL) return false;
    if (!is_member) return add_key(finder, input, constant);

    if (constant->kind != KIND_ARRAY || constant->list.count == 0) return false;
    for (size_t i = 0; i < constant->list.count; i++) {
        if (!add_key(finder, input, &constant->list.items[i])) return false;
    }
    return true;
}

// Whether a bound value is an input that its body starts by comparing, so that reading it adds nothing.
static bool is_compared_first(const Node *bound) {
    return bound->form == FORM_INPUT && node_resolve(node_leftmost(bound->next)) == bound;
}

// Takes every comparison in a subtree that does nothing but combine them.
static bool take_all(Finder *finder, Node *top, bool as_keys) {
    for (Walk walk = walk_from(top); walk.node; walk_on(&walk)) {
        const Node *node = walk.node;
        if (node->is_settled) return false;
        bool combines = node->form == FORM_OR || node->form == FORM_BIND || has_shortcut(node, SHORTCUT_OR) ||
                        (!as_keys && has_shortcut(node, SHORTCUT_AND));
        if (!walk.is_leaving && !combines) {
            bool is_bound = node->parent && node->parent->form == FORM_BIND && node->next;
            if (is_bound ? !is_compared_first(node) : !take_comparison(finder, node, as_keys)) return false;
            walk.is_leaving = true;
        }
        if (walk.is_leaving && node == top) break;
    }
    return true;
}

static bool is_conjunction(const Node *node) { return node->form == FORM_AND || has_shortcut(node, SHORTCUT_AND); }

bool guard_find(const Compiled *rule, const Options *options, Arena *arena, Guard *guard) {
    *guard = (Guard){.witness_count = 0};
    Finder finder = {rule->plans, arena, guard, 0};
    Node *node = rule->tree.root;
    while (is_conjunction(node)) node = node->first;
    if (!take_all(&finder, node, true)) return false;
    while ((node = node->parent)) {
        if (node->form == FORM_APPLY && !take_all(&finder, node->last, false)) return false;
    }
    return finder.steps <= options->limits.steps;
}
