#include "base/collections.h"
#include "index/filters.h"
#include "index/layout.h"
#include "operations/unicode.h"

enum {
    // Fewer rules are quicker to run than to look up.
    FEWEST_IN_FORK = 4,
    // A rule with several values, or a range that overlaps others, stands in several branches. The first fork that
    // copies rules may do as it must; all together may copy them only this often.
    MOST_COPIES = 32,
    MOST_WORDS = 1 << 28,
};

// The part of a clause that forks can be made of.
typedef struct Path {
    const Requirement *steps;
    uint32_t length;
    uint32_t rule;
} Path;

typedef struct Builder {
    const IndexPlan *plan;
    const Path *paths; // in the order of their rules
    Arena *arena;
    Arena *scratch; // may be the same
    uint32_t *words;
    uint32_t length;
    size_t capacity;
    uint32_t seed;
} Builder;

// The numbers of some paths, in order, all of which have taken `depth` steps.
typedef struct Group {
    const uint32_t *paths;
    uint32_t count;
    uint32_t depth;
    double copies; // how often each of them has been copied so far, on average
} Group;

// A path in one slot of a fork's table.
typedef struct Posting {
    uint32_t slot;
    uint32_t path;
} Posting;

typedef struct Postings {
    Posting *items;
    uint32_t count;
} Postings;

static void *allocate_zeros(Builder *builder, size_t count, size_t item_size) {
    return arena_zeros(builder->scratch, count * item_size);
}

static void free_scratch(Builder *builder, Arena before) {
    if (builder->scratch != builder->arena) *builder->scratch = before;
}

// Adds zeros to the index, which may then have moved, and returns their place.
static uint32_t add_words(Builder *builder, size_t count) {
    if (builder->length + count > builder->capacity) {
        builder->capacity = 2 * (builder->length + count);
        uint32_t *words = arena_allocate(builder->arena, builder->capacity * sizeof *words);
        builder->words = builder->length ? memcpy(words, builder->words, builder->length * sizeof *words) : words;
    }
    memset(builder->words + builder->length, 0, count * sizeof *builder->words);
    builder->length += (uint32_t)count;
    return builder->length - (uint32_t)count;
}

static uint32_t add_list(Builder *builder, const Group *group) {
    uint32_t list = add_words(builder, (size_t)group->count + 2) + 1;
    uint32_t end = list;
    for (uint32_t i = 0; i < group->count; i++) {
        uint32_t rule = builder->paths[group->paths[i]].rule;
        if (end == list || builder->words[end - 1] != rule) builder->words[end++] = rule;
    }
    builder->words[list - 1] = end;
    builder->words[end] = NO_RULE;
    builder->length = end + 1;
    return list;
}

static const Requirement *next_step(const Builder *builder, const Group *group, uint32_t member) {
    return &builder->paths[group->paths[member]].steps[group->depth];
}

static Method method_for(const Requirement *step) {
    if (step->demand == DEMAND_KINDS || step->is_negated) return METHOD_PASS;
    return step->demand == DEMAND_VALUES ? METHOD_HASH : step->demand == DEMAND_RANGES ? METHOD_TREE : METHOD_SCAN;
}

static void post(Builder *builder, Postings *postings, uint32_t slot, uint32_t path) {
    postings->items = arena_make_room(builder->scratch, postings->items, postings->count, sizeof(Posting));
    postings->items[postings->count++] = (Posting){slot, path};
}

static bool may_copy(const Builder *builder, const Group *group, uint64_t postings) {
    return builder->length + postings < MOST_WORDS &&
           (group->copies <= 1 || group->copies * (double)postings <= (double)MOST_COPIES * group->count);
}

static Link build_branch(Builder *builder, Group group);

// Builds a branch for each slot that has postings, and returns them by slot.
static const Link *build_slots(Builder *builder, const Group *group, const Postings *postings, uint32_t slot_count) {
    uint32_t *ends = allocate_zeros(builder, (size_t)slot_count + 1, sizeof *ends);
    for (uint32_t i = 0; i < postings->count; i++) ends[postings->items[i].slot + 1]++;
    for (uint32_t slot = 0; slot < slot_count; slot++) ends[slot + 1] += ends[slot];
    uint32_t *paths = allocate_zeros(builder, postings->count, sizeof *paths);
    for (uint32_t i = 0; i < postings->count; i++) paths[ends[postings->items[i].slot]++] = postings->items[i].path;

    Link *links = allocate_zeros(builder, slot_count, sizeof *links);
    double copies = group->copies * (postings->count > group->count ? (double)postings->count / group->count : 1);
    for (uint32_t slot = 0, start = 0; slot < slot_count; start = ends[slot++]) {
        uint32_t count = 0;
        for (uint32_t i = start; i < ends[slot]; i++) {
            if (count == 0 || paths[i] != paths[start + count - 1]) paths[start + count++] = paths[i];
        }
        if (count) links[slot] = build_branch(builder, (Group){paths + start, count, group->depth + 1, copies});
    }
    return links;
}

