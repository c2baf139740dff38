// Finds what the owner of some rules would want to know: conditions that never hold, rules that earlier ones hide or
// that overlap, and inputs for which none holds. It may miss something, but what it finds is so.
//
// A rule is two sets of boxes (index/boxes.h): those outside which it cannot hold, and those in which it is sure to.
// They differ where a test is unknown or may fail. `n > 1 AND f(x)` may hold for n above 1, and is nowhere sure to.
#ifndef EXPR_RULES_REASONING_H
#define EXPR_RULES_REASONING_H

#include "rules/claims.h"

// A condition of a rule: all of it, or one that stands inside it, as the condition of a choice does.
typedef struct Question {
    const Claim *claim;
    uint32_t rule;
    uint32_t outcome; // two rules may overlap if they have the same, or if either has 0
    bool is_whole_rule;
} Question;

typedef enum FindingKind {
    FINDING_FALSE_RULE,
    FINDING_FALSE_PART, // of a rule that may hold all the same
    FINDING_HIDDEN,     // whenever the rule holds, one of the others does
    FINDING_OVERLAP,    // the rule and one other both hold for the example
    FINDING_GAP,        // no rule holds for the example
    FINDING_TOO_LARGE,  // the steps ran out at this rule; or in the search for gaps
    FINDING_KIND_COUNT,
} FindingKind;

#define NO_ONE_RULE UINT32_MAX

typedef struct Finding {
    FindingKind kind;
    uint32_t rule;
    const Claim *part;
    Text subject; // of what is false: the one that no value will do for; or empty
    Cover others;
    const char *example; // such as `n is 5 and s is "a"`; or NULL. It lasts only while the finding is reported.
} Finding;

typedef struct Inquiry {
    Claims *claims;
    const Question *questions; // in the order of their rules. A rule that has no whole one may hold anywhere.
    uint32_t question_count;
    uint32_t rule_count;
    bool failure_stops; // no rule is tried after one that fails
    bool wants_hidden;
    bool wants_overlaps;
    bool wants_gaps;
    void (*report)(void *context, const Finding *finding);
    void *context;
} Inquiry;

void reason_about(const Inquiry *inquiry);

#endif
