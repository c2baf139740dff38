// Asks the env for an input.
#ifndef EXPR_BINDING_RUNNING_READING_H
#define EXPR_BINDING_RUNNING_READING_H

#include "binding/running/callbacks.h"

// Where the search for an input ended, in case it found nothing.
typedef struct Searched {
    Handle table;
    bool lacks_component;
} Searched;

// Pushes the input's Lua value, which is nil if it is missing. False if the run has paused or failed instead.
bool push_input(Evaluation *evaluation, const Input *input, Searched *searched);

#endif
