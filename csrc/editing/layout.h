// The formatter's second half: words into lines.
#ifndef EXPR_EDITING_LAYOUT_H
#define EXPR_EDITING_LAYOUT_H

#include "editing/words.h"

Text layout_of(const Words *words, Arena *arena);

#endif
