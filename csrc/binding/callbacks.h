// Calls into the host's Lua code. Each answer is recorded, and the instruction that wanted it runs again and finds it
// there; so a callback can yield, and none is asked the same question twice.
#ifndef EXPR_BINDING_CALLBACKS_H
#define EXPR_BINDING_CALLBACKS_H

#include "binding/evaluation.h"

typedef enum Reply {
    REPLY_VALUE,   // the answer is on top of the stack
    REPLY_RAISED,  // what the callback raised is
    REPLY_STOPPED, // the run has paused or failed
} Reply;

// Each of these takes values from the top of the stack, and leaves its reply in their place.

// [owner, key]: owner[key], through any __index. Only an operation that has done little is worth repeating, so with
// `may_be_long` one that has done more calls back directly, and that callback cannot yield.
Reply ask_index(Evaluation *evaluation, bool may_be_long);

// [table, its __len]
Reply ask_length(Evaluation *evaluation);

// [component's ID, name, function]
Reply ask_resolver(Evaluation *evaluation);

// []: a host function's result.
Reply ask_function(Evaluation *evaluation, const HostFunction *function, const Value *arguments, size_t count);

// After the callback that the run paused for.
void record_answer(Evaluation *evaluation, int status);

void forget_answers(Evaluation *evaluation);

// Takes a REPLY_RAISED as the run's fault. `subject` names the callback. With `conceals`, what it said is not repeated.
COLD bool fail_raised(Evaluation *evaluation, const char *subject, bool conceals);

#endif
