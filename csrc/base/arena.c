#include "base/arena.h"

#include <string.h>

enum { FIRST_CHUNK_SIZE = 4096, MOST_DOUBLINGS = 8, FIRST_SPLIT_CHUNK = 1 << 28 };

Arena arena_split(Arena *arena) {
    size_t half = (size_t)(arena->end - arena->cursor) / 2 / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    Arena second = {arena->cursor, arena->cursor + half, arena->source, FIRST_SPLIT_CHUNK};
    arena->cursor += half;
    return second;
}

void *arena_spill(Arena *arena, size_t size) {
    uint32_t number = arena->chunk_count++;
    uint32_t earlier = number % FIRST_SPLIT_CHUNK;
    size_t chunk_size = (size_t)FIRST_CHUNK_SIZE << (earlier < MOST_DOUBLINGS ? earlier : MOST_DOUBLINGS);
    // A large request gets a chunk of its own, so that the rest of the current one is not wasted.
    if (size > chunk_size / 4) return arena->source->provide(arena->source, number, size);

    char *chunk = arena->source->provide(arena->source, number, chunk_size);
    arena_fence(chunk, chunk_size);
    arena->cursor = chunk + size;
    arena->end = chunk + chunk_size;
    return chunk;
}

void *arena_zeros(Arena *arena, size_t size) { return memset(arena_allocate(arena, size), 0, size); }

void *arena_copy(Arena *arena, const void *original, size_t size) {
    void *copy = arena_allocate(arena, size);
    if (size > 0) memcpy(copy, original, size);
    return copy;
}

void *arena_enlarge(Arena *arena, const void *items, uint32_t count, size_t item_size) {
    return memcpy(arena_allocate(arena, 2 * item_size * count), items, item_size * count);
}
