// What the review keeps of a rule once its tree is gone: the tests that are true just where their requirements say, and
// how they are joined. It also gathers what is known of each subject.
//
// An input that is not declared is taken to be given, and of the type that the rules compare it with; unless some rule
// uses it in another way, as `NOT present(x)` does.
#ifndef EXPR_RULES_CLAIMS_H
#define EXPR_RULES_CLAIMS_H

#include "index/boxes.h"
#include "rules/conditions.h"

// A Condition that has no LOGIC_READ, and whose tests demand values or ranges. Any other test is taken whole, as a
// subject that must be true.
typedef struct Claim {
    Logic logic;
    bool is_eager;
    bool is_negated; // it is the opposite of what its span says
    bool is_borrowed;
    Span span;
    Requirement requirement;
    // Of a test, by rules/axes.h: what it allows in its own view, and what that implies in others.
    Box box;
    struct Claim *first;
    struct Claim *next;
} Claim;

// Which values of a subject may stand in an example. Nobody knows all that `n MOD 3` can be.
typedef enum Examples { EXAMPLES_NONE, EXAMPLES_NAMED, EXAMPLES_ANY } Examples;

// Inputs and paths, as a bit for each. Two that share a bit only make the review say less.
typedef struct Reads {
    uint64_t values;
    uint64_t records; // that those are in
} Reads;

typedef struct Domain {
    Text spelling;
    uint32_t identity; // the same for subjects that are one input, read in different ways
    Kinds kinds;       // that tests compare it with; 0 if none does
    Examples examples;
    Reads reads;
    bool is_input; // or a path
    bool is_assumed;
    bool is_whole;
    bool may_be_null;
    bool may_fail;
} Domain;

// A zeroed one, with its first two fields set, is empty.
typedef struct Claims {
    const Options *options;
    Arena *arena;
    Terms terms;
    Domain *domains; // by the number of a term
    uint32_t domain_count;
    NameMap places;
    uint32_t place_count;
    uint64_t used_otherwise; // the inputs that are not only compared with constants of one class
    Claim **tests;
    uint32_t test_count;
} Claims;

// For a node of a checked tree, or for its opposite.
const Claim *claim_of(Claims *claims, const Tree *tree, const Type *types, const Node *node, bool is_negated,
                      Arena *scratch);

static inline bool reads_overlap(Reads a, Reads b) {
    return (a.values & (b.values | b.records)) || (b.values & a.records);
}

#endif
