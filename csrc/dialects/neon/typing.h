// Neon's static typing, beyond what its tables say: the `refine` hooks, and types as the source writes them.
#ifndef EXPR_DIALECTS_NEON_TYPING_H
#define EXPR_DIALECTS_NEON_TYPING_H

#include "check/checker.h"

// A written type is kept as a string constant, one initial for each level: "AN" is Array<Number>. `levels` has room for
// as many types as the code has bytes; the first is the whole.
void neon_decode_type(const Semantics *semantics, Text code, Type *levels);
Kinds neon_kinds_of_initial(char initial);

void refine_pair(Checker *checker, Node *node, Type *result);
void refine_equality(Checker *checker, Node *node, Type *result);
void refine_concatenation(Checker *checker, Node *node, Type *result);
void refine_membership(Checker *checker, Node *node, Type *result);
void refine_find(Checker *checker, Node *node, Type *result);
void refine_array(Checker *checker, Node *node, Type *result);
void refine_dictionary(Checker *checker, Node *node, Type *result);
void refine_subscript(Checker *checker, Node *node, Type *result);
void refine_field(Checker *checker, Node *node, Type *result);
void refine_declaration(Checker *checker, Node *node, Type *result);
void refine_branches(Checker *checker, Node *node, Type *result);
void refine_join(Checker *checker, Node *node, Type *result);
void refine_to_same_elements(Checker *checker, Node *node, Type *result);
void refine_to_numbers(Checker *checker, Node *node, Type *result);
void refine_to_strings(Checker *checker, Node *node, Type *result);
void refine_to_never(Checker *checker, Node *node, Type *result);

#endif