// ---- Values

static uint32_t hash_of(const Builder *builder, const Requirement *step, uint32_t position) {
    KeyRoom room;
    return index_hash(index_key(builder->plan->semantics, &step->values[position], &room), step->view, builder->seed);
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

static void build_hash(Builder *builder, const Group *group, uint32_t key_count, Fork *fork) {
    fork->size = table_size(key_count);
    uint32_t *hashes = allocate_zeros(builder, fork->size, sizeof *hashes);
    Postings postings = {NULL, 0};
    size_t longest = sizeof(KeyRoom);
    for (uint32_t member = 0; member < group->count; member++) {
        const Requirement *step = next_step(builder, group, member);
        for (uint32_t i = 0; i < step->count; i++) {
            uint32_t hash = hash_of(builder, step, i);
            uint32_t slot = find_slot(hashes, fork->size, hash);
            hashes[slot] = hash;
            post(builder, &postings, slot, group->paths[member]);
            const Value *key = &step->values[i];
            if (key->kind == KIND_STRING && key->text.length > longest) longest = key->text.length;
        }
    }
    fork->reach = (uint32_t)count_least(folded_longest_match(longest), UINT32_MAX);

    const Link *links = build_slots(builder, group, &postings, fork->size);
    fork->table = add_words(builder, 2 * (size_t)fork->size);
    for (uint32_t slot = 0; slot < fork->size; slot++) {
        builder->words[fork->table + 2 * slot] = hashes[slot];
        builder->words[fork->table + 2 * slot + 1] = links[slot];
    }
}

// Whether most of the rules go on to require a value that hardly any other does.
static bool has_telling_value(Builder *builder, const Group *group) {
    uint32_t size = table_size(group->count);
    uint32_t *hashes = allocate_zeros(builder, size, sizeof *hashes);
    uint32_t distinct = 0;
    for (uint32_t member = 0; member < group->count; member++) {
        const Path *path = &builder->paths[group->paths[member]];
        uint32_t depth = group->depth + 1;
        while (depth < path->length && method_for(&path->steps[depth]) != METHOD_HASH) depth++;
        if (depth == path->length || path->steps[depth].count == 0) return false;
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
    Text key = index_key(builder->plan->semantics, &bound->value, &room);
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
        for (const Interval *range = step->intervals; range < step->intervals + step->count; range++, end += 2) {
            if (range->low.value.kind) cuts[count++] = (Cut){cut_key(builder, &range->low, false), end};
            if (range->high.value.kind) cuts[count++] = (Cut){cut_key(builder, &range->high, true), end + 1};
        }
    }
    sort_stably(builder->scratch, cuts, count, sizeof *cuts, order_cuts);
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

// Posts a path in the nodes that cover the leaves from `low` to just before `high`. Returns how many levels that takes.
// Of the leaves 8 to 15, those from 9 to 13 are covered by the nodes 9, 5 and 6, on two levels.
static uint32_t post_range(Builder *builder, Postings *postings, uint32_t low, uint32_t high, uint32_t path) {
    uint32_t levels = 0;
    for (; low < high; low /= 2, high /= 2, levels++) {
        if (low % 2) post(builder, postings, low++, path);
        if (high % 2) post(builder, postings, --high, path);
    }
    return levels;
}

static void add_keys(Builder *builder, const Cut *cuts, const Fork *fork) {
    for (uint32_t i = 0; i < fork->size; i++) {
        Text key = cuts[i].key;
        uint32_t place = add_words(builder, 1 + (key.length + sizeof(uint32_t) - 1) / sizeof(uint32_t));
        builder->words[fork->table + i] = place;
        builder->words[place] = (uint32_t)key.length;
        memcpy(builder->words + place + 1, key.bytes, key.length);
    }
}

// False if a tree is not worth its while.
static bool build_tree(Builder *builder, const Group *group, uint32_t range_count, Fork *fork) {
    uint32_t *ends = allocate_zeros(builder, 2 * (size_t)range_count, sizeof *ends);
    const Cut *cuts = cut_ranges(builder, group, range_count, ends, &fork->size);
    uint32_t leaves = fork->size + 1;
    Postings postings = {NULL, 0};
    uint64_t covered = 0;
    for (uint32_t member = 0; member < group->count; member++) {
        for (uint32_t i = next_step(builder, group, member)->count; i > 0; i--, ends += 2) {
            uint32_t levels = post_range(builder, &postings, leaves + ends[0], leaves + ends[1], group->paths[member]);
            if (levels > fork->reach) fork->reach = levels;
            covered += ends[1] - ends[0];
        }
    }
    bool keeps_many = covered / leaves > FEWEST_IN_FORK;
    if (!may_copy(builder, group, postings.count) || (keeps_many && has_telling_value(builder, group))) return false;

    const Link *links = build_slots(builder, group, &postings, 2 * leaves);
    fork->table = add_words(builder, fork->size + 2 * (size_t)leaves);
    add_keys(builder, cuts, fork);
    memcpy(builder->words + fork->table + fork->size, links, 2 * (size_t)leaves * sizeof *links);
    return true;
}

// ---- Texts

static void build_scan(Builder *builder, const Group *group, Fork *fork) {
    const Requirement **tests = allocate_zeros(builder, group->count, sizeof(Requirement *));
    uint32_t *slots = allocate_zeros(builder, group->count, sizeof *slots);
    for (uint32_t member = 0; member < group->count; member++) tests[member] = next_step(builder, group, member);
    const Filters *filters = filters_build(tests, group->count, slots, builder->scratch);
    Postings postings = {NULL, 0};
    for (uint32_t member = 0; member < group->count; member++)
        post(builder, &postings, slots[member], group->paths[member]);

    const Link *links = build_slots(builder, group, &postings, filters->count);
    fork->table = add_words(builder, filters->count);
    memcpy(builder->words + fork->table, links, filters->count * sizeof *links);
    add_words(builder, builder->length % (ARENA_ALIGNMENT / sizeof(uint32_t)));
    fork->reach = add_words(builder, arena_rounded(filters->prepared.size) / sizeof(uint32_t));
    memcpy(builder->words + fork->reach, filters, filters->prepared.size);
}

// ---- Forks and branches

// Gives a fork its table. Where that would copy too many paths, the fork only checks that its subject is fit.
static void build_table(Builder *builder, const Group *group, Fork *fork) {
    uint64_t count = 0;
    for (uint32_t i = 0; i < group->count; i++) count += next_step(builder, group, i)->count;
    if (!may_copy(builder, group, count)) fork->method = METHOD_PASS;
    if (fork->method == METHOD_HASH) {
        build_hash(builder, group, (uint32_t)count, fork);
    } else if (fork->method == METHOD_SCAN) {
        build_scan(builder, group, fork);
    } else if (fork->method != METHOD_TREE || !build_tree(builder, group, (uint32_t)count, fork)) {
        fork->method = METHOD_PASS;
        fork->table = build_branch(builder, (Group){group->paths, group->count, group->depth + 1, group->copies});
    }
}

static Link build_fork(Builder *builder, const Group *group, bool is_list, Link sibling) {
    Fork fork = {METHOD_LIST, add_list(builder, group), builder->paths[group->paths[0]].rule, .sibling = sibling};
    if (!is_list) {
        const Requirement *step = next_step(builder, group, 0);
        fork.method = method_for(step);
        fork.subject = step->subject;
        fork.kinds = step->kinds;
        fork.view = step->view;
        fork.rejects_null = true;
        for (uint32_t i = 0; i < group->count; i++)
            fork.rejects_null &= next_step(builder, group, i)->on_null == NULL_IS_REJECTED;
        Arena before = *builder->scratch;
        build_table(builder, group, &fork);
        free_scratch(builder, before);
    }
    uint32_t place = add_words(builder, sizeof fork / sizeof(uint32_t));
    memcpy(builder->words + place, &fork, sizeof fork);
    return place | LINK_IS_FORK;
}

typedef struct Member {
    uint64_t fork; // the same for paths that can share one; 0 for none
    uint32_t path;
} Member;

static int order_members(const void *a, const void *b) {
    uint64_t left = ((const Member *)a)->fork;
    uint64_t right = ((const Member *)b)->fork;
    return (left > right) - (left < right);
}

// Mostly they all share one fork, and there is nothing to do.
static void sort_members(Builder *builder, Member *members, uint32_t count) {
    uint32_t sorted = 1;
    while (sorted < count && members[sorted - 1].fork <= members[sorted].fork) sorted++;
    if (sorted < count) sort_stably(builder->scratch, members, count, sizeof *members, order_members);
}

// Sorts the members by fork, and then names each fork by its first path, plus one. Paths that have none stay at 0. If
// path 2 next asks about y, and paths 0, 1, 3 and 4 about x, the order is 2, 0, 1, 3, 4, with the forks 0, 1, 1, 1, 1.
static Member *sort_into_forks(Builder *builder, const Group *group) {
    Member *members = allocate_zeros(builder, group->count, sizeof *members);
    for (uint32_t i = 0; i < group->count; i++) {
        members[i].path = group->paths[i];
        if (group->depth >= builder->paths[group->paths[i]].length) continue;
        const Requirement *step = next_step(builder, group, i);
        members[i].fork =
            (uint64_t)step->subject << 32 | step->kinds << 8 | (uint32_t)step->view << 4 | method_for(step);
    }
    sort_members(builder, members, group->count);
    for (uint32_t start = 0, end = 0; start < group->count; start = end) {
        while (end < group->count && members[end].fork == members[start].fork) end++;
        uint64_t name = members[start].fork && end - start >= FEWEST_IN_FORK ? members[start].path + 1 : 0;
        for (uint32_t i = start; i < end; i++) members[i].fork = (name << 32) | members[i].path;
    }
    sort_members(builder, members, group->count);
    for (uint32_t i = 0; i < group->count; i++) members[i].fork >>= 32;
    return members;
}

static bool has_more_steps(const Builder *builder, const Group *group) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < group->count; i++) count += group->depth < builder->paths[group->paths[i]].length;
    return count >= FEWEST_IN_FORK && builder->length < MOST_WORDS;
}

