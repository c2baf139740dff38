// Which rules of a set are worth running.
//
// The index is a tree of forks. A fork holds rules whose next requirement is on one subject, and the subject's value
// picks the branches that can still match. Each branch is a list of rules, or more forks on their next requirements:
//
//     user = "a" & pages > 10   (1)              user: "a" -> pages: above 10 -> 1
//     user = "a" & pages > 20   (2)                                  above 20 -> 2
//     user = "b"                (3)                    "b" -> 3
//
// A rule that a fork leaves out has met, on the way there, only subjects that are known and of the right kinds. So it
// would have been false, with no new question for the host, and no fault unless it ran into a limit. Running a rule
// needlessly changes nothing, so a fork may keep too many: it goes by hashes, and by the nearest floats of numbers.
//
// The whole index is one array of words, in which everything refers to everything else by its place.
#ifndef EXPR_INDEX_INDEX_H
#define EXPR_INDEX_INDEX_H

#include "notation/address.h"
#include "value/type.h"

// How a subject's value is looked at.
typedef enum View {
    VIEW_PLAIN,   // as plain_order has it
    VIEW_LOWERED, // strings, without the case of ASCII letters
    VIEW_FOLDED,  // strings, as string_compare_folded sees them
    VIEW_ADDRESS, // strings that are IP addresses. A bound has the bytes of an Address.
} View;

// Ends a list of rules, which are in order. The word before a list is the place of its end.
#define NO_RULE UINT32_MAX

// The place of a list, or of a Fork with this bit added. 0 is no rules.
typedef uint32_t Link;
#define LINK_IS_FORK 0x80000000U

typedef enum Method {
    METHOD_LIST, // no subject: all its rules run
    METHOD_PASS, // any value of the right kinds leads to the one branch
    METHOD_HASH, // `table` has `size` pairs of a hash and a Link, a power of two of them
    // `table` has the places of `size` keys in order, each of which is a length and bytes. They cut the values into
    // size + 1 stretches, the leaves of a binary tree. Its Links follow: node n has the children 2n and 2n + 1, and the
    // leaves start at size + 1. A rule stands in the few nodes that exactly cover its range.
    METHOD_TREE,
} Method;

typedef struct Fork {
    uint32_t method;
    uint32_t rules;      // the list of them all, for a subject that is unknown or unfit
    uint32_t first_rule; // of that list
    Link sibling;        // the next fork of the same branch, in the order of their first rules
    uint32_t subject;
    Kinds kinds;
    uint8_t view;
    bool rejects_null; // all its rules do
    uint32_t table;    // for METHOD_PASS, a Link
    uint32_t size;
    uint32_t reach; // the length of the longest string that a hash can match; or how many levels of a tree have rules
} Fork;

// What the index starts with.
typedef struct IndexHeader {
    Prepared prepared;
    uint32_t seed;
    Link root;
    uint32_t most_open; // lists and forks at once, in any search
} IndexHeader;

typedef struct KeyRoom {
    char bytes[ADDRESS_SIZE];
} KeyRoom;

// Bytes that order as values of one class do, except that numbers that are very close may share them.
Text index_key(const Semantics *semantics, const Value *value, KeyRoom *room);

// Never 0.
uint32_t index_hash(Text key, View view, uint32_t seed);

// Offers, in list order, the rules that the index cannot rule out.
typedef struct Search {
    // A subject's value, or NULL while that is not known. The rules that ask about it are then offered one by one.
    const Value *(*find_subject)(struct Search *search, uint32_t subject);
    const Semantics *semantics;
    const uint32_t *index;
    struct Cursor *cursors; // a heap of the lists and forks that are open, with the earliest rule on top
    uint32_t cursor_count;
} Search;

// The caller sets the search's first two fields.
void search_start(Search *search, const Prepared *index, Arena *arena);

// The first rule from `from` on that may match or fail; or NO_RULE. `from` never goes back.
uint32_t search_next(Search *search, uint32_t from);

#endif
