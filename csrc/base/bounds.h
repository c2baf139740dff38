// The four limits that keep a stranger's source from exhausting its host.
#ifndef EXPR_BASE_BOUNDS_H
#define EXPR_BASE_BOUNDS_H

#include <stddef.h>
#include <stdint.h>

enum {
    DEFAULT_SOURCE_LIMIT = 1 << 20,
    DEFAULT_DEPTH_LIMIT = 200,
    DEFAULT_MEMORY_LIMIT = 64 << 20,
    // A step is priced at under 100 ns, so an evaluation ends within about a second.
    DEFAULT_STEP_LIMIT = 10 * 1000 * 1000,

    // Registers are addressed by 32-bit byte offsets, and a source can need one for every other byte.
    HIGHEST_SOURCE_LIMIT = 64 << 20,
    // Nesting is the one thing that uses C stack, which no option can enlarge.
    HIGHEST_DEPTH_LIMIT = 1000,

    // The tools may take this much whatever limits.memory says, so that a small source always works.
    LEAST_TOOL_MEMORY = 64 << 10,
    // A host may have lowered it for the sake of evaluations. `check` and `explain` still take a source of this length.
    LONGEST_UNBOUNDED_SOURCE = 4096,

    // How much text is copied or compared for one step.
    BYTES_PER_STEP = 32,
    // The same, where a search compares it byte by byte, and where a search skips it.
    SEARCHED_BYTES_PER_STEP = 16,
    SKIPPED_BYTES_PER_STEP = 512,
    // The same, where each character is decoded or escaped.
    DECODED_BYTES_PER_STEP = 4,
    // The same, where each character's case is folded.
    FOLDED_BYTES_PER_STEP = 2,
};

// For memory and for steps: low enough that no sum or small multiple of one overflows.
#define HIGHEST_BUDGET (UINT64_MAX / 64)

// No allocator gives more at once, whatever the limit allows. Only a 32-bit machine can meet this.
#define LARGEST_ALLOCATION PTRDIFF_MAX

typedef struct Limits {
    uint32_t source;
    uint32_t depth;
    uint64_t memory;
    uint64_t steps;
} Limits;

// What a tool that reads a source, such as `check` or `format`, may allocate.
static inline uint64_t limits_tool_memory(const Limits *limits) {
    return limits->memory > LEAST_TOOL_MEMORY ? limits->memory : LEAST_TOOL_MEMORY;
}

// The same for `check` and `explain`, on a source of this length.
static inline uint64_t limits_memory_to_examine(const Limits *limits, size_t length) {
    return length > LONGEST_UNBOUNDED_SOURCE ? limits_tool_memory(limits) : HIGHEST_BUDGET;
}

#endif
