// Lines, columns and the caret drawing. They are worked out only for an error that someone will see.
#ifndef EXPR_BASE_REPORT_H
#define EXPR_BASE_REPORT_H

#include "base/error.h"

// A place in a source. Lines and columns count from 1, and columns count characters.
typedef struct Position {
    Text source;
    size_t offset;
    size_t line;
    size_t column;
    size_t line_offset;
} Position;

enum { EXCERPT_SIZE = 640 };

// Two indented lines: the source around a span, and a caret under it.
typedef struct Excerpt {
    char text[EXCERPT_SIZE];
    size_t length;
} Excerpt;

// A character as a terminal is to show it: itself, or a stand-in for one that would upset the terminal.
typedef struct Glyph {
    Text shown;
    size_t width; // in columns
    size_t end;   // of the character
} Glyph;

Glyph glyph_at(Text text, size_t offset);

Position position_at_start(Text source);

// Locating many errors in order is one pass over the source; moving back starts it again.
void position_move(Position *position, size_t offset);

// Draws the span from `position` up to the offset `end`. A long line is cut down to the part around the caret.
void excerpt_draw(Excerpt *excerpt, const Position *position, size_t end);

#endif
