// Finds every problem of every rule in a list, and the rules that are dead.
#ifndef EXPR_RULES_REVIEW_H
#define EXPR_RULES_REVIEW_H

#include "rules/requirements.h"
#include "syntax/diagnostics.h"
#include "value/options.h"

typedef struct RuleProblem {
    uint32_t rule;
    Problem problem;
} RuleProblem;

typedef struct Review {
    const Options *options;
    Arena *arena;
    Terms terms;
    struct Claim *claims; // of each rule; empty for one that is in error
    struct Reviewed *rules;
    uint32_t rule_count;
    RuleProblem *problems;
    uint32_t problem_count;
} Review;

static inline Review review_start(const Options *options, Arena *arena) {
    return (Review){options, arena, .rule_count = 0};
}

// Checks the next rule, with `diagnostics` that are fresh and have their own arena. The source must last.
void review_rule(Review *review, Text source, Diagnostics diagnostics);

// Counts the next item as a rule that has only this error.
void review_refuse(Review *review, ErrorKind kind, const char *message);

// Adds the warnings for dead rules, and puts all the problems in order.
void review_finish(Review *review);

Text review_source(const Review *review, uint32_t rule);

#endif
