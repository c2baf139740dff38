#include "base/collections.h"

#include <string.h>

// ---- Name map

enum { MOST_UNHASHED = 8 };

// A slot has an entry's number in its low bits, and above those a "tag" from the name's hash. So a search seldom reads
// an entry that is not its own, which in a large map would miss the cache.
typedef struct Probe {
    uint32_t *slot; // that has the name, or else an empty one for it
    uint32_t tag;
} Probe;

static NameEntry *entry_in(const NameMap *map, uint32_t slot) {
    return slot ? &map->entries[(slot & (map->slot_count - 1)) - 1] : NULL;
}

// The slots' own address is the seed: it differs from run to run, so nobody can prepare colliding names.
static Probe probe_for(const NameMap *map, Text name) {
    uint32_t mask = map->slot_count - 1;
    uint64_t hash = text_hash(name, (uintptr_t)map->slots);
    for (uint32_t tag = (uint32_t)hash & ~mask;; hash++) {
        uint32_t *slot = &map->slots[hash & mask];
        if (*slot == 0 || ((*slot & ~mask) == tag && text_equal(entry_in(map, *slot)->name, name)))
            return (Probe){slot, tag};
    }
}

static inline NameEntry *find_unhashed(const NameMap *map, Text name) {
    for (uint32_t i = 0; i < map->count; i++) {
        if (text_equal_short(map->entries[i].name, name)) return &map->entries[i];
    }
    return NULL;
}

static void rehash(NameMap *map, Arena *arena) {
    map->slot_count = map->slots ? map->slot_count * 2 : MOST_UNHASHED * 4;
    size_t size = map->slot_count * sizeof *map->slots;
    map->slots = arena_zeros(arena, size);
    for (uint32_t i = 0; i < map->count; i++) {
        Probe probe = probe_for(map, map->entries[i].name);
        *probe.slot = probe.tag | (i + 1);
    }
}

void *name_map_get(const NameMap *map, Text name) {
    const NameEntry *entry = map->slots ? entry_in(map, *probe_for(map, name).slot) : find_unhashed(map, name);
    return entry ? entry->value : NULL;
}

void **name_map_place(NameMap *map, Arena *arena, Text name) {
    Probe probe = map->slots ? probe_for(map, name) : (Probe){0};
    NameEntry *entry = probe.slot ? entry_in(map, *probe.slot) : find_unhashed(map, name);
    if (entry) return &entry->value;

    map->entries = arena_make_room(arena, map->entries, map->count, sizeof *entry);
    entry = &map->entries[map->count++];
    *entry = (NameEntry){name, NULL};
    if (map->count > MOST_UNHASHED && map->count * 2 > map->slot_count) {
        rehash(map, arena);
    } else if (probe.slot) {
        *probe.slot = probe.tag | map->count;
    }
    return &entry->value;
}

Text name_in_lower_case(Arena *arena, Text name) {
    char *bytes = arena_allocate(arena, name.length);
    for (size_t i = 0; i < name.length; i++) bytes[i] = ascii_lower(name.bytes[i]);
    return (Text){bytes, name.length};
}

void name_map_offer_names(const NameMap *map, Speller *speller) {
    for (uint32_t i = 0; i < map->count && speller_offer(speller, map->entries[i].name);) i++;
}

// ---- Sort

static void merge(char *into, const char *left, const char *middle, const char *end, size_t size, Ordering order) {
    const char *right = middle;
    for (; left < middle && right < end; into += size) {
        const char **next = order(left, right) <= 0 ? &left : &right;
        memcpy(into, *next, size);
        *next += size;
    }
    memcpy(into, left, (size_t)(middle - left));
    memcpy(into + (middle - left), right, (size_t)(end - right));
}

void sort_stably(Arena *arena, void *items, size_t count, size_t item_size, Ordering order) {
    if (count < 2) return;
    size_t total = count * item_size;
    char *from = items;
    char *into = arena_allocate(arena, total);
    for (size_t width = item_size; width < total; width *= 2) {
        for (size_t start = 0; start < total; start += 2 * width) {
            size_t middle = start + width < total ? start + width : total;
            size_t end = middle + width < total ? middle + width : total;
            merge(into + start, from + start, from + middle, from + end, item_size, order);
        }
        char *merged = into;
        into = from;
        from = merged;
    }
    if (from != items) memcpy(items, from, total);
}
