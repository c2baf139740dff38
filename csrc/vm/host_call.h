// A call to a host function, with its arguments and its result checked against what it declares.
#ifndef EXPR_VM_HOST_CALL_H
#define EXPR_VM_HOST_CALL_H

#include "value/run.h"

bool call_host_function(Run *run, const HostFunction *function, const Value *arguments, size_t count, Value *result);

#endif
