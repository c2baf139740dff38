// PCRE2's memory: a buffer on the C stack, so that ordinary work allocates nothing, and then the run's scratch.
#ifndef EXPR_LIBRARY_PATTERN_MEMORY_H
#define EXPR_LIBRARY_PATTERN_MEMORY_H

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "value/run.h"

// PCRE2 starts every match with 20 KiB of backtracking frames.
enum { PATTERN_BUFFER_SIZE = 22 * 1024 };

// A chunk of the scratch that holds one allocation.
typedef struct PatternBlock {
    void *memory; // NULL once it is freed
    size_t size;  // 0 before its first use
    uint32_t number;
} PatternBlock;

typedef struct PatternMemory {
    Run *run;
    size_t used;
    size_t largest; // of the allocations so far
    // The frames double as they grow. Taking turns in two chunks lets each outgrown copy go.
    PatternBlock blocks[2];
    _Alignas(ARENA_ALIGNMENT) char buffer[PATTERN_BUFFER_SIZE];
} PatternMemory;

// Nothing that is made from the context needs freeing, and small things cannot fail while the buffer is fresh. When
// PCRE2 reports that it has no memory, the run's fault is set.
pcre2_general_context *pattern_memory_start(PatternMemory *memory, Run *run);

#endif
