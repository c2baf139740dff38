// Booleans, and the comparisons of dialects that convert nothing.
#ifndef EXPR_OPERATIONS_LOGIC_H
#define EXPR_OPERATIONS_LOGIC_H

#include "value/operator.h"

// ---- Booleans

bool boolean_not(Call *call);
bool boolean_and(Call *call);
bool boolean_or(Call *call);
bool boolean_xor(Call *call);
bool boolean_nand(Call *call);
bool boolean_nor(Call *call);

// False comes before true.
bool boolean_compare(Call *call);

// Whether a text, spaces around it aside, is ON, YES, TRUE, OFF, NO or FALSE in any case; and which.
bool text_spells_boolean(Text text, bool *boolean);

// The same, or 1 or 0.
bool text_spells_truth(Text text, bool *truth);

// ---- Tables for a dialect that converts nothing: only a Boolean is true or false, and only like kinds compare

extern const Operator strict_not;
extern const Operator strict_truth;     // tests an operand of AND, OR or a choice
extern const Operator strict_condition; // reads a whole expression as a condition

extern const Row strict_order[];    // integers, and strings by their bytes
extern const Row strict_equality[]; // those, and Booleans

// clang-format off
#define ON_INTEGERS(operation) {{KIND_INTEGER}, KIND_INTEGER, .run = (operation)}
// clang-format on

#endif
