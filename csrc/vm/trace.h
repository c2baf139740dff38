// What happened during one evaluation: to each entry that ran, and for `explain` to each node of its tree.
#ifndef EXPR_VM_TRACE_H
#define EXPR_VM_TRACE_H

#include "syntax/tree.h"
#include "vm/machine.h"

typedef struct Visit {
    bool was_entered;
    Value value;        // KIND_UNREAD unless the node gave one
    const Fault *fault; // if one arose at this node
} Visit;

// The last run of one entry.
typedef struct Passage {
    uint32_t entry;
    uint32_t order; // among all the runs of entries
    Visit whole;
    Visit *visits; // by node id, if the entry has a tree
    // What it was run for: a node of another passage, or that passage as a whole.
    struct Passage *caller;
    const Node *calling_node;
    const Value *place; // that it fills
    struct Passage *next_finished;
    bool has_finished; // at least once
} Passage;

// A value that a decision came to: the numbers of the rules that it took.
typedef struct Taking {
    uint32_t entry;
    Value rules;
} Taking;

// What a trace must know of an entry.
typedef struct Tracing {
    const Tree *tree; // if its code reports each node
    bool is_choice;   // each of its values is to be kept, as a Taking
} Tracing;

typedef struct Trace {
    const Tracing *entries;
    Passage **passages; // by entry; NULL for one that has not run
    Passage top;        // stands for whoever asked
    Passage *now;
    const Node *current;
    Fault *last_fault;
    Passage *last_finished; // the list starts at the top
    Taking *takings;
    uint32_t taking_count;
    uint32_t call_count;
} Trace;

// Gives a machine that has just been started a trace. A program of one entry runs that as its top.
void trace_start(Machine *machine, const Tracing *entries);

// An entry begins to fill a place; and the innermost place is filled, or with NULL has failed.
void trace_call(Machine *machine, const Entry *entry, const Value *place);
void trace_return(Machine *machine, const Value *value);

void trace_enter(Trace *trace, const Node *node);
void trace_leave(Trace *trace, const Node *node, Value value);

// A loop shows only its last turn, so each turn forgets what the one before it did from the element on.
void trace_begin_turn(Trace *trace, const Node *element);

// Notes the run's fault at the node that is being evaluated.
void trace_fault(Trace *trace, Run *run);

#endif
