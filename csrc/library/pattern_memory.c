#include "library/pattern_memory.h"

static void *fill_block(Run *run, PatternBlock *block, size_t size) {
    if (size > block->size && !run_charge_memory(run, size - block->size, 1)) return NULL;
    if (block->size == 0) block->number = run->scratch.chunk_count++;
    if (size > block->size) block->size = size;
    block->memory = run->scratch.source->provide(run->scratch.source, block->number, size);
    return block->memory;
}

static void *allocate(size_t size, void *data) {
    PatternMemory *memory = data;
    if (size > memory->largest) memory->largest = size;
    if (LIKELY(size <= PATTERN_BUFFER_SIZE - memory->used)) {
        void *start = memory->buffer + memory->used;
        memory->used += arena_rounded(size);
        return start;
    }
    if (!run_charge_bytes(memory->run, size)) return NULL;
    PatternBlock *block = &memory->blocks[memory->blocks[0].memory != NULL];
    return block->memory ? run_allocate(memory->run, size, 1) : fill_block(memory->run, block, size);
}

static void release(void *start, void *data) { // NOLINT(bugprone-easily-swappable-parameters)
    PatternMemory *memory = data;
    PatternBlock *block = &memory->blocks[memory->blocks[0].memory != start];
    if (block->memory == start) block->memory = NULL;
}

pcre2_general_context *pattern_memory_start(PatternMemory *memory, Run *run) {
    memory->run = run;
    memory->used = memory->largest = 0;
    memory->blocks[0] = memory->blocks[1] = (PatternBlock){0};
    return pcre2_general_context_create(allocate, release, memory);
}
