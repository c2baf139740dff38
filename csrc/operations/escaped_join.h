// Joins the pieces of a template that has the option `escape`.
#ifndef EXPR_OPERATIONS_ESCAPED_JOIN_H
#define EXPR_OPERATIONS_ESCAPED_JOIN_H

#include "operations/escaping.h"

// How one piece goes into the result, and where it stands in the template.
typedef struct Piece {
    Escape escape; // ESCAPE_NONE for fixed text, and for a trusted tag
    Span span;
} Piece;

// Takes a string for each piece, and then one whose bytes are the Pieces.
extern const Operator join_escaped;

#endif
