// After the header come the slots of hashed keys, or the heads and the guide of sorted ones; then the keys' ends; then
// their bytes.
#include "value/keys.h"

static const PreparedType keys_type = {"a set of keys", false};

static const uint32_t *ends_of(const Keys *keys) { return (const uint32_t *)((const char *)keys + keys->ends); }

Text keys_at(const Keys *keys, uint32_t number) {
    const uint32_t *ends = ends_of(keys) + number;
    return (Text){(const char *)keys + ends[0], ends[1] - ends[0]};
}

// Leaves `room` zeros after the header.
static Keys *store(Arena *arena, const Text *texts, uint32_t count, size_t room) {
    size_t start = sizeof(Keys) + room + (count + (size_t)1) * sizeof(uint32_t);
    size_t size = start;
    for (uint32_t i = 0; i < count; i++) size += texts[i].length;
    Keys *keys = memset(arena_allocate(arena, size), 0, start);
    *keys = (Keys){{&keys_type, size}, count, .ends = (uint32_t)(sizeof(Keys) + room)};
    uint32_t *ends = (uint32_t *)((char *)keys + keys->ends);
    ends[0] = (uint32_t)start;
    for (uint32_t i = 0; i < count; i++) {
        memcpy((char *)keys + ends[i], texts[i].bytes, texts[i].length);
        ends[i + 1] = ends[i] + (uint32_t)texts[i].length;
    }
    return keys;
}

// ---- Hashed
//
// A slot holds a key's number plus one, or 0 if it is free. At least half are free.

static uint32_t first_slot(const Keys *keys, Text text) {
    return (uint32_t)((text_hash(text, keys->seed) & UINT32_MAX) * keys->slot_count >> 32);
}

static uint32_t next_slot(const Keys *keys, uint32_t slot) { return slot + 1 < keys->slot_count ? slot + 1 : 0; }

const Keys *keys_hashed(Arena *arena, const Text *texts, uint32_t count, uint32_t seed) {
    uint32_t slot_count = 2 * count + 1;
    Keys *keys = store(arena, texts, count, slot_count * sizeof(uint32_t));
    keys->slot_count = slot_count;
    keys->seed = seed;
    uint32_t *slots = (uint32_t *)(keys + 1);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = first_slot(keys, texts[i]);
        while (slots[slot]) slot = next_slot(keys, slot);
        slots[slot] = i + 1;
    }
    return keys;
}

uint32_t keys_find(const Keys *keys, Text text) {
    const uint32_t *slots = (const uint32_t *)(keys + 1);
    for (uint32_t slot = first_slot(keys, text); slots[slot]; slot = next_slot(keys, slot)) {
        if (text_equal(keys_at(keys, slots[slot] - 1), text)) return slots[slot] - 1;
    }
    return NO_KEY;
}

// ---- Sorted

uint64_t key_head(Text key) {
    size_t length = size_least(key.length, sizeof(uint64_t));
    uint64_t head = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < length; i++) head |= (uint64_t)(unsigned char)key.bytes[i] << (56 - 8 * i);
    return head;
}

// The guide spares most of a binary search. It cuts the span of the heads into equal parts, about one for every two
// keys, and says where each part's heads start.
enum { KEYS_PER_PART = 2 };

static uint32_t part_count(uint32_t key_count) { return key_count / KEYS_PER_PART + 2; }

const Keys *keys_sorted(Arena *arena, const Text *texts, uint32_t count) {
    Keys *keys = store(arena, texts, count, count * sizeof(uint64_t) + (part_count(count) + 1) * sizeof(uint32_t));
    uint64_t *heads = (uint64_t *)(keys + 1);
    uint32_t *guide = (uint32_t *)(heads + count);
    for (uint32_t i = 0; i < count; i++) heads[i] = key_head(texts[i]);
    while (count > 0 && (heads[count - 1] - heads[0]) >> keys->shift >= part_count(count)) keys->shift++;
    for (uint32_t i = 0; i < count; i++) guide[((heads[i] - heads[0]) >> keys->shift) + 1]++;
    for (uint32_t part = 0; part < part_count(count); part++) guide[part + 1] += guide[part];
    return keys;
}

// How many heads are not above this one. The loop has no branch to mispredict.
static inline uint32_t rank_head(const Keys *keys, uint64_t head) {
    const uint64_t *heads = (const uint64_t *)(keys + 1);
    if (keys->count == 0 || head < heads[0]) return 0;
    if (head >= heads[keys->count - 1]) return keys->count;
    const uint32_t *part = (const uint32_t *)(heads + keys->count) + ((head - heads[0]) >> keys->shift);
    uint32_t low = part[0];
    for (uint32_t count = part[1] - low, half; (half = count / 2) > 0; count -= half)
        low += heads[low + half] <= head ? half : 0;
    return low + (heads[low] <= head);
}

uint32_t keys_rank(const Keys *keys, Text text) {
    const uint64_t *heads = (const uint64_t *)(keys + 1);
    uint64_t head = key_head(text);
    uint32_t high = rank_head(keys, head);
    // Only keys with the same head can still be after the text.
    if (high == 0 || heads[high - 1] != head || text_compare(keys_at(keys, high - 1), text) <= 0) return high;
    uint32_t low = head == 0 ? 0 : rank_head(keys, head - 1);
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (text_compare(keys_at(keys, middle), text) <= 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
