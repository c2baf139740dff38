#include "base/arena.h"

#include <string.h>

enum { FIRST_CHUNK_SIZE = 4096, MOST_DOUBLINGS = 8 };

void *arena_spill(Arena *arena, size_t size) {
    uint32_t number = arena->chunk_count++;
    size_t chunk_size = (size_t)FIRST_CHUNK_SIZE << (number < MOST_DOUBLINGS ? number : MOST_DOUBLINGS);
    // A large request gets a chunk of its own, so that the rest of the current one is not wasted.
    if (size > chunk_size / 4) return arena->source->provide(arena->source, number, size);

    char *chunk = arena->source->provide(arena->source, number, chunk_size);
    arena_fence(chunk, chunk_size);
    arena->cursor = chunk + size;
    arena->end = chunk + chunk_size;
    return chunk;
}

void *arena_copy(Arena *arena, const void *original, size_t size) {
    void *copy = arena_allocate(arena, size);
    if (size > 0) memcpy(copy, original, size);
    return copy;
}

void *arena_enlarge(Arena *arena, const void *items, uint32_t count, size_t item_size) {
    return memcpy(arena_allocate(arena, 2 * item_size * count), items, item_size * count);
}
