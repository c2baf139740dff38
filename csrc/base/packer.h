// Copies a structure and all that it points to into one block. The same code runs twice, first only to measure, so the
// size cannot disagree with the copy.
//
//   static const List *list_pack(const List *list, Packer *packer) {
//       List packed = *list;
//       packed.items = PACK_ARRAY(packer, list->items, list->count);
//       return PACK_ARRAY(packer, &packed, 1);
//   }
#ifndef EXPR_BASE_PACKER_H
#define EXPR_BASE_PACKER_H

#include "base/arena.h"

typedef struct Packer {
    Arena *arena;  // where the copies go; NULL to measure
    uint64_t size; // what they take there. A thing may be copied many times, so this can pass the largest size_t.
} Packer;

// The copy, or NULL if the packer only measures.
static inline void *packer_copy(Packer *packer, const void *original, size_t size) {
    packer->size += arena_rounded(size);
    return packer->arena ? arena_copy(packer->arena, original, size) : NULL;
}

#define PACK_ARRAY(packer, items, count) packer_copy(packer, items, (count) * sizeof *(items))

#endif
