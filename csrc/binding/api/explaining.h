// How values are shown, in an explanation and in an audit.
#ifndef EXPR_BINDING_API_EXPLAINING_H
#define EXPR_BINDING_API_EXPLAINING_H

#include "binding/running/evaluation.h"

// Prints a value within a budget of its own, and with no callback. The text lasts until the scratch is next used.
bool print_value(Evaluation *evaluation, Value value, uint64_t steps, uint64_t memory, Text *printed);

// A few words for any value; of a host's table, only what was read.
Phrase show_value(Evaluation *evaluation, Value value);

#endif
