// AutoStore's arithmetic, in which a blank tag drops out of the source.
//
// The source stays valid only if a + or a - follows the tag, and that operator then becomes the sign of what follows
// it: 2 * ~A::e~ + 3 means 2 * +3. The program is compiled once for both cases. A blank tag is a KIND_ABSENT, which
// collects the operators to its left that still wait for an operand, and hands them the first factor to its right.
#ifndef EXPR_DIALECTS_AUTOSTORE_ARITHMETIC_H
#define EXPR_DIALECTS_AUTOSTORE_ARITHMETIC_H

#include "syntax/parser.h"

extern const Operator autostore_add, autostore_subtract, autostore_multiply, autostore_divide, autostore_plus,
    autostore_negate;

// The `finish` hook: finds the tags that can be blank.
void find_droppable_tags(Parser *parser, Node *node);

#endif
