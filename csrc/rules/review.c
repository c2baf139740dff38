#include "rules/review.h"

#include <inttypes.h>

#include "base/collections.h"
#include "check/checker.h"
#include "syntax/parser.h"

enum {
    MOST_OF_A_KIND = 5,
    // The most bytes that reasoning takes for a node of a condition, and for a constant.
    NODE_COST = 1536,
    CONSTANT_COST = 384,
};

typedef struct Reviewed {
    Text source;
    Span span; // of its expression
    const char *label;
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
    review->rules[number] = (Reviewed){source, span_of(0, 0), NULL};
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
void check_condition(const Tree *tree, const Type *type, const Options *options, Diagnostics *diagnostics) {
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

// Reasoning may have half the memory of a check, so that it never makes one fail that would otherwise pass.
static bool is_too_large(const Tree *tree, const Limits *limits) {
    uint64_t cost = 0;
    for (Walk walk = walk_from(tree->root); walk.node; walk_on(&walk))
        cost += walk.is_leaving ? 0 : walk.node->is_folded ? CONSTANT_COST : NODE_COST;
    return cost > limits_memory_to_examine(limits, tree->source.length) / 2;
}

// Whether it is like `x <> 1 OR x <> 2`, which is meant to shut out two values and shuts out none. Under a NOT, that
// is found in any case.
static bool is_or_of_unequals(const Node *node) {
    bool is_or = node->form == FORM_OR || (node->form == FORM_APPLY && node->op->test == TEST_OR);
    if (!is_or || node->is_folded || !node_is_comparison(node->last) || node->last->op->relation != UNEQUAL)
        return false;
    if (node->parent && node->parent->form == node->form && node->parent->op == node->op) return false;
    for (; node_is_joined(node); node = node->parent) {
        if (node->parent->form == FORM_APPLY && node->parent->op->test == TEST_NOT) return false;
    }
    return true;
}

static void add_question(Review *review, Question question) {
    review->questions = arena_make_room(review->arena, review->questions, review->question_count, sizeof question);
    review->questions[review->question_count++] = question;
}

// Asks about the conditions that stand inside a tree; and about all of it, if it is a rule.
static void add_questions(Review *review, const CheckedRule *rule, bool is_rule, Arena *scratch) {
    if (may_end_early(rule->tree)) return;
    uint32_t number = review->rule_count - 1;
    uint32_t outcome = review->policy == REVIEW_ANY ? rule->outcome : number + 1;
    for (Walk walk = walk_from(rule->tree->root); walk.node; walk_on(&walk)) {
        const Node *node = walk.node;
        bool is_whole_rule = is_rule && !node->parent;
        if (walk.is_leaving) continue;
        if (is_whole_rule || (node_joins_conditions(node) && !node_is_joined(node))) {
            const Claim *claim = claim_of(&review->claims, rule->tree, rule->types, node, false, scratch);
            add_question(review, (Question){claim, number, outcome, is_whole_rule});
        }
        if (is_or_of_unequals(node))
            add_question(review, (Question){claim_of(&review->claims, rule->tree, rule->types, node, true, scratch),
                                            number, 0, false});
    }
}

void review_checked(Review *review, const CheckedRule *rule, Arena scratch) {
    uint32_t number = add_rule(review, rule->tree ? rule->tree->source : text_of(""));
    review->rules[number].label = rule->label;
    if (!rule->tree) return;
    review->rules[number].span = rule->tree->root->span;
    if (is_too_large(rule->tree, &review->options->limits)) {
        add_problem(review, number,
                    (Problem){ERROR_LIMIT, true, rule->tree->root->span,
                              "this rule is too large to compare with the others (limits.memory)"});
    } else {
        add_questions(review, rule, true, &scratch);
    }
}

void review_rule(Review *review, Text source, Diagnostics diagnostics) {
    const Options *options = review->options;
    uint32_t number = review->rule_count;
    Tree tree = parse(source, SOURCE_WRITTEN, options, &diagnostics);
    const Type *types = tree.root ? check_tree(&tree, options, NULL, &diagnostics) : NULL;
    if (types && diagnostics.error_count == 0) check_condition(&tree, &types[tree.root->id], options, &diagnostics);
    for (uint32_t i = 0; i < diagnostics.count; i++) add_problem(review, number, diagnostics.problems[i]);
    if (types && diagnostics.error_count == 0) {
        review_checked(review, &(CheckedRule){&tree, types, NULL, 0}, *diagnostics.arena);
    } else {
        add_rule(review, source);
    }
}

// ---- Warnings

static void append_rules(const Review *review, const Cover *rules, Error *warning) {
    for (uint32_t i = 0; i < rules->count; i++) {
        error_append(warning, "%s", i == 0 ? "" : i + 1 < rules->count || rules->has_more ? ", " : " and ");
        const char *label = review->rules[rules->rules[i]].label;
        error_append(warning, "%s", label ? label : phrase_format("rule %" PRIu32, rules->rules[i] + 1).text);
    }
    if (rules->has_more) error_append(warning, " and others");
}

// Among rules, "never" is kept for a whole rule.
static void word_false_part(const Review *review, const Finding *finding, Error *warning) {
    Phrase subject = phrase_plain(finding->subject);
    if (finding->part && finding->part->is_negated) {
        error_append(warning,
                     "this condition always holds: every value of %s passes one of its tests; "
                     "if it must pass them all, join them with AND",
                     subject.text);
    } else {
        error_append(warning,
                     "this condition %s: no value of %s passes all its tests; "
                     "if one of them is enough, join them with OR",
                     review->is_of_one_source ? "can never hold" : "contradicts itself", subject.text);
    }
}

static void word_finding(const Review *review, const Finding *finding, Error *warning) {
    bool has_example = finding->example && finding->example[0];
    switch (finding->kind) {
    case FINDING_FALSE_RULE:
        error_append(warning, "this rule can never hold: ");
        if (finding->subject.length == 0) error_append(warning, "one of its tests is always false");
        if (finding->subject.length > 0)
            error_append(warning, "no value of %s passes all its tests", phrase_plain(finding->subject).text);
        break;
    case FINDING_FALSE_PART:
        word_false_part(review, finding, warning);
        break;
    case FINDING_HIDDEN:
        error_append(warning, "this rule can never be first: ");
        append_rules(review, &finding->others, warning);
        error_append(warning, "%s whenever it does",
                     finding->others.count == 1 ? " comes before it, and holds"
                                                : " come before it, and one of them holds");
        if (has_example) error_append(warning, ", as when %s", finding->example);
        break;
    case FINDING_OVERLAP:
        error_append(warning, "this rule overlaps ");
        append_rules(review, &finding->others, warning);
        error_append(warning, "%s: both hold %s%s",
                     review->policy == REVIEW_ANY ? ", and they disagree" : ", but only one may hold",
                     has_example ? "when " : "for any input", finding->example);
        break;
    case FINDING_GAP:
        error_append(
            warning,
            "the rules leave a gap: none holds when %s; add a rule or an [otherwise], or declare a narrower type",
            finding->example);
        break;
    default:
        warning->kind = ERROR_LIMIT;
        error_append(
            warning, "%s",
            finding->rule == NO_ONE_RULE
                ? "the decision is too large to find all its gaps"
                : "from here on, the list is too large to compare each rule with those before it (limits.steps)");
    }
}

static void warn_of(void *context, const Finding *finding) {
    Review *review = context;
    if (++review->totals[finding->kind] > MOST_OF_A_KIND && review->is_decision) return;
    bool is_of_all = finding->rule == NO_ONE_RULE;
    Error warning = {ERROR_VALUE,
                     finding->part ? finding->part->span
                     : is_of_all   ? span_of(0, 0)
                                   : review->rules[finding->rule].span,
                     ""};
    word_finding(review, finding, &warning);
    add_problem(review, is_of_all ? review->rule_count : finding->rule,
                (Problem){warning.kind, true, warning.span, warning.message});
}

static void count_the_rest(Review *review) {
    static const char *const what[FINDING_TOO_LARGE] = {[FINDING_FALSE_RULE] = "rules that can never hold",
                                                        [FINDING_FALSE_PART] = "conditions that contradict themselves",
                                                        [FINDING_HIDDEN] = "rules that can never be first",
                                                        [FINDING_OVERLAP] = "rules that overlap an earlier one",
                                                        [FINDING_GAP] = "gaps"};
    for (size_t kind = 0; kind < COUNT_OF(what); kind++) {
        uint32_t total = review->totals[kind];
        if (total <= MOST_OF_A_KIND) continue;
        Phrase count =
            phrase_format("of %" PRIu32 " %s, only the first %d are listed", total, what[kind], MOST_OF_A_KIND);
        add_problem(review, review->rule_count, (Problem){ERROR_VALUE, true, span_of(0, 0), count.text});
    }
}

static int order_problems(const void *a, const void *b) {
    const RuleProblem *left = a;
    const RuleProblem *right = b;
    if (left->rule != right->rule) return left->rule > right->rule ? 1 : -1;
    return (left->problem.span.start > right->problem.span.start) -
           (left->problem.span.start < right->problem.span.start);
}

void review_finish(Review *review) {
    bool wants_overlaps = review->policy == REVIEW_UNIQUE || review->policy == REVIEW_ANY;
    reason_about(&(Inquiry){&review->claims, review->questions, review->question_count, review->rule_count,
                            .failure_stops = review->is_decision, .wants_hidden = review->policy == REVIEW_FIRST,
                            wants_overlaps, review->wants_gaps, warn_of, review});
    if (review->is_decision) count_the_rest(review);
    sort_stably(review->arena, review->problems, review->problem_count, sizeof(RuleProblem), order_problems);
}

void warn_of_contradictions(const Tree *tree, const Type *types, const Options *options, Diagnostics *diagnostics) {
    if (!diagnostics->wants_warnings || diagnostics->error_count > 0 || is_too_large(tree, &options->limits)) return;
    Review review = review_start(options, diagnostics->arena);
    review.policy = REVIEW_ALL;
    review.is_of_one_source = true;
    add_rule(&review, tree->source);
    add_questions(&review, &(CheckedRule){tree, types, NULL, 0}, false, diagnostics->arena);
    review_finish(&review);
    for (uint32_t i = 0; i < review.problem_count; i++) {
        const Problem *problem = &review.problems[i].problem;
        warn(diagnostics, problem->kind, problem->span, "%s", problem->message);
    }
}
