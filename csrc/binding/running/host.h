// The core's Host, over Lua's tables and functions, and the reading of inputs from an env.
#ifndef EXPR_BINDING_RUNNING_HOST_H
#define EXPR_BINDING_RUNNING_HOST_H

#include "binding/running/callbacks.h"

// ---- Component
//
// The resolver that rrt.component makes. It is a function like any other, but the binding knows it, and reads a plain
// value from its tables with no call.

enum { COMPONENT_VALUES = 1, COMPONENT_FIELDS, COMPONENT_RESOLVER }; // its upvalues

// core.component(values, fields, resolver): the function. `resolver` answers whatever the tables do not.
int module_component(lua_State *L);

int component_call(lua_State *L);

static inline bool is_component(lua_State *L, int index) { return lua_tocfunction(L, index) == component_call; }

// ---- Reading
//
// Asks the env for an input.

extern const Host lua_host;

// The plainest `begin`.
static inline void begin_machine(Evaluation *evaluation, const Program *program) {
    machine_start(&evaluation->machine, program, &lua_host, evaluation_scratch(evaluation));
}

// Where the search for an input ended, in case it found nothing.
typedef struct Searched {
    Handle table;
    bool lacks_component;
} Searched;

// Pushes the input's Lua value, which is nil if it is missing. False if the run has paused or failed instead.
bool push_input(Evaluation *evaluation, const Input *input, Searched *searched);

#endif
