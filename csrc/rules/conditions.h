// A checked tree, read as ANDs and ORs of tests, with each NOT moved down into a test. The index and the review each
// take from this what they need.
//
//     NOT (total < 10 OR f(x)) AND country IN ["FI", "SE"]
//
// is all of: total outside (..., 10); something unknown; country in {"FI", "SE"}. A name of a book that is itself made
// of tests is read as if they were written out.
#ifndef EXPR_RULES_CONDITIONS_H
#define EXPR_RULES_CONDITIONS_H

#include "codegen/terms.h"
#include "index/requirement.h"

typedef enum Logic {
    LOGIC_TEST,    // true if its requirement is met; or perhaps, if that is not exact
    LOGIC_READ,    // its subject is worked out, and it is then true
    LOGIC_ALL,     // of its parts. TRUE is all of none.
    LOGIC_ANY,     // FALSE is any of none
    LOGIC_UNKNOWN, // it may be anything, fail, or call the host
} Logic;

typedef struct Condition {
    Logic logic;
    bool is_eager;      // every part is worked out, whatever those before it were
    bool is_negated;    // it stands for the opposite of `node`
    bool is_borrowed;   // from a name, whose use is then its span
    Span span;          // in the rule's own source
    const Name *within; // the name in whose tree its nodes are; NULL for the rule's own
    const Node *node;
    const Node *subject;
    Requirement requirement;
    struct Condition *first;
    struct Condition *last;
    struct Condition *next;
} Condition;

typedef struct ConditionReader {
    const Options *options;
    Terms *terms;
    Arena *arena; // for new terms
    Arena *scratch;
    // The rest starts as zeros.
    const Name *within;
    Span use;             // of that name, or of the one that led to it, in the rule's source
    size_t borrowed_text; // how much of the sources of names the condition has read
} ConditionReader;

// It is in the reader's scratch, and borrows from the tree.
Condition *condition_of(ConditionReader *reader, const Node *root, bool is_negated);

// Makes a condition the test that its whole node is true. False if that is no term.
bool condition_take_whole(ConditionReader *reader, Condition *condition);

// Whether a node's condition is made of those of its operands; and whether it is one of those operands.
bool node_joins_conditions(const Node *node);
bool node_is_joined(const Node *node);

#endif
