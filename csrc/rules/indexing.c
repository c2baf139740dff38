#include "rules/indexing.h"

#include "base/collections.h"
#include "operations/unicode.h"

enum {
    // Fewer rules are quicker to run than to look up.
    FEWEST_IN_FORK = 4,
    // A rule with several values, or a range that overlaps others, stands in several branches. The first fork that
    // copies rules may do as it must; all together may copy them only this often.
    MOST_COPIES = 32,
    MOST_WORDS = 1 << 28,
};

typedef struct Index {
    uint32_t *words;
    uint32_t length;
} Index;

typedef struct Builder {
    const Path *paths;
    const Semantics *semantics;
    Arena *arena;
    Arena scratch;
    Index index;
    size_t capacity;
    uint32_t seed;
} Builder;

// Rules in order, all of which have taken `depth` steps of their paths.
typedef struct Group {
    const uint32_t *rules;
    uint32_t count;
    uint32_t depth;
    double copies; // how often each of them has been copied so far, on average
} Group;

// What has been built for a group. Its width is how many cursors a search can need in it at once; see index/search.c.
typedef struct Built {
    Link link;
    uint32_t width;
} Built;

// A rule in one slot of a fork's table.
typedef struct Posting {
    uint32_t slot;
    uint32_t rule;
} Posting;

typedef struct Postings {
    Posting *items;
    uint32_t count;
} Postings;

static void *allocate_zeros(Builder *builder, size_t count, size_t item_size) {
    return memset(arena_allocate(&builder->scratch, count * item_size), 0, count * item_size);
}

// Adds zeros to the index, which may then have moved, and returns their place.
static uint32_t add_words(Builder *builder, size_t count) {
    Index *index = &builder->index;
    if (index->length + count > builder->capacity) {
        builder->capacity = 2 * (index->length + count);
        uint32_t *words = arena_allocate(builder->arena, builder->capacity * sizeof *words);
        index->words = index->length ? memcpy(words, index->words, index->length * sizeof *words) : words;
    }
    memset(index->words + index->length, 0, count * sizeof *index->words);
    index->length += (uint32_t)count;
    return index->length - (uint32_t)count;
}

static uint32_t add_list(Builder *builder, const uint32_t *rules, uint32_t count) {
    uint32_t list = add_words(builder, (size_t)count + 2) + 1;
    builder->index.words[list - 1] = list + count;
    memcpy(builder->index.words + list, rules, count * sizeof *rules);
    builder->index.words[list + count] = NO_RULE;
    return list;
}

static const Requirement *next_step(const Builder *builder, const Group *group, uint32_t member) {
    return &builder->paths[group->rules[member]].steps[group->depth];
}

static Method method_for(const Requirement *step) {
    return step->is_vague || step->is_negated ? METHOD_PASS : step->has_only_points ? METHOD_HASH : METHOD_TREE;
}

static void post(Builder *builder, Postings *postings, uint32_t slot, uint32_t rule) {
    postings->items = arena_make_room(&builder->scratch, postings->items, postings->count, sizeof(Posting));
    postings->items[postings->count++] = (Posting){slot, rule};
}

static bool may_copy(const Builder *builder, const Group *group, uint64_t postings) {
    return builder->index.length + postings < MOST_WORDS &&
           (group->copies <= 1 || group->copies * (double)postings <= (double)MOST_COPIES * group->count);
}

static Built build_branch(Builder *builder, Group group, bool *always_runs);

// Builds a branch for each slot that has postings, and returns them by slot.
static Built *build_slots(Builder *builder, const Group *group, const Postings *postings, uint32_t slot_count) {
    uint32_t *ends = allocate_zeros(builder, (size_t)slot_count + 1, sizeof *ends);
    for (uint32_t i = 0; i < postings->count; i++) ends[postings->items[i].slot + 1]++;
    for (uint32_t slot = 0; slot < slot_count; slot++) ends[slot + 1] += ends[slot];
    uint32_t *rules = allocate_zeros(builder, postings->count, sizeof *rules);
    for (uint32_t i = 0; i < postings->count; i++) rules[ends[postings->items[i].slot]++] = postings->items[i].rule;

    Built *built = allocate_zeros(builder, slot_count, sizeof *built);
    double copies = group->copies * (postings->count > group->count ? (double)postings->count / group->count : 1);
    for (uint32_t slot = 0, start = 0; slot < slot_count; start = ends[slot++]) {
        uint32_t count = 0;
        for (uint32_t i = start; i < ends[slot]; i++) {
            if (count == 0 || rules[i] != rules[start + count - 1]) rules[start + count++] = rules[i];
        }
        if (count) built[slot] = build_branch(builder, (Group){rules + start, count, group->depth + 1, copies}, NULL);
    }
    return built;
}

