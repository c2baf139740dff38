// Everything that the interpreter's loop does not do itself: operator tables, calls, exceptions and faults.
#ifndef EXPR_VM_SLOW_PATH_H
#define EXPR_VM_SLOW_PATH_H

#include "vm/machine.h"

// Performs the next instruction.
Outcome machine_step_slowly(Machine *machine);

// For a LOAD that has paused or failed.
COLD Outcome machine_stop_loading(Machine *machine);

#endif
