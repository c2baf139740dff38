#include "vm/folding.h"

#include "vm/program.h"

// Each is a base, and so much more for each byte of source.
enum {
    BASE_STEPS = 1000,
    STEPS_PER_BYTE = 4,
    BASE_MEMORY = 4096,
    MEMORY_PER_BYTE = 64,
    BASE_KEPT = 64,
    KEPT_PER_BYTE = 16
};

Folding folding_for(Text source, const Options *options, Diagnostics *diagnostics) {
    return (Folding){options, diagnostics, source,
                     size_least(options->limits.memory, BASE_MEMORY + MEMORY_PER_BYTE * source.length),
                     size_least(options->limits.steps, BASE_STEPS + STEPS_PER_BYTE * source.length)};
}

static bool is_worth_keeping(Run *run, const Value *value, Span span) {
    size_t count = value_item_count(value);
    if (!run_charge(run, count)) return false;
    for (size_t i = 0; i < count; i++) {
        if (value->list.items[i].kind & KINDS_CONTAINER) return false;
    }
    return constant_size(value) <= BASE_KEPT + (size_t)KEPT_PER_BYTE * (span.end - span.start);
}

const Value *fold(Folding *folding, const Node *node, Value *operands) {
    Arena *arena = folding->diagnostics->arena;
    Run run = {folding->options, .scratch = *arena, .memory_left = folding->memory_left,
               .steps_left = folding->steps_left, .span = node->at};
    Call call = {&run, node->op, operands, node->count, node->traits, &folding->source, {0}};
    bool is_folded = operator_apply(&call) && is_worth_keeping(&run, &call.result, node->span);
    *arena = run.scratch;
    folding->memory_left = run.memory_left;
    folding->steps_left = run.steps_left;
    if (is_folded) return arena_copy(arena, &call.result, sizeof call.result);

    if (run.fault.error.kind == ERROR_VALUE && run.fault.signal == SIGNAL_NONE) {
        warn(folding->diagnostics, ERROR_VALUE, node->at, "this fails whenever it is reached: %s",
             run.fault.error.message);
    }
    return NULL;
}
