// The static type of an input: what the option `types` declares for it, as its reading gives it.
#ifndef EXPR_CHECK_INPUTS_H
#define EXPR_CHECK_INPUTS_H

#include "check/checker.h"

// Sets the input's `declared` and `unchanged`, and its type. With `types`, an undeclared input is an error.
void check_input(Checker *checker, const Node *node, Type *type);

#endif
