// Joins the pieces of a template that has one of the built-in escapes.
#ifndef EXPR_OPERATIONS_ESCAPING_JOIN_H
#define EXPR_OPERATIONS_ESCAPING_JOIN_H

#include "value/operator.h"

// How one piece goes into the result, and where it stands in the template.
typedef struct Piece {
    Escape escape; // ESCAPE_NONE for fixed text, and for a trusted tag
    Escape nests;  // the result of a template with this escape goes in as it is; or ESCAPE_NONE
    Span span;
} Piece;

// All that the join knows of its template. One program may hold templates with different escapes.
typedef struct Pieces {
    Prepared prepared;
    Escape escape;
    uint32_t marks; // for the result: its escape, if it may go into another template as it is
    Piece items[];
} Pieces;

// The marks of such a result.
static inline uint32_t escape_marks(Escape escape) { return (uint32_t)escape * MARK_ESCAPED; }

// Takes a string for each piece, and then the Pieces.
extern const Operator join_escaped;

#endif
