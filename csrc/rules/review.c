#include "rules/review.h"

#include <inttypes.h>

#include "base/collections.h"
#include "check/checker.h"
#include "rules/dead_rules.h"
#include "syntax/parser.h"

typedef struct Reviewed {
    Text source;
    Span span; // of its expression
} Reviewed;

Text review_source(const Review *review, uint32_t rule) { return review->rules[rule].source; }

static void add_problem(Review *review, uint32_t rule, Problem problem) {
    problem.message = arena_copy(review->arena, problem.message, strlen(problem.message) + 1);
    review->problems = arena_make_room(review->arena, review->problems, review->problem_count, sizeof(RuleProblem));
    review->problems[review->problem_count++] = (RuleProblem){rule, problem};
}

static uint32_t add_rule(Review *review, Text source) {
    uint32_t number = review->rule_count++;
    review->rules = arena_make_room(review->arena, review->rules, number, sizeof(Reviewed));
    review->claims = arena_make_room(review->arena, review->claims, number, sizeof(Claim));
    review->rules[number] = (Reviewed){source, span_of(0, 0)};
    review->claims[number] = (Claim){.is_exact = false};
    return number;
}

void review_refuse(Review *review, ErrorKind kind, const char *message) {
    add_problem(review, add_rule(review, text_of("")), (Problem){kind, false, span_of(0, 0), message});
}

// Whether the dialect takes this value for a condition.
static bool is_condition(const Tree *tree, const Options *options, Arena scratch, Value value) {
    Run run = {options, .scratch = scratch, .memory_left = HIGHEST_BUDGET, .steps_left = HIGHEST_BUDGET};
    return operator_apply(&(Call){&run, options->dialect->condition, &value, 1, 0, &tree->source, {0}});
}

// A dialect that takes any number or string for a condition takes these.
static void check_condition(const Tree *tree, const Type *type, const Options *options, Diagnostics *diagnostics) {
    const Value samples[] = {value_boolean(true), value_integer(1), value_long(1), value_float(1),
                             value_string(text_of("TRUE"))};
    const Value *known = tree->root->known;
    if (type->kinds == 0 || type->kinds == KIND_NULL ||
        (known && is_condition(tree, options, *diagnostics->arena, *known)))
        return;
    for (size_t i = 0; i < COUNT_OF(samples) && !known; i++) {
        if ((type->kinds & samples[i].kind) && is_condition(tree, options, *diagnostics->arena, samples[i])) return;
    }
    diagnose(diagnostics, ERROR_TYPE, tree->root->span,
             "a rule must be a condition, but this one is %s; compare it with something",
             type_noun(options->semantics, type).text);
}

// Such a rule can hold although one of its tests is false.
static bool may_end_early(const Tree *tree) {
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk)) {
        if (walk.node->form == FORM_RETURN) return true;
    }
    return false;
}

// Whether the test is true just where its requirement says. It is not if the subject is converted for the comparison;
// nor, once it is negated, if the subject may be null. An AND that works out both sides may be one on bits.
static bool is_trusted(const Condition *test, const Type *types, const Options *options, bool is_eager) {
    if (test->logic != LOGIC_TEST || test->requirement.demand == DEMAND_KINDS) return false;
    if (is_eager && types[test->node->id].kinds != KIND_BOOLEAN) return false;
    const Type *type = &types[test->subject->id];
    const Node *start = test->subject;
    while (start->form == FORM_APPLY && start->op->fast == FAST_FIELD && !start->is_folded) start = start->first;
    // An input that is not declared is taken to be what it is compared with. So is what a path leads to.
    bool is_assumed =
        type->dynamic && (type->kinds & KIND_STRING) && (type->kinds & KIND_BOOLEAN) && start->form == FORM_INPUT;
    Kinds kinds = is_assumed ? type->kinds & ~(Kinds)KIND_NULL : type->kinds;
    if (options->missing == MISSING_IS_EMPTY && type->dynamic) kinds |= options->semantics->kinds & KIND_NULL;
    if (test->requirement.is_negated && (kinds & KIND_NULL)) return false;
    return type->dynamic ? kinds & test->requirement.kinds : !(kinds & ~(test->requirement.kinds | KIND_NULL));
}