// A branch is a chain of forks, one for each subject that enough of the paths ask about next, and a list of the rest.
// The chain is in the order of their first rules, so that a search for the first match need not open them all.
static Link build_branch(Builder *builder, Group group) {
    if (group.depth > 0 && !has_more_steps(builder, &group)) return add_list(builder, &group);

    Arena before = *builder->scratch;
    const Member *members = sort_into_forks(builder, &group);
    uint32_t *paths = allocate_zeros(builder, group.count, sizeof *paths);
    Group rest = {paths, 0, group.depth, group.copies};
    for (uint32_t i = 0; i < group.count; i++) {
        paths[i] = members[i].path;
        rest.count += members[i].fork == 0;
    }
    bool *always_runs = group.depth == 0 ? builder->plan->always_runs : NULL;
    for (uint32_t i = 0; always_runs && i < rest.count; i++) always_runs[builder->paths[paths[i]].rule] = true;

    Link chain = 0;
    bool lacks_rest = rest.count > 0;
    for (uint32_t end = group.count, start = end; end > rest.count; end = start) {
        while (start > rest.count && members[start - 1].fork == members[end - 1].fork) start--;
        if (lacks_rest && paths[0] > paths[start]) {
            chain = build_fork(builder, &rest, true, chain);
            lacks_rest = false;
        }
        chain = build_fork(builder, &(Group){paths + start, end - start, group.depth, group.copies}, false, chain);
    }
    if (lacks_rest) chain = build_fork(builder, &rest, true, chain);
    free_scratch(builder, before);
    return chain;
}

