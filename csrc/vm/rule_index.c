#include "vm/rule_index.h"

// One rule in one bucket.
typedef struct Posting {
    uint64_t hash;
    uint32_t rule;
} Posting;

typedef struct Group {
    uint32_t leader;
    Witness witnesses[MOST_WITNESSES];
} Group;

// Values that any dialect finds equal hash alike: strings whatever their case, and numbers whatever their kind.
static uint64_t hash_key(const Options *options, const RuleIndex *index, uint32_t leader, const Value *key) {
    uint64_t seed = text_hash((Text){(const char *)&leader, sizeof leader}, index->seed);
    if (key && key->kind == KIND_STRING) {
        seed = text_hash_folded(key->text, ~seed);
    } else if (key) {
        Value number = semantics_export_number(options->semantics, key);
        // Adding zero turns a negative zero into the ordinary one.
        double real = (number.kind == KIND_FLOAT ? number.real : (double)number.integer) + 0.0;
        seed = text_hash((Text){(const char *)&real, sizeof real}, seed);
    }
    return seed | 1ULL << 63;
}

static Bucket *find_bucket(const RuleIndex *index, uint64_t hash) {
    for (uint64_t place = hash;; place++) {
        Bucket *bucket = &index->buckets[place & (index->bucket_count - 1)];
        if (bucket->hash == hash || bucket->hash == 0) return bucket;
    }
}

const Bucket *rule_index_bucket(const Program *program, uint32_t leader, const Value *key) {
    return find_bucket(program->index, hash_key(&program->options, program->index, leader, key));
}

void rule_set_start(RuleSetBuilder *builder, const Options *options, Arena *arena) {
    // An address differs from run to run, so nobody can prepare keys that collide.
    *builder = (RuleSetBuilder){.index.seed = (uintptr_t)builder};
    emitter_start(&builder->emitter, options, arena);
    builder->emitter.outlives_trees = true;
}

static void post(RuleSetBuilder *builder, uint32_t leader, const Value *key) {
    RuleIndex *index = &builder->index;
    builder->postings =
        arena_make_room(builder->emitter.arena, builder->postings, index->member_count, sizeof(Posting));
    builder->postings[index->member_count++] =
        (Posting){hash_key(&builder->emitter.program.options, index, leader, key), index->rule_count};
}

// A rule becomes a leader only when a second one joins it: alone, it is quicker simply to run it.
static void appoint(RuleSetBuilder *builder, uint32_t leader, const Guard *guard) {
    RuleIndex *index = &builder->index;
    index->rules[leader].witness_start = index->witness_count;
    index->rules[leader].witness_count = guard->witness_count;
    index->group_count++;
    for (uint32_t i = 0; i < guard->witness_count; i++) {
        index->witnesses =
            arena_make_room(builder->emitter.arena, index->witnesses, index->witness_count, sizeof(Witness));
        index->witnesses[index->witness_count++] = guard->witnesses[i];
    }
}

// False if the rule is the first of its group, and so must always run.
static bool join_group(RuleSetBuilder *builder, const Guard *guard) {
    Arena *arena = builder->emitter.arena;
    size_t size = guard->witness_count * sizeof(Witness);
    Group *group = name_map_get(&builder->groups, (Text){(const char *)guard->witnesses, size});
    if (!group) {
        group = arena_allocate(arena, sizeof *group);
        group->leader = builder->index.rule_count;
        *name_map_place(&builder->groups, arena, (Text){memcpy(group->witnesses, guard->witnesses, size), size}) =
            group;
        return false;
    }
    if (builder->index.rules[group->leader].witness_count == 0) appoint(builder, group->leader, guard);
    post(builder, group->leader, NULL);
    for (uint32_t i = 0; i < guard->key_count; i++) post(builder, group->leader, &guard->keys[i]);
    return true;
}