// ---- Values

static uint32_t hash_of(const Builder *builder, const Requirement *step, uint32_t interval) {
    KeyRoom room;
    return index_hash(index_key(builder->semantics, &step->intervals[interval].low.value, &room), step->view,
                      builder->seed);
}

// `hashes` has `size` of them, a power of two. 0 is free.
static uint32_t find_slot(const uint32_t *hashes, uint32_t size, uint32_t hash) {
    uint32_t slot = hash & (size - 1);
    while (hashes[slot] && hashes[slot] != hash) slot = (slot + 1) & (size - 1);
    return slot;
}

static uint32_t table_size(uint32_t count) {
    uint32_t size = 2;
    while (size < count + count / 2) size *= 2;
    return size;
}

static uint32_t build_hash(Builder *builder, const Group *group, uint32_t key_count, Fork *fork) {
    fork->size = table_size(key_count);
    uint32_t *hashes = allocate_zeros(builder, fork->size, sizeof *hashes);
    Postings postings = {NULL, 0};
    size_t longest = sizeof(KeyRoom);
    for (uint32_t member = 0; member < group->count; member++) {
        const Requirement *step = next_step(builder, group, member);
        for (uint32_t i = 0; i < step->interval_count; i++) {
            uint32_t hash = hash_of(builder, step, i);
            uint32_t slot = find_slot(hashes, fork->size, hash);
            hashes[slot] = hash;
            post(builder, &postings, slot, group->rules[member]);
            const Value *key = &step->intervals[i].low.value;
            if (key->kind == KIND_STRING && key->text.length > longest) longest = key->text.length;
        }
    }
    fork->reach = (uint32_t)count_least(folded_longest_match(longest), UINT32_MAX);

    const Built *built = build_slots(builder, group, &postings, fork->size);
    fork->table = add_words(builder, 2 * (size_t)fork->size);
    uint32_t width = 0;
    for (uint32_t slot = 0; slot < fork->size; slot++) {
        builder->index.words[fork->table + 2 * slot] = hashes[slot];
        builder->index.words[fork->table + 2 * slot + 1] = built[slot].link;
        if (built[slot].width > width) width = built[slot].width;
    }
    return width;
}

// Whether most of the rules go on to require a value that hardly any other does.
static bool has_telling_value(Builder *builder, const Group *group) {
    uint32_t size = table_size(group->count);
    uint32_t *hashes = allocate_zeros(builder, size, sizeof *hashes);
    uint32_t distinct = 0;
    for (uint32_t member = 0; member < group->count; member++) {
        const Path *path = &builder->paths[group->rules[member]];
        uint32_t depth = group->depth + 1;
        while (depth < path->length && method_for(&path->steps[depth]) != METHOD_HASH) depth++;
        if (depth == path->length) return false;
        uint32_t hash = hash_of(builder, &path->steps[depth], 0);
        uint32_t *place = &hashes[find_slot(hashes, size, hash)];
        distinct += *place == 0;
        *place = hash;
    }
    return distinct >= group->count / FEWEST_IN_FORK;
}

// ---- Ranges

// A key at which some range starts, or the first one past its end.
typedef struct Cut {
    Text key;
    uint32_t *stretch; // is told the number of the stretch that starts here
} Cut;

static int order_cuts(const void *a, const void *b) {
    return text_compare(((const Cut *)a)->key, ((const Cut *)b)->key);
}

// The key that follows another is the same with a NUL added. A number's key may be that of its neighbours too, so its
// range always takes it in.
static Text cut_key(Builder *builder, const Bound *bound, bool is_high) {
    KeyRoom room;
    Text key = index_key(builder->semantics, &bound->value, &room);
    bool is_past = is_high != (bound->is_open && bound->value.kind == KIND_STRING);
    return (Text){memcpy(allocate_zeros(builder, key.length + 1, 1), key.bytes, key.length), key.length + is_past};
}

// Sorts out the distinct keys, and gives each range, in `ends`, its first stretch and the one after its last.
static Cut *cut_ranges(Builder *builder, const Group *group, uint32_t range_count, uint32_t *ends,
                       uint32_t *key_count) {
    Cut *cuts = allocate_zeros(builder, 2 * (size_t)range_count, sizeof *cuts);
    uint32_t count = 0;
    uint32_t *end = ends;
    for (uint32_t member = 0; member < group->count; member++) {
        const Requirement *step = next_step(builder, group, member);
        for (const Interval *range = step->intervals; range < step->intervals + step->interval_count;
             range++, end += 2) {
            if (range->low.value.kind) cuts[count++] = (Cut){cut_key(builder, &range->low, false), end};
            if (range->high.value.kind) cuts[count++] = (Cut){cut_key(builder, &range->high, true), end + 1};
        }
    }
    sort_stably(&builder->scratch, cuts, count, sizeof *cuts, order_cuts);
    *key_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *stretch = cuts[i].stretch;
        if (*key_count == 0 || !text_equal(cuts[i].key, cuts[*key_count - 1].key)) cuts[(*key_count)++] = cuts[i];
        *stretch = *key_count;
    }
    for (end = ends + 1; end < ends + 2 * (size_t)range_count; end += 2) {
        if (*end == 0) *end = *key_count + 1;
    }
    return cuts;
}

