// What a rule requires of its terms. The index and the search for dead rules both work from this.
//
//     10 <= total < 20 AND country IN ["FI", "SE"] AND f(x) AND size > 1
//
// requires total in [10, 20), country in {"FI", "SE"} and size in (1, ...). The first two are safe, since nothing that
// comes before them can fail or call the host. The rule is not exact, since f(x) is missing from its requirements.
#ifndef EXPR_RULES_REQUIREMENTS_H
#define EXPR_RULES_REQUIREMENTS_H

#include "index/index.h"
#include "rules/intervals.h"
#include "codegen/terms.h"

// While the subject is of these kinds, and can be seen in this view, the test has no fault.
typedef struct Requirement {
    Term *subject; // the term that is tested
    Kinds kinds;
    View view;
    Interval *intervals; // in no order; they may overlap
    uint32_t interval_count;
    bool is_vague;        // nothing more is known of the test, and there are no intervals
    bool is_negated;      // the subject must be outside them
    bool is_loose;        // the test may be false even inside them
    Span span;            // of the subject
    const Type *type;     // the subject's, only where the rule is being reviewed
    bool rejects_null;    // for a subject that is null, the test is simply false
    bool has_only_points; // each has one value; always so in a view that ignores case
} Requirement;

typedef struct Requirements {
    Requirement *items; // in the order of the source
    uint32_t count;
    uint32_t safe_count; // of those at the start that have only each other before them
    bool is_eager;       // the rule goes on after a test that is false
    bool is_safe;        // all of it is made of such tests
    bool is_exact;       // it holds whenever they are all met
    bool is_false;       // it has FALSE as a test
} Requirements;

// The result is in `arena`, and borrows nothing from the tree. `types` is for a review, and is otherwise NULL: a test
// that no requirement describes exactly is then also taken whole, as a term that must be true.
Requirements requirements_of(const Tree *tree, const Type *types, Terms *terms, Arena *arena, Arena scratch);

// Only what it needs of its subject, to have no fault.
Requirement requirement_made_vague(const Requirement *requirement);

#endif