bool rule_set_add(RuleSetBuilder *builder, Text source, Arena scratch, Error *error) {
    RuleIndex *index = &builder->index;
    const Options *options = &builder->emitter.program.options;
    // All the rules share one program, which can address only so much.
    builder->source_length += size_least(source.length, options->limits.source);
    if (builder->source_length > HIGHEST_SOURCE_LIMIT) {
        return error_set(error, ERROR_LIMIT, span_of(0, 0), "the rules are longer than %d bytes in all",
                         HIGHEST_SOURCE_LIMIT);
    }
    Diagnostics diagnostics = diagnostics_for(options, &scratch);
    Compiled rule = compile_entry(&builder->emitter, source, SOURCE_EXPRESSION, PURPOSE_RULE, &diagnostics);
    if (!rule.plans) {
        diagnostics_first_error(&diagnostics, error);
        return false;
    }
    Guard guard;
    bool is_member = guard_find(&rule, options, &scratch, &guard) && join_group(builder, &guard);
    // Until the set is finished, `next_sure` says whether this rule itself always runs.
    index->rules = arena_make_room(builder->emitter.arena, index->rules, index->rule_count, sizeof(IndexedRule));
    index->rules[index->rule_count++] = (IndexedRule){.next_sure = !is_member};
    return true;
}

static void fill_buckets(RuleSetBuilder *builder) {
    RuleIndex *index = &builder->index;
    // About half of the postings are for whole groups, which leaves enough places free.
    for (index->bucket_count = 2; index->bucket_count < index->member_count + index->member_count / 4 + 2;)
        index->bucket_count *= 2;
    size_t size = index->bucket_count * sizeof(Bucket);
    index->buckets = memset(arena_allocate(builder->emitter.arena, size), 0, size);
    index->members = arena_allocate(builder->emitter.arena, index->member_count * sizeof(uint32_t));
    for (uint32_t i = 0; i < index->member_count; i++) {
        Bucket *bucket = find_bucket(index, builder->postings[i].hash);
        *bucket = (Bucket){builder->postings[i].hash, 0, bucket->count + 1};
    }
    for (uint32_t i = 0, end = 0; i < index->bucket_count; i++)
        index->buckets[i].start = end += index->buckets[i].count;
    for (uint32_t i = index->member_count; i-- > 0;)
        index->members[--find_bucket(index, builder->postings[i].hash)->start] = builder->postings[i].rule;
}

// A rule that does not match goes straight on to the next, where there is nothing to look up in between.
static void skip_needless_verdicts(RuleSetBuilder *builder) {
    Emitter *emitter = &builder->emitter;
    for (uint32_t i = 0; i < emitter->label_count; i++) {
        const Instruction *target = &emitter->code[emitter->labels[i]];
        if (target->op != OP_VERDICT || target->sense) continue;
        const IndexedRule *rule = &builder->index.rules[target->a];
        uint32_t following = (uint32_t)target->a + 1;
        emitter->labels[i] +=
            rule->witness_count == 0 && rule->next_sure == following && following < builder->index.rule_count;
    }
}

Program *rule_set_finish(RuleSetBuilder *builder) {
    RuleIndex *index = &builder->index;
    for (uint32_t rule = index->rule_count, next_sure = rule; rule-- > 0;) {
        bool always_runs = index->rules[rule].next_sure;
        index->rules[rule].next_sure = next_sure;
        if (always_runs) next_sure = rule;
    }
    fill_buckets(builder);
    skip_needless_verdicts(builder);
    Program *program = emitter_link(&builder->emitter);
    program->index = index;
    return program;
}

size_t rule_index_size(const RuleIndex *index) {
    return sizeof *index + arena_rounded(index->rule_count * sizeof(IndexedRule)) +
           index->witness_count * sizeof(Witness) + index->bucket_count * sizeof(Bucket) +
           arena_rounded(index->member_count * sizeof(uint32_t));
}

const RuleIndex *rule_index_copy(const RuleIndex *index, Arena *arena) {
    RuleIndex *copy = arena_copy(arena, index, sizeof *index);
    copy->rules = arena_copy(arena, index->rules, index->rule_count * sizeof(IndexedRule));
    copy->witnesses = arena_copy(arena, index->witnesses, index->witness_count * sizeof(Witness));
    copy->buckets = arena_copy(arena, index->buckets, index->bucket_count * sizeof(Bucket));
    copy->members = arena_copy(arena, index->members, index->member_count * sizeof(uint32_t));
    return copy;
}