// Posts a rule in the nodes that cover the leaves from `low` to just before `high`. Returns how many levels that takes.
// Of the leaves 8 to 15, those from 9 to 13 are covered by the nodes 9, 5 and 6, on two levels.
static uint32_t post_range(Builder *builder, Postings *postings, uint32_t low, uint32_t high, uint32_t rule) {
    uint32_t levels = 0;
    for (; low < high; low /= 2, high /= 2, levels++) {
        if (low % 2) post(builder, postings, low++, rule);
        if (high % 2) post(builder, postings, --high, rule);
    }
    return levels;
}

static void add_keys(Builder *builder, const Cut *cuts, const Fork *fork) {
    for (uint32_t i = 0; i < fork->size; i++) {
        Text key = cuts[i].key;
        uint32_t place = add_words(builder, 1 + (key.length + sizeof(uint32_t) - 1) / sizeof(uint32_t));
        builder->index.words[fork->table + i] = place;
        builder->index.words[place] = (uint32_t)key.length;
        memcpy(builder->index.words + place + 1, key.bytes, key.length);
    }
}

// Returns the fork's width; or 0 if a tree is not worth its while.
static uint32_t build_tree(Builder *builder, const Group *group, uint32_t range_count, Fork *fork) {
    uint32_t *ends = allocate_zeros(builder, 2 * (size_t)range_count, sizeof *ends);
    const Cut *cuts = cut_ranges(builder, group, range_count, ends, &fork->size);
    uint32_t leaves = fork->size + 1;
    Postings postings = {NULL, 0};
    uint64_t covered = 0;
    for (uint32_t member = 0; member < group->count; member++) {
        for (uint32_t i = next_step(builder, group, member)->interval_count; i > 0; i--, ends += 2) {
            uint32_t levels = post_range(builder, &postings, leaves + ends[0], leaves + ends[1], group->rules[member]);
            if (levels > fork->reach) fork->reach = levels;
            covered += ends[1] - ends[0];
        }
    }
    bool keeps_many = covered / leaves > FEWEST_IN_FORK;
    if (!may_copy(builder, group, postings.count) || (keeps_many && has_telling_value(builder, group))) return 0;

    Built *built = build_slots(builder, group, &postings, 2 * leaves);
    fork->table = add_words(builder, fork->size + 2 * (size_t)leaves);
    add_keys(builder, cuts, fork);
    uint32_t width = 1;
    for (uint32_t node = 1; node < 2 * leaves; node++) {
        builder->index.words[fork->table + fork->size + node] = built[node].link;
        built[node].width += built[node / 2].width;
        if (built[node].width > width) width = built[node].width;
    }
    return width;
}

// ---- Forks and branches

// Gives a fork its method and its table, and returns its width.
static uint32_t build_table(Builder *builder, const Group *group, Fork *fork) {
    uint64_t interval_count = 0;
    for (uint32_t i = 0; i < group->count; i++) interval_count += next_step(builder, group, i)->interval_count;
    if (!may_copy(builder, group, interval_count)) fork->method = METHOD_PASS;
    if (fork->method == METHOD_HASH) return build_hash(builder, group, (uint32_t)interval_count, fork);
    uint32_t width = fork->method == METHOD_TREE ? build_tree(builder, group, (uint32_t)interval_count, fork) : 0;
    if (width) return width;

    Built only = build_branch(builder, (Group){group->rules, group->count, group->depth + 1, group->copies}, NULL);
    fork->method = METHOD_PASS;
    fork->table = only.link;
    return only.width;
}

// Puts a fork in front of those that `built` has.
static void build_fork(Builder *builder, const Group *group, bool is_list, Built *built) {
    Fork fork = {METHOD_LIST, add_list(builder, group->rules, group->count), group->rules[0], .sibling = built->link};
    uint32_t width = 1;
    if (!is_list) {
        const Requirement *step = next_step(builder, group, 0);
        fork.method = method_for(step);
        fork.subject = step->subject->number;
        fork.kinds = step->kinds;
        fork.view = (uint8_t)step->view;
        fork.rejects_null = fork.method != METHOD_PASS;
        for (uint32_t i = 0; i < group->count; i++) fork.rejects_null &= next_step(builder, group, i)->rejects_null;
        Arena before = builder->scratch;
        width = build_table(builder, group, &fork);
        builder->scratch = before;
    }
    uint32_t place = add_words(builder, sizeof fork / sizeof(uint32_t));
    memcpy(builder->index.words + place, &fork, sizeof fork);
    *built = (Built){place | LINK_IS_FORK, built->width + (width ? width : 1)};
}

