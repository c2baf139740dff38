// Finds every problem of every rule in a list or a decision, and words what rules/reasoning.h finds among them.
#ifndef EXPR_RULES_REVIEW_H
#define EXPR_RULES_REVIEW_H

#include "rules/reasoning.h"
#include "syntax/diagnostics.h"

// Which of the rules that hold are taken.
typedef enum ReviewPolicy {
    REVIEW_FIRST,
    REVIEW_UNIQUE, // no two may hold at once
    REVIEW_ANY,    // nor here, if their outcomes differ
    REVIEW_ALL,
} ReviewPolicy;

typedef struct CheckedRule {
    const Tree *tree; // NULL for a rule that is in error
    const Type *types;
    const char *label; // what warnings call it, such as "rule 'approval'"; NULL for its number. It must last.
    uint32_t outcome;  // for REVIEW_ANY: the same for rules that give the same; 0 if that is not known
} CheckedRule;

typedef struct RuleProblem {
    uint32_t rule; // the count of the rules, for a problem of them all
    Problem problem;
} RuleProblem;

typedef struct Review {
    const Options *options;
    Arena *arena;
    // The caller may set these three.
    ReviewPolicy policy;
    bool is_decision; // a rule that fails stops it; and of each kind of warning, only the first few are listed
    bool wants_gaps;

    bool is_of_one_source; // which is no rule
    Claims claims;
    Question *questions;
    uint32_t question_count;
    struct Reviewed *rules;
    uint32_t rule_count;
    uint32_t totals[FINDING_KIND_COUNT];
    RuleProblem *problems;
    uint32_t problem_count;
} Review;

static inline Review review_start(const Options *options, Arena *arena) {
    return (Review){options, arena, .claims = {options, arena, .domain_count = 0}};
}

// Takes the next rule. Only its source must last.
void review_checked(Review *review, const CheckedRule *rule, Arena scratch);

// The same for a source, which it checks with `diagnostics` that are fresh and have their own arena. The source must
// last.
void review_rule(Review *review, Text source, Diagnostics diagnostics);

// Counts the next item as a rule that has only this error.
void review_refuse(Review *review, ErrorKind kind, const char *message);

// Adds the warnings that take reasoning, and puts all the problems in order.
void review_finish(Review *review);

Text review_source(const Review *review, uint32_t rule);

// Reports a rule whose type no condition can have.
void check_condition(const Tree *tree, const Type *type, const Options *options, Diagnostics *diagnostics);

// For a checked source that is no rule: warns of each condition in it that contradicts itself.
void warn_of_contradictions(const Tree *tree, const Type *types, const Options *options, Diagnostics *diagnostics);

#endif
