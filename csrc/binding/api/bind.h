// What p:bind has fixed. A program keeps that as a Lua table, by the names of the inputs.
#ifndef EXPR_BINDING_API_BIND_H
#define EXPR_BINDING_API_BIND_H

#include "binding/running/evaluation.h"
#include "check/folding.h"

// The table at `index` as the core takes it, or NULL for nil. It borrows the table's strings.
const Bindings *read_bindings(Evaluation *evaluation, int index, Arena *arena);

#endif
