// A bump allocator over borrowed memory. Nothing is freed: the owner drops the chunks all at once.
#ifndef EXPR_BASE_ARENA_H
#define EXPR_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/attributes.h"

enum { ARENA_ALIGNMENT = 8 };

// For fuzzing: all of a chunk that is not allocated is fenced off, with a gap after each allocation, so that
// AddressSanitizer sees where one ends. An arena's own buffer goes unused, since fences would outlive a stack frame.
#ifdef EXPR_FENCED_ARENAS
#include <sanitizer/asan_interface.h>
enum { ARENA_GAP = 32 };
static inline void arena_fence(void *memory, size_t size) { __asan_poison_memory_region(memory, size); }
static inline void arena_unfence(void *memory, size_t size) { __asan_unpoison_memory_region(memory, size); }
#else
enum { ARENA_GAP = 0 };
#define arena_fence(memory, size) ((void)0)
#define arena_unfence(memory, size) ((void)0)
#endif

// Where an arena gets more memory.
typedef struct ChunkSource {
    // Never returns NULL: out of memory, it unwinds. When `number` comes again, the chunk that had it is dead.
    void *(*provide)(struct ChunkSource *source, uint32_t number, size_t size);
} ChunkSource;

// To free all that was allocated after some point, keep a copy of the arena and assign it back.
typedef struct Arena {
    char *cursor;
    char *end;
    ChunkSource *source;
    uint32_t chunk_count;
} Arena;

// An arena with no source lies over a block that was measured for its contents, which leaves no room for gaps.
static inline bool arena_is_fenced(const ChunkSource *source) { return ARENA_GAP > 0 && source; }

// An arena that uses up `buffer`, which must be aligned, before it asks `source` for anything.
static inline Arena arena_over(void *buffer, size_t size, ChunkSource *source) {
    return (Arena){buffer, (char *)buffer + (arena_is_fenced(source) ? 0 : size), source, 0};
}

// An arena with no buffer.
static inline Arena arena_from(ChunkSource *source) { return arena_over(source, 0, source); }

// Takes half of the room that an arena has left, for a second one that is wound back apart from it.
Arena arena_split(Arena *arena);

// How much of an arena an allocation of `size` takes.
static inline size_t arena_rounded(size_t size) {
    return (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
}

// The slow half of arena_allocate.
void *arena_spill(Arena *arena, size_t size);

// Uninitialised memory; never NULL.
static inline void *arena_allocate(Arena *arena, size_t size) {
    size_t room = arena_rounded(size) + (arena_is_fenced(arena->source) ? ARENA_GAP : 0);
    void *memory = arena->cursor;
    if (UNLIKELY(room > (size_t)(arena->end - arena->cursor))) {
        memory = arena_spill(arena, room);
    } else {
        arena->cursor += room;
    }
    arena_fence(memory, room);
    arena_unfence(memory, size);
    return memory;
}

// Memory that is all zeros.
void *arena_zeros(Arena *arena, size_t size);

// A copy of `size` bytes. `original` may be NULL when `size` is 0.
void *arena_copy(Arena *arena, const void *original, size_t size);

// The slow half of arena_make_room.
void *arena_enlarge(Arena *arena, const void *items, uint32_t count, size_t item_size);

enum { FIRST_ARRAY_CAPACITY = 16 };

// Returns `items`, or a larger copy, with room for one more. An array starts empty and grows only through this
// function, so its capacity follows from its count.
static inline void *arena_make_room(Arena *arena, void *items, uint32_t count, size_t item_size) {
    if (LIKELY(count % FIRST_ARRAY_CAPACITY != 0 || (count & (count - 1)) != 0)) return items;
    return count == 0 ? arena_allocate(arena, FIRST_ARRAY_CAPACITY * item_size)
                      : arena_enlarge(arena, items, count, item_size);
}

// ---- Packer
//
// Copies a structure and all that it points to into one block. The same code runs twice, first only to measure, so the
// size cannot disagree with the copy.
//
//   static const List *list_pack(const List *list, Packer *packer) {
//       List packed = *list;
//       packed.items = PACK_ARRAY(packer, list->items, list->count);
//       return PACK_ARRAY(packer, &packed, 1);
//   }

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
