// Which rules of a set are worth running.
//
// Rules whose guards have the same witnesses form a group. Its first rule, the leader, always runs, and so reads the
// witnesses just as a plain loop would. Their values then pick the bucket of later rules that may match. Running a rule
// needlessly changes nothing, so a bucket is found by its hash alone.
#ifndef EXPR_RULES_INDEX_H
#define EXPR_RULES_INDEX_H

#include "base/packer.h"
#include "rules/guard.h"

// A large set is mostly out of the processor's caches, so these are small, and each has all that the next step needs.
typedef struct IndexedRule {
    uint32_t start; // its first instruction
    uint32_t first_constant;
    uint32_t next_sure; // the next rule that always runs; the count of rules if there is none
    uint32_t witnesses; // for a leader, their place from 1, up to one with no kinds; 0 for any other rule
} IndexedRule;

// Rules in order. Rule 0 is never in a bucket, so it marks the end.
typedef struct Bucket {
    uint32_t hash;
    uint32_t first;
    uint32_t rest; // their place among the members
} Bucket;

typedef struct RuleIndex {
    IndexedRule *rules;
    Witness *witnesses;
    Bucket *buckets;
    uint32_t *members; // starts with an end, for the buckets of one rule
    uint64_t seed;
    uint32_t rule_count;
    uint32_t witness_count;
    uint32_t bucket_count; // a power of two
    uint32_t member_count;
    uint32_t group_count;
} RuleIndex;

// A rule set that is being compiled.
typedef struct RuleSetBuilder {
    Emitter emitter;
    RuleIndex index;
    NameMap groups; // by the bytes of their witnesses
    struct Posting *postings;
    uint32_t posting_count;
    uint32_t key_count;
    size_t source_length;
} RuleSetBuilder;

void rule_set_start(RuleSetBuilder *builder, const Options *options, Arena *arena);

// Compiles one more rule, with `scratch` for its tree. False, with `error` filled in, if it is refused.
bool rule_set_add(RuleSetBuilder *builder, Text source, Arena scratch, Error *error);

// The program, in the builder and its arena.
Program *rule_set_finish(RuleSetBuilder *builder);

// The bucket of the leader's group for a value of its first witness, or for NULL the whole group. It may be empty.
const Bucket *rule_index_bucket(const Program *program, uint32_t leader, const Value *key);

const RuleIndex *rule_index_pack(const RuleIndex *index, Packer *packer);

#endif
