// Text without what a reader would not count as a difference: accents, soft hyphens and extra blanks.
#ifndef EXPR_NOTATION_PLAIN_H
#define EXPR_NOTATION_PLAIN_H

#include "base/text.h"

// An accent of Latin, Greek or Cyrillic, or a vowel point of Hebrew or Arabic. The marks of other scripts spell words.
bool is_accent(int32_t code);

// "é" gives "e". A letter such as "ø", which Unicode does not take apart, stays.
int32_t letter_without_accents(int32_t code);

// Writes a text without those things, and returns its length, which is no greater. `into` may be the text's own bytes.
// The library's `plain` is this, after string_fold.
size_t plain_write(Text text, char *into);

#endif
