#include "base/collections.h"

#include <string.h>

// ---- Name map

enum { MOST_UNHASHED = 8 };

// The slots' own address is the seed: it differs from run to run, so nobody can prepare colliding names.
static uint32_t *find_slot(const NameMap *map, Text name) {
    for (uint64_t hash = text_hash(name, (uintptr_t)map->slots);; hash++) {
        uint32_t *slot = &map->slots[hash & (map->slot_count - 1)];
        if (*slot == 0 || text_equal(map->entries[*slot - 1].name, name)) return slot;
    }
}

static inline NameEntry *find(const NameMap *map, Text name) {
    if (map->slots) {
        uint32_t number = *find_slot(map, name);
        return number ? &map->entries[number - 1] : NULL;
    }
    for (uint32_t i = 0; i < map->count; i++) {
        if (text_equal_short(map->entries[i].name, name)) return &map->entries[i];
    }
    return NULL;
}

static void rehash(NameMap *map, Arena *arena) {
    map->slot_count = map->slots ? map->slot_count * 2 : MOST_UNHASHED * 4;
    size_t size = map->slot_count * sizeof *map->slots;
    map->slots = memset(arena_allocate(arena, size), 0, size);
    for (uint32_t i = 0; i < map->count; i++) *find_slot(map, map->entries[i].name) = i + 1;
}

void *name_map_get(const NameMap *map, Text name) {
    const NameEntry *entry = find(map, name);
    return entry ? entry->value : NULL;
}

void **name_map_place(NameMap *map, Arena *arena, Text name) {
    NameEntry *entry = find(map, name);
    if (entry) return &entry->value;

    map->entries = arena_make_room(arena, map->entries, map->count, sizeof *entry);
    entry = &map->entries[map->count++];
    *entry = (NameEntry){name, NULL};
    if (map->count > MOST_UNHASHED && map->count * 2 > map->slot_count) {
        rehash(map, arena);
    } else if (map->slots) {
        *find_slot(map, name) = map->count;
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
