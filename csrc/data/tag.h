// Runtime Replacement Tags, ~ID::Name~: how one is recognised, and the text that it stands for.
#ifndef EXPR_DATA_TAG_H
#define EXPR_DATA_TAG_H

#include "data/input.h"

// The offset just past the tag that opens at `start`, or 0 if the tilde there opens none.
size_t tag_end(Text text, size_t start);

// The first tag from `start` on. It is empty, and at the end of the text, if there is none.
Span tag_find(Text text, size_t start);

// The input for the tag that `spelling` spells, tildes included.
Input tag_input(Text spelling, const Reading *reading);

// Replaces a raw value that is missing or null with the empty string, or fails if it may not be missing.
bool tag_admit_emptiness(Run *run, const Input *tag, Value *value);

// Replaces a raw scalar with its text.
bool tag_admit_text(Run *run, const Input *tag, Value *value);

// A tag in a string or a template.
extern const Reading quoted_tag_reading;

// The same outside the quotes of a JSON template, where a Boolean and null are spelt as JSON spells them.
extern const Reading json_tag_reading;

#endif
