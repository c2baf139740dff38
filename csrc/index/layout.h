// How an index is stored, for its builder and its search. It is one array of words, in which everything refers to
// everything else by its place. A list of rules is in order and ends with NO_RULE; the word before it is the place of
// that end.
#ifndef EXPR_INDEX_LAYOUT_H
#define EXPR_INDEX_LAYOUT_H

#include "index/index.h"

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
    METHOD_SCAN, // `table` has a Link for each filter, and `reach` is the place of the Filters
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
} IndexHeader;

typedef struct KeyRoom {
    char bytes[ADDRESS_SIZE];
} KeyRoom;

// Bytes that order as values of one class do, except that numbers that are very close may share them.
Text index_key(const Semantics *semantics, const Value *value, KeyRoom *room);

// Never 0.
uint32_t index_hash(Text key, View view, uint32_t seed);

#endif
