// What an operation works with: the host, and the run of one evaluation.
#ifndef EXPR_VALUE_RUN_H
#define EXPR_VALUE_RUN_H

#include "value/options.h"

// ---- Host
//
// The seam between the core and its host: the only way to host tables and host functions. For inputs see vm/loop.h.
//
// A function that returns false has either set the run's fault, or paused the run because the host must first call
// back into its own code. It may also pause by never returning, as a yield does. Either way the machine later repeats
// the whole instruction, and this time the host has the answer.
// Values from the host are raw: they have not yet been through data/input.h.

struct Run;

// What a host table can serve as, and its length as an array. An empty table serves as both.
typedef struct Shape {
    Kinds kinds;
    size_t length;
} Shape;

// Makes machine code from a source, and frees it. That is the one thing which is not in the host's memory.
typedef struct Translator {
    void *(*translate)(Text source); // NULL if it cannot
    void (*discard)(void *code);
} Translator;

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

    // The machine code for a source, once the running program has asked for it often; or NULL. It never fails or
    // pauses.
    const void *(*machine_code)(struct Run *run, const Translator *translator, Text source, uint32_t hash);
} Host;

// ---- What every operation needs during one evaluation: scratch memory, the budgets, the host, and a way to fail

// Asks a batch to go on differently. Anywhere else the fault that carries it is an ordinary error.
typedef enum Signal { SIGNAL_NONE, SIGNAL_SKIP_ROW, SIGNAL_END_BATCH } Signal;

// An error at run time.
typedef struct Fault {
    Error error;
    const struct Entry *entry; // the source that it arose in; NULL until the interpreter has said
    Signal signal;
    Text exception; // for ERROR_EXCEPTION
    Value info;     // for ERROR_EXCEPTION, raw
    Handle cause;   // for ERROR_HOST
} Fault;

typedef struct Run {
    const Options *options;
    const Host *host;           // NULL while constants are folded
    const struct Input *inputs; // the program's; NULL as above
    Arena scratch;
    uint64_t memory_left;
    uint64_t steps_left;
    uint64_t steps_left_before_operation;
    // Where the operation in hand stands in the source, and whether its operands derive from a secret.
    Span span;
    bool conceals;
    // An exception may be trapped, so a costly message for one would be wasted.
    bool may_recover;
    // Without it, the host pauses the run where it would call back, and leaves nothing pending.
    bool may_call_back;
    // Set by the host, in place of a fault.
    bool paused;
    // Set by the host: the call that is being repeated has been made, and `call` will give its result.
    bool has_sifted; // an index has picked patterns by the literals that they need
    bool has_result;
    Fault fault;
} Run;

// The fields of a caught exception, in the order of a dictionary's keys.
#define EXCEPTION_INFO_FIELD "info"
#define EXCEPTION_NAME_FIELD "name"

// What stands for a secret in messages and explanations.
#define SECRET_MASK "<secret>"

// Gives the run its whole budgets again.
static inline void run_refill(Run *run) {
    run->memory_left = run->options->limits.memory;
    run->steps_left = run->options->limits.steps;
}

static inline bool run_has_spent(const Run *run) {
    return run->steps_left != run->options->limits.steps || run->memory_left != run->options->limits.memory;
}

// These set the fault and return false, for the caller to return in turn.
COLD PRINTF_LIKE(3) bool run_fail(Run *run, ErrorKind kind, const char *format, ...);
COLD bool run_raise(Run *run, Text exception, const char *detail);
COLD bool run_out_of_steps(Run *run);
COLD bool run_out_of_memory(Run *run);
COLD bool run_out_of_addresses(Run *run);
// For an operand that is none of the `wanted` kinds: a type error, or the exception that the dialect has for it.
COLD bool run_mismatch(Run *run, Kinds wanted, const char *message);

// Lets the dialect add to the message of a type error that these operands have caused. Returns false.
COLD bool run_blame(Run *run, const Value *operands, size_t count);

// Pays for work before it is done. Costs have 64 bits on every machine: work one out in uint64_t, not in size_t.
static inline bool run_charge(Run *run, uint64_t steps) {
    if (UNLIKELY(steps > run->steps_left)) return run_out_of_steps(run);
    run->steps_left -= steps;
    return true;
}

static inline bool run_charge_bytes(Run *run, uint64_t length) { return run_charge(run, length / BYTES_PER_STEP); }
static inline bool run_charge_decoding(Run *run, uint64_t length) {
    return run_charge(run, length / DECODED_BYTES_PER_STEP);
}

// Pays for memory before it is allocated, here or by the host.
static inline bool run_charge_memory(Run *run, uint64_t count, size_t item_size) {
    uint64_t size = 0;
    if (UNLIKELY(__builtin_mul_overflow(count, item_size, &size) || size > run->memory_left)) {
        return run_out_of_memory(run);
    }
    if (UNLIKELY(HIGHEST_BUDGET > LARGEST_ALLOCATION && size > LARGEST_ALLOCATION)) return run_out_of_addresses(run);
    run->memory_left -= size;
    return true;
}

// Paid-for scratch memory, or NULL with the fault set.
static inline void *run_allocate(Run *run, uint64_t count, size_t item_size) {
    return run_charge_memory(run, count, item_size) ? arena_allocate(&run->scratch, (size_t)count * item_size) : NULL;
}

// A zeroed block of `size` bytes that starts with its Prepared, or NULL with the fault set. Two that are made alike
// have the same bytes, padding included, which is how rules are seen to share them.
void *run_prepare(Run *run, const PreparedType *type, size_t size);

// Where the run's memory stood. Going back there frees all the working space that has been allocated since.
typedef struct Checkpoint {
    Arena scratch;
    uint64_t memory_left;
} Checkpoint;

static inline Checkpoint run_checkpoint(const Run *run) { return (Checkpoint){run->scratch, run->memory_left}; }

static inline void run_go_back(Run *run, const Checkpoint *checkpoint) {
    run->scratch = checkpoint->scratch;
    run->memory_left = checkpoint->memory_left;
}

// Checks the depth of a container that is being walked.
bool run_descend(Run *run, uint32_t depth);

// Data for a message. Every value reaches a message through these, which is how secrets stay out.
Phrase run_show_text(const Run *run, Text text);
Phrase run_show_integer(const Run *run, int64_t integer);

#endif
