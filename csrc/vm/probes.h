// A probe reads an input or works out a shared term ahead of the rules, for the index to look up. It does so only if
// that can be done unnoticed: with no callback. If it cannot, or there is a fault, the value stays unread.
#ifndef EXPR_VM_PROBES_H
#define EXPR_VM_PROBES_H

#include "vm/machine.h"

void probe_input(Machine *machine, uint32_t number);

// `recall` is any of the term's RECALLs; see vm/entries.h.
void probe_term(Machine *machine, const Instruction *recall);

#endif
