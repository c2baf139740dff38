// Puts a decision's rules to the review of rules/review.h, as its policy has them.
#include "rules/review.h"

#include "books/compiler.h"
#include "operations/numbers.h"

// A rule, and where the review is to take it.
typedef struct Turn {
    uint32_t rank;
    uint32_t rule;
} Turn;

static int order_turns(const void *a, const void *b) {
    return (((const Turn *)a)->rank > ((const Turn *)b)->rank) - (((const Turn *)a)->rank < ((const Turn *)b)->rank);
}

// What a rule gives for an output: undecided if it has none, and NULL if only evaluation can tell.
static const Value *constant_of(Definition *choice, uint32_t output, uint32_t rule) {
    static const Value undecided = {.kind = KIND_UNDECIDED};
    const Definition *branches = branches_of(choice, output);
    if (!branches->code.items[rule]) return &undecided;
    return branches->constants ? branches->constants[rule] : NULL;
}

// Under `priority`, the rules by their ranks are as under `first`. False if those are not known.
static bool rank_rules(BookCompiler *compiler, Definition *choice, Turn *turns, Arena scratch) {
    const PlannedDecision *plan = choice->decision;
    for (uint32_t rule = 0; rule < plan->rule_count; rule++) {
        Value title = value_string(plan->titles.items[rule]);
        const Value *value = plan->output_count > 0 ? constant_of(choice, 0, rule) : &title;
        if (!value) return false;
        turns[rule].rank = rank_in_order(&(Run){.options = &compiler->options}, plan, value);
    }
    sort_stably(&scratch, turns, plan->rule_count, sizeof *turns, order_turns);
    return true;
}

static uint32_t number_for(NameMap *known, Text key, Arena *arena) {
    const uint32_t *number = name_map_get(known, key);
    if (number) return *number;
    uint32_t next = known->count + 1;
    *name_map_place(known, arena, (Text){arena_copy(arena, key.bytes, key.length), key.length}) =
        arena_copy(arena, &next, sizeof next);
    return next;
}

// A number that is the same for rules that give the same constants; 0 if one of them is none.
static uint32_t outcome_of(Definition *choice, uint32_t rule, NameMap *known, Arena *arena) {
    uint32_t outcome = 1;
    for (uint32_t i = 0; i < choice->decision->output_count; i++) {
        const Value *value = constant_of(choice, i, rule);
        if (!value || (value->kind & (KINDS_CONTAINER | KIND_PREPARED))) return 0;
        NumberText room;
        Digits digits = value->kind & KINDS_NUMBER ? number_digits(value) : (Digits){.count = 0};
        Text text = value->kind == KIND_STRING ? value->text : digits_text(&room, &digits, true, 'e');
        uint32_t key[] = {outcome, value->kind & KINDS_NUMBER ? KINDS_NUMBER : value->kind,
                          value->kind == KIND_BOOLEAN ? value->boolean : number_for(known, text, arena)};
        outcome = 1 + number_for(known, (Text){(const char *)key, sizeof key}, arena);
    }
    return outcome;
}

static void add_rule(BookCompiler *compiler, Review *review, const Definition *choice, uint32_t rule,
                     uint32_t outcome) {
    Arena scratch = *compiler->compilation->trees;
    // Its problems have been reported already.
    Diagnostics diagnostics = {&scratch, .wanted = EVERY_ERROR, .allowance = &compiler->allowance};
    Tree tree = parse_source(compiler, choice->code.items[rule], &diagnostics);
    const Type *types = tree.root ? check_tree(&tree, &compiler->options, NULL, &diagnostics) : NULL;
    Phrase label = rule_noun(choice->decision, rule);
    CheckedRule checked = {diagnostics.error_count == 0 ? &tree : NULL, types,
                           arena_copy(review->arena, label.text, strlen(label.text) + 1), outcome};
    review_checked(review, &checked, scratch);
}

void review_choice(BookCompiler *compiler, Definition *choice) {
    const PlannedDecision *plan = choice->decision;
    Arena *work = compiler->compilation->work;
    Turn *turns = arena_allocate(work, plan->rule_count * sizeof *turns);
    for (uint32_t rule = 0; rule < plan->rule_count; rule++) turns[rule] = (Turn){0, rule};
    bool is_in_order =
        plan->policy == POLICY_FIRST ||
        (plan->policy == POLICY_PRIORITY && rank_rules(compiler, choice, turns, *compiler->compilation->trees));

    Review review = review_start(&compiler->options, work);
    review.is_decision = true;
    review.wants_gaps = plan->policy <= POLICY_PRIORITY && !plan->has_otherwise;
    review.policy = is_in_order                     ? REVIEW_FIRST
                    : plan->policy == POLICY_UNIQUE ? REVIEW_UNIQUE
                    : plan->policy == POLICY_ANY    ? REVIEW_ANY
                                                    : REVIEW_ALL;
    NameMap outcomes = {.count = 0};
    for (const Turn *turn = turns; turn < turns + plan->rule_count; turn++) {
        add_rule(compiler, &review, choice, turn->rule,
                 plan->policy == POLICY_ANY ? outcome_of(choice, turn->rule, &outcomes, work) : 0);
    }
    review_finish(&review);
    for (uint32_t i = 0; i < review.problem_count; i++) {
        const RuleProblem *found = &review.problems[i];
        uint32_t source = found->rule < plan->rule_count ? choice->code.items[turns[found->rule].rule] : choice->source;
        book_report_one(compiler, source, &found->problem);
    }
}
