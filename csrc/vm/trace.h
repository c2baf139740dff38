// What happened to each node of a tree during one evaluation.
#ifndef EXPR_VM_TRACE_H
#define EXPR_VM_TRACE_H

#include "syntax/tree.h"

typedef struct Visit {
    bool was_entered;
    Value value;        // KIND_UNREAD unless the node gave one
    const Fault *fault; // if one arose at this node
} Visit;

typedef struct Trace {
    Visit *visits; // by node id
    const Node *current;
} Trace;

Trace *trace_new(const Tree *tree, Arena *arena);
void trace_enter(Trace *trace, const Node *node);
void trace_leave(Trace *trace, const Node *node, Value value);

// A loop shows only its last turn, so each turn forgets what the one before it did from the element on.
void trace_begin_turn(Trace *trace, const Node *element);

// Notes the run's fault at the node that is being evaluated.
void trace_fault(Trace *trace, Run *run);

#endif
