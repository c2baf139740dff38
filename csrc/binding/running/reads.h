// What an evaluation has read of the host's tables. A drawing or an audit log shows that much and no more: a rule that
// asks for one header must not print the password in the header beside it.
#ifndef EXPR_BINDING_RUNNING_READS_H
#define EXPR_BINDING_RUNNING_READS_H

#include "binding/running/evaluation.h"

// Starts to keep a log, in a slot that it pushes. It is for a task's `begin`, once the machine has been started.
void reads_start(Evaluation *evaluation);

// Logs the value on top of the stack as what the table has under `key`. Call it only while `reads_left` is not 0.
void reads_note(Evaluation *evaluation, Handle table, const Value *key);

// These two never call back or fail. What is declared secret is masked, and elements come in the order of their
// reading.

// Writes any container, with `...` for what was not read: {"x-beta": "1", ...} or [2: "c", ...].
Phrase reads_show(Evaluation *evaluation, Value container, Phrase (*show_scalar)(Evaluation *evaluation, Value value));

// For a host table that is the input `name`: sets a field of the table in the slot `into` for each value that was read
// of it, by the path that a rule would write, such as order.lines[2].sku or h["x-beta"]. A table of which no element
// was read is "{...}" or "[...]". `push_scalar` pushes a value's text.
void reads_list(Evaluation *evaluation, int into, Text name, Value table,
                void (*push_scalar)(Evaluation *evaluation, Value value));

#endif
