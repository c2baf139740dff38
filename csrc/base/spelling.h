// Finds the known name that a misspelt one is nearest to.
#ifndef EXPR_BASE_SPELLING_H
#define EXPR_BASE_SPELLING_H

#include "base/error.h"

// No more names than this are weighed, so that a hint never costs much.
enum { MOST_SPELLING_CANDIDATES = 2000 };

typedef struct Speller {
    Text wanted;
    Phrase best;
    size_t best_distance;
    size_t offers;
} Speller;

Speller speller_for(Text wanted);

// Weighs one known name; the speller keeps a copy if it is the best. False once it wants no more.
bool speller_offer(Speller *speller, Text candidate);

// "; did you mean 'name'?", or nothing if no name was near enough.
Phrase speller_hint(const Speller *speller);

// For a `word` of the source that names nothing: `hint` if it is not empty. Otherwise, if the word is a piece of a key
// with hyphens, as "x" and "api" are in header.x-api-key, how to write that key.
Phrase hint_or_hyphens(Phrase hint, Text source, Span word);

#endif
