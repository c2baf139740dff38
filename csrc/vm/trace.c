#include "vm/trace.h"

Trace *trace_new(const Tree *tree, Arena *arena) {
    size_t size = tree->node_count * sizeof(Visit);
    Trace trace = {memset(arena_allocate(arena, size), 0, size), NULL};
    return arena_copy(arena, &trace, sizeof trace);
}

void trace_enter(Trace *trace, const Node *node) {
    trace->visits[node->id].was_entered = true;
    trace->current = node;
}

void trace_leave(Trace *trace, const Node *node, Value value) {
    trace->visits[node->id].value = value;
    trace->current = node->parent;
}

void trace_begin_turn(Trace *trace, const Node *element) {
    // What was not entered has nothing to forget.
    for (Walk walk = walk_from(element->next); !walk.is_leaving || walk.node != element->next; walk_on(&walk)) {
        if (walk.is_leaving) continue;
        Visit *visit = &trace->visits[walk.node->id];
        walk.is_leaving = !visit->was_entered && walk.node != element->next;
        *visit = (Visit){.was_entered = false};
    }
    trace->visits[element->id] = (Visit){.was_entered = false};
    trace_enter(trace, element);
}

void trace_fault(Trace *trace, Run *run) {
    trace->visits[trace->current->id].fault = arena_copy(&run->scratch, &run->fault, sizeof run->fault);
}
