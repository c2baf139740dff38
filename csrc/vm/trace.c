#include "vm/trace.h"

void trace_start(Machine *machine, const Tracing *entries) {
    Run *run = &machine->run;
    const Program *program = machine->now.program;
    Trace *trace = machine->trace = arena_zeros(&run->scratch, sizeof *trace);
    trace->entries = entries;
    trace->passages = arena_zeros(&run->scratch, program->entry_count * sizeof(Passage *));
    trace->now = trace->last_finished = &trace->top;
    if (!program->book) trace->top.visits = arena_zeros(&run->scratch, entries->tree->node_count * sizeof(Visit));
}

void trace_call(Machine *machine, const Entry *entry, const Value *place) {
    Trace *trace = machine->trace;
    uint32_t number = (uint32_t)(entry - machine->now.program->entries);
    const Tree *tree = trace->entries[number].tree;
    Passage *passage = trace->passages[number];
    if (!passage) {
        passage = trace->passages[number] = arena_zeros(&machine->run.scratch, sizeof *passage);
        if (tree) passage->visits = arena_allocate(&machine->run.scratch, tree->node_count * sizeof(Visit));
    }
    if (tree) memset(passage->visits, 0, tree->node_count * sizeof(Visit));
    passage->entry = number;
    passage->order = ++trace->call_count;
    passage->whole = (Visit){.was_entered = true};
    passage->caller = trace->now;
    passage->calling_node = trace->current;
    passage->place = place;
    trace->now = passage;
    trace->current = NULL;
    // What the passage points to must outlast the turn of a loop that it may be in.
    machine->memo_count++;
}

void trace_return(Machine *machine, const Value *value) {
    Trace *trace = machine->trace;
    Passage *passage = trace->now;
    if (passage->place != machine->open) return;
    trace->now = passage->caller;
    trace->current = passage->calling_node;
    if (!value) return;
    passage->whole.value = *value;
    if (!passage->has_finished) {
        trace->last_finished->next_finished = passage;
        trace->last_finished = passage;
        passage->has_finished = true;
    }
    if (!trace->entries[passage->entry].is_choice) return;
    trace->takings = arena_make_room(&machine->run.scratch, trace->takings, trace->taking_count, sizeof(Taking));
    trace->takings[trace->taking_count++] = (Taking){passage->entry, *value};
}

void trace_enter(Trace *trace, const Node *node) {
    trace->now->visits[node->id].was_entered = true;
    trace->current = node;
}

void trace_leave(Trace *trace, const Node *node, Value value) {
    trace->now->visits[node->id].value = value;
    trace->current = node->parent;
}

void trace_begin_turn(Trace *trace, const Node *element) {
    // What was not entered has nothing to forget.
    for (Walk walk = walk_from(element->next); !walk.is_leaving || walk.node != element->next; walk_on(&walk)) {
        if (walk.is_leaving) continue;
        Visit *visit = &trace->now->visits[walk.node->id];
        walk.is_leaving = !visit->was_entered && walk.node != element->next;
        *visit = (Visit){.was_entered = false};
    }
    trace->now->visits[element->id] = (Visit){.was_entered = false};
    trace_enter(trace, element);
}

void trace_fault(Trace *trace, Run *run) {
    Visit *visit = trace->current ? &trace->now->visits[trace->current->id] : &trace->now->whole;
    visit->fault = trace->last_fault = arena_copy(&run->scratch, &run->fault, sizeof run->fault);
}