typedef struct Member {
    uint64_t fork; // the same for rules that can share one; 0 for none
    uint32_t rule;
} Member;

static int order_members(const void *a, const void *b) {
    uint64_t left = ((const Member *)a)->fork;
    uint64_t right = ((const Member *)b)->fork;
    return (left > right) - (left < right);
}

// Sorts the members by fork, and then names each fork by its first rule, plus one. Rules that have none stay at 0. If
// rule 2 next asks about y, and rules 0, 1, 3 and 4 about x, the order is 2, 0, 1, 3, 4, with the forks 0, 1, 1, 1, 1.
static Member *sort_into_forks(Builder *builder, const Group *group) {
    Member *members = allocate_zeros(builder, group->count, sizeof *members);
    for (uint32_t i = 0; i < group->count; i++) {
        members[i].rule = group->rules[i];
        if (group->depth >= builder->paths[group->rules[i]].length) continue;
        const Requirement *step = next_step(builder, group, i);
        members[i].fork = (uint64_t)step->subject->number << 32 | step->kinds << 8 | step->view << 4 | method_for(step);
    }
    sort_stably(&builder->scratch, members, group->count, sizeof *members, order_members);
    for (uint32_t start = 0, end = 0; start < group->count; start = end) {
        while (end < group->count && members[end].fork == members[start].fork) end++;
        uint64_t name = members[start].fork && end - start >= FEWEST_IN_FORK ? members[start].rule + 1 : 0;
        for (uint32_t i = start; i < end; i++) members[i].fork = (name << 32) | members[i].rule;
    }
    sort_stably(&builder->scratch, members, group->count, sizeof *members, order_members);
    for (uint32_t i = 0; i < group->count; i++) members[i].fork >>= 32;
    return members;
}

static bool has_more_steps(const Builder *builder, const Group *group) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < group->count; i++) count += group->depth < builder->paths[group->rules[i]].length;
    return count >= FEWEST_IN_FORK && builder->index.length < MOST_WORDS;
}

static Built build_branch(Builder *builder, Group group, bool *always_runs) {
    if (!always_runs && !has_more_steps(builder, &group))
        return (Built){add_list(builder, group.rules, group.count), 1};

    Arena before = builder->scratch;
    const Member *members = sort_into_forks(builder, &group);
    uint32_t *rules = allocate_zeros(builder, group.count, sizeof *rules);
    Group rest = {rules, 0, group.depth, group.copies};
    for (uint32_t i = 0; i < group.count; i++) {
        rules[i] = members[i].rule;
        rest.count += members[i].fork == 0;
        if (always_runs) always_runs[rules[i]] = members[i].fork == 0;
    }

    // From the last fork to the first, with the list of the other rules in its place among them.
    Built built = {0, 0};
    bool lacks_rest = rest.count > 0;
    for (uint32_t end = group.count, start = end; end > rest.count; end = start) {
        while (start > rest.count && members[start - 1].fork == members[end - 1].fork) start--;
        if (lacks_rest && rules[0] > rules[start]) {
            build_fork(builder, &rest, true, &built);
            lacks_rest = false;
        }
        build_fork(builder, &(Group){rules + start, end - start, group.depth, group.copies}, false, &built);
    }
    if (lacks_rest) build_fork(builder, &rest, true, &built);
    builder->scratch = before;
    return built;
}

const Prepared *index_build(const Path *paths, uint32_t rule_count, const Semantics *semantics, bool *always_runs,
                            Arena *arena, Arena scratch) {
    Builder builder = {paths, semantics, arena, scratch, .capacity = 0};
    // An address differs from run to run, so nobody can prepare keys that collide.
    builder.seed = (uint32_t)hash_mix((uintptr_t)&builder, 0);
    add_words(&builder, sizeof(IndexHeader) / sizeof(uint32_t));
    uint32_t *rules = allocate_zeros(&builder, rule_count, sizeof *rules);
    for (uint32_t i = 0; i < rule_count; i++) rules[i] = i;
    Built root = build_branch(&builder, (Group){rules, rule_count, 0, 1}, always_runs);
    static const PreparedType type = {"an index", false};
    IndexHeader *header = (IndexHeader *)builder.index.words;
    *header = (IndexHeader){{&type, builder.index.length * sizeof(uint32_t)}, builder.seed, root.link, root.width};
    return &header->prepared;
}