static void add_conjuncts(Claim *claim, ConditionReader *reader, Condition *test, const Type *types, bool is_eager) {
    if (test->logic == LOGIC_ALL) {
        for (Condition *part = test->first; part; part = part->next)
            add_conjuncts(claim, reader, part, types, test->is_eager);
        return;
    }
    claim->is_false |= test->logic == LOGIC_ANY && !test->first;
    if (test->logic == LOGIC_ANY || (test->logic == LOGIC_TEST && test->requirement.demand == DEMAND_KINDS))
        condition_take_whole(reader, test);
    if (!is_trusted(test, types, reader->options, is_eager)) {
        claim->is_exact = false;
        return;
    }
    claim->items = arena_make_room(reader->scratch, claim->items, claim->count, sizeof *claim->items);
    claim->items[claim->count++] = (Conjunct){requirement_copy(test->requirement, reader->arena), test->subject->span,
                                              types[test->subject->id].whole};
}

void review_rule(Review *review, Text source, Diagnostics diagnostics) {
    const Options *options = review->options;
    uint32_t number = add_rule(review, source);
    Tree tree = parse(source, SOURCE_WRITTEN, options, &diagnostics);
    const Type *types = tree.root ? check_tree(&tree, options, NULL, &diagnostics) : NULL;
    if (types && diagnostics.error_count == 0) check_condition(&tree, &types[tree.root->id], options, &diagnostics);
    for (uint32_t i = 0; i < diagnostics.count; i++) add_problem(review, number, diagnostics.problems[i]);
    if (!types || diagnostics.error_count > 0 || may_end_early(&tree)) return;

    review->rules[number].span = tree.root->span;
    ConditionReader reader = {options, &review->terms, review->arena, diagnostics.arena};
    Claim claim = {.is_exact = true};
    add_conjuncts(&claim, &reader, condition_of(&reader, tree.root), types, false);
    claim.items = arena_copy(review->arena, claim.items, claim.count * sizeof *claim.items);
    review->claims[number] = claim;
}

static void warn_of(Review *review, uint32_t number, const Finding *finding) {
    const Reviewed *rule = &review->rules[number];
    Error warning;
    if (finding->fate == FATE_UNKNOWN) {
        error_set(&warning, ERROR_LIMIT, rule->span,
                  "from here on, the list is too long to compare each rule with those before it (limits.steps)");
    } else if (finding->fate == FATE_NEVER_FIRST) {
        error_set(&warning, ERROR_VALUE, rule->span,
                  "this rule can never be first: rule %" PRIu32 " comes before it, and holds whenever it does",
                  finding->earlier + 1);
    } else if (finding->subject.end == 0) {
        error_set(&warning, ERROR_VALUE, rule->span, "this rule can never hold: one of its tests is always false");
    } else {
        error_set(&warning, ERROR_VALUE, rule->span, "this rule can never hold: no value of %s passes all its tests",
                  phrase_plain(span_text(rule->source, finding->subject)).text);
    }
    add_problem(review, number, (Problem){warning.kind, true, warning.span, warning.message});
}

static int order_problems(const void *a, const void *b) {
    const RuleProblem *left = a;
    const RuleProblem *right = b;
    if (left->rule != right->rule) return left->rule > right->rule ? 1 : -1;
    return (left->problem.span.start > right->problem.span.start) -
           (left->problem.span.start < right->problem.span.start);
}

void review_finish(Review *review) {
    const Finding *findings = find_dead_rules(review->claims, review->rule_count, review->options, review->arena);
    for (uint32_t i = 0; i < review->rule_count; i++) {
        if (findings[i].fate != FATE_ALIVE) warn_of(review, i, &findings[i]);
    }
    sort_stably(review->arena, review->problems, review->problem_count, sizeof(RuleProblem), order_problems);
}
