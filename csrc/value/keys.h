// Byte strings, numbered from 0, in one block that may be copied. They are either hashed, to find one of them; or
// sorted, to say where a text falls among them.
#ifndef EXPR_VALUE_KEYS_H
#define EXPR_VALUE_KEYS_H

#include "value/value.h"

#define NO_KEY UINT32_MAX

typedef struct Keys {
    Prepared prepared;
    uint32_t count;
    uint32_t slot_count; // 0 if they are sorted
    union {
        uint32_t seed;  // of hashed keys
        uint32_t shift; // of sorted ones: from a head to its part of the guide
    };
    uint32_t ends; // the offset in the block of count + 1 more offsets, between which the keys lie
} Keys;

// The keys must be distinct, and take less than 2 GiB together. Vary `seed`, so that nobody can prepare collisions.
const Keys *keys_hashed(Arena *arena, const Text *texts, uint32_t count, uint32_t seed);

// The same, of keys that are already in the order of text_compare.
const Keys *keys_sorted(Arena *arena, const Text *texts, uint32_t count);

Text keys_at(const Keys *keys, uint32_t number);

// Of hashed keys: the number of this one, or NO_KEY.
uint32_t keys_find(const Keys *keys, Text text);

// Of sorted keys: how many are not after this text.
uint32_t keys_rank(const Keys *keys, Text text);

// The first eight bytes, padded with zeros. Keys whose heads differ are in the order of their heads.
uint64_t key_head(Text key);

#endif
