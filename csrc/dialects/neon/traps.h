// Warnings of Neon that is valid, but is unlikely to do what its author meant. An Object could be anything, so each
// needs evidence from a constant or a declared type.
#ifndef EXPR_DIALECTS_NEON_TRAPS_H
#define EXPR_DIALECTS_NEON_TRAPS_H

#include "check/checker.h"

// `refine` hooks, for math.round(total, 2) and for "\(total:.2)".
void refine_round(Checker *checker, Node *node, Type *result);
void refine_format(Checker *checker, Node *node, Type *result);

// For total IN [0 TO 100].
void warn_of_fraction_in_range(Checker *checker, const Node *membership);

// For ip IN "10.0.0.0/8".
void warn_of_network_as_text(Checker *checker, const Node *membership);

#endif