// A path ends before a subject that cannot be found, and with the last step that can rule anything out.
static Path path_of(const IndexPlan *plan, uint32_t rule, const Clause *clause) {
    Path path = {clause->items, 0, rule};
    while (path.length < clause->count && (!plan->can_find || plan->can_find[path.steps[path.length].subject]))
        path.length++;
    while (path.length > 0 && method_for(&path.steps[path.length - 1]) == METHOD_PASS) path.length--;
    return path;
}

static const Prepared *build(const IndexPlan *plan, Arena *arena, Arena *scratch) {
    size_t count = 0;
    for (uint32_t rule = 0; rule < plan->rule_count; rule++) count += plan->rules[rule].count;
    Path *paths = arena_allocate(scratch, count * sizeof *paths);
    uint32_t *numbers = arena_allocate(scratch, count * sizeof *numbers);
    Group all = {numbers, 0, 0, 1};
    for (uint32_t rule = 0; rule < plan->rule_count; rule++) {
        if (plan->always_runs) plan->always_runs[rule] = false;
        for (uint32_t i = 0; i < plan->rules[rule].count; i++, all.count++) {
            paths[all.count] = path_of(plan, rule, &plan->rules[rule].clauses[i]);
            numbers[all.count] = all.count;
        }
    }

    Builder builder = {plan, paths, arena, scratch, .capacity = 0};
    // An address differs from run to run, so nobody can prepare keys that collide.
    builder.seed = (uint32_t)hash_mix((uintptr_t)&builder, 0);
    add_words(&builder, sizeof(IndexHeader) / sizeof(uint32_t));
    Link root = build_branch(&builder, all);
    static const PreparedType type = {"an index", false};
    IndexHeader *header = (IndexHeader *)builder.words;
    *header = (IndexHeader){{&type, builder.length * sizeof(uint32_t)}, builder.seed, root};
    return &header->prepared;
}

const Prepared *index_build(const IndexPlan *plan, Arena *arena, Arena scratch) { return build(plan, arena, &scratch); }
const Prepared *index_build_within(const IndexPlan *plan, Arena *arena) { return build(plan, arena, arena); }
