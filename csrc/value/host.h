// The seam between the core and its host: the only way to host tables and host functions. For inputs see vm/loop.h.
//
// A function that returns false has either set the run's fault, or paused the run because the host must first call
// back into its own code. It may also pause by never returning, as a yield does. Either way the machine later repeats
// the whole instruction, and this time the host has the answer.
// Values from the host are raw: they have not yet been through data/input.h.
#ifndef EXPR_VALUE_HOST_H
#define EXPR_VALUE_HOST_H

#include "value/options.h"

struct Run;

// What a host table can serve as, and its length as an array. An empty table serves as both.
typedef struct Shape {
    Kinds kinds;
    size_t length;
} Shape;

typedef struct Host {
    bool (*call)(struct Run *run, const HostFunction *function, const Value *arguments, size_t count, Value *result);

    // `key` is a string, or an integer that counts from 1.
    bool (*get)(struct Run *run, Handle table, const Value *key, Value *value);
    bool (*measure)(struct Run *run, Handle table, Shape *shape);
    // Whether reading the table can never call back.
    bool (*is_plain)(struct Run *run, Handle table);
    // Offers each of the table's own keys, in no order, until `visit` returns false. A key that is not a string comes
    // as KIND_FOREIGN, and a string lasts only during the call. Keys that cannot be listed come as one KIND_MISSING.
    void (*list_keys)(struct Run *run, Handle table, bool (*visit)(void *context, const Value *key), void *context);

    // The host "holds" each string and table that it hands out: it keeps it alive. `mark` says how many it holds, and
    // `release` lets go of those since a mark, as a loop does with those it has done with.
    size_t (*mark)(struct Run *run);
    void (*release)(struct Run *run, size_t mark);
} Host;

#endif
