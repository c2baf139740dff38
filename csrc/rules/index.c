#include "rules/index.h"

#include "value/normal_form.h"

// One rule in one bucket.
typedef struct Posting {
    uint32_t hash;
    uint32_t rule;
} Posting;

typedef struct Group {
    uint32_t leader;
    Witness witnesses[MOST_WITNESSES];
} Group;

// Values that any dialect finds equal hash alike: strings whatever their case, and numbers whatever their kind.
static uint32_t hash_key(const Options *options, const RuleIndex *index, uint32_t leader, const Value *key) {
    uint64_t seed = hash_mix(index->seed, leader);
    if (key && key->kind == KIND_STRING) {
        seed = text_hash_folded(key->text, ~seed);
    } else if (key) {
        Value number = semantics_export_number(options->semantics, key);
        // Adding zero turns a negative zero into the ordinary one.
        double real = (number.kind == KIND_FLOAT ? number.real : (double)number.integer) + 0.0;
        seed = text_hash((Text){(const char *)&real, sizeof real}, seed);
    }
    return (uint32_t)seed;
}

static Bucket *find_bucket(const RuleIndex *index, uint32_t hash) {
    for (uint32_t place = hash;; place++) {
        Bucket *bucket = &index->buckets[place & (index->bucket_count - 1)];
        if (bucket->hash == hash || bucket->first == 0) return bucket;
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
    uint32_t hash = hash_key(&builder->emitter.program.options, &builder->index, leader, key);
    builder->postings =
        arena_make_room(builder->emitter.arena, builder->postings, builder->posting_count, sizeof(Posting));
    builder->postings[builder->posting_count++] = (Posting){hash, builder->index.rule_count};
    builder->key_count += key != NULL;
}

// A rule becomes a leader only when a second one joins it: alone, it is quicker simply to run it.
static void appoint(RuleSetBuilder *builder, uint32_t leader, const Guard *guard) {
    RuleIndex *index = &builder->index;
    index->rules[leader].witnesses = index->witness_count + 1;
    index->group_count++;
    for (uint32_t i = 0; i <= guard->witness_count; i++) {
        index->witnesses =
            arena_make_room(builder->emitter.arena, index->witnesses, index->witness_count, sizeof(Witness));
        index->witnesses[index->witness_count++] = i < guard->witness_count ? guard->witnesses[i] : (Witness){0, 0};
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
    if (builder->index.rules[group->leader].witnesses == 0) appoint(builder, group->leader, guard);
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
    IndexedRule indexed = {builder->emitter.program.code_count, builder->emitter.program.constant_count, 0, 0};
    Diagnostics diagnostics = diagnostics_for(options, &scratch);
    Compiled rule = compile_entry(&builder->emitter, source, SOURCE_WRITTEN, PURPOSE_RULE, &diagnostics);
    if (!rule.plans) {
        diagnostics_first_error(&diagnostics, error);
        return false;
    }
    Guard guard;
    // Until the set is finished, `next_sure` says whether this rule itself always runs.
    indexed.next_sure = !guard_find(&rule, options, &scratch, &guard) || !join_group(builder, &guard);
    index->rules = arena_make_room(builder->emitter.arena, index->rules, index->rule_count, sizeof indexed);
    index->rules[index->rule_count++] = indexed;
    return true;
}

static void *allocate_zeros(RuleSetBuilder *builder, size_t size) {
    return memset(arena_allocate(builder->emitter.arena, size), 0, size);
}

static void fill_buckets(RuleSetBuilder *builder) {
    RuleIndex *index = &builder->index;
    uint32_t most = builder->key_count + index->group_count;
    for (index->bucket_count = 1; index->bucket_count <= most + most / 4;) index->bucket_count *= 2;
    index->buckets = allocate_zeros(builder, index->bucket_count * sizeof(Bucket));
    const Posting *postings = builder->postings;

    // `rest` first counts a bucket's later rules, then marks where they end, and moves back as they are put in.
    for (uint32_t i = 0; i < builder->posting_count; i++) {
        Bucket *bucket = find_bucket(index, postings[i].hash);
        if (bucket->first == 0) *bucket = (Bucket){postings[i].hash, postings[i].rule, 0};
        bucket->rest += postings[i].rule != bucket->first;
    }
    index->member_count = 1;
    for (Bucket *bucket = index->buckets; bucket < index->buckets + index->bucket_count; bucket++) {
        if (bucket->rest == 0) continue;
        index->member_count += bucket->rest + 1;
        bucket->rest = index->member_count - 1;
    }
    index->members = allocate_zeros(builder, index->member_count * sizeof(uint32_t));
    for (uint32_t i = builder->posting_count; i-- > 0;) {
        Bucket *bucket = find_bucket(index, postings[i].hash);
        if (postings[i].rule != bucket->first) index->members[--bucket->rest] = postings[i].rule;
    }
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
            rule->witnesses == 0 && rule->next_sure == following && following < builder->index.rule_count;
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

const RuleIndex *rule_index_pack(const RuleIndex *index, Packer *packer) {
    RuleIndex packed = *index;
    packed.rules = PACK_ARRAY(packer, index->rules, index->rule_count);
    packed.witnesses = PACK_ARRAY(packer, index->witnesses, index->witness_count);
    packed.buckets = PACK_ARRAY(packer, index->buckets, index->bucket_count);
    packed.members = PACK_ARRAY(packer, index->members, index->member_count);
    return PACK_ARRAY(packer, &packed, 1);
}
