// Calls into the host's Lua code. Any of them may yield; see call_yieldably in binding/running/pinning.h.
#ifndef EXPR_BINDING_RUNNING_CALLBACKS_H
#define EXPR_BINDING_RUNNING_CALLBACKS_H

#include "binding/running/evaluation.h"

typedef enum Reply {
    REPLY_VALUE,   // the answer is on top of the stack
    REPLY_RAISED,  // what the callback raised is
    REPLY_STOPPED, // the run has paused or failed
} Reply;

// Each of these takes the values in brackets from the top of the stack, and leaves its reply in their place.

// [owner, key]: owner[key], through any __index. An operation starts again after each yield, which
// cannot go on for ever: once that has cost as much as a whole evaluation may, a long one makes calls that cannot
// yield.
Reply ask_index(Evaluation *evaluation, bool is_in_an_operation);

// [owner, its __len]
Reply ask_length(Evaluation *evaluation);

// [a resolver function, the tag's member]
Reply ask_resolver(Evaluation *evaluation, const Input *tag);

// []: a host function's result.
Reply ask_function(Evaluation *evaluation, const HostFunction *function, const Value *arguments, size_t count);

// Takes a REPLY_RAISED as the run's fault. `subject` names the callback. With `conceals`, what it said is not repeated.
COLD bool fail_raised(Evaluation *evaluation, const char *subject, bool conceals);

#endif
