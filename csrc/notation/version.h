// Version numbers, as keys whose bytes order as Semantic Versioning orders the versions.
#ifndef EXPR_NOTATION_VERSION_H
#define EXPR_NOTATION_VERSION_H

#include "base/text.h"

// Room enough for the key of a text of this length.
static inline uint64_t version_key_room(size_t length) { return 2 * (uint64_t)length + sizeof "a0.a0.a0-"; }

// Reads "1.2.3-rc.1+b7", with any number of parts and perhaps a "v" before them. Writes its key, and returns the length
// of that: 0 if the text is no version. Missing parts are 0, and what follows a plus does not count.
size_t version_key(Text text, char *into);

#endif
