// The *gist* of a pattern: a simpler one that says whether a subject of ASCII has a match, though not where.
//
// A match may start anywhere, so whatever is optional at the start of a pattern makes no difference to whether there is
// one. Yet PCRE2 tries all of it at each place. Published lists are full of such patterns:
//
//     ^.{0,200}?(\w{0,50}(?:bot|spider))/\d    has the gist    ((?:bot|spider))/\d    for one line of up to 200 bytes
#ifndef EXPR_PATTERNS_GIST_H
#define EXPR_PATTERNS_GIST_H

#include "base/text.h"

// Whether the pattern means the same without Unicode, for a subject of ASCII.
bool pattern_is_ascii(Text source);

typedef struct Gist {
    uint32_t length;       // of its text; 0 if the pattern has none that is simpler
    uint32_t longest_line; // unless this is 0, it holds only for a subject with no more bytes, and with no line end
} Gist;

// For a pattern that PCRE2 has taken, and that is ASCII. `room` is as long as the source.
Gist pattern_gist(Text source, char *room);

// Where PCRE2 starts a match within a CRLF depends on how the pattern begins.
static inline bool gist_holds_for(Gist gist, Text subject) {
    if (gist.length == 0 || memchr(subject.bytes, '\r', subject.length)) return false;
    return gist.longest_line == 0 ||
           (subject.length <= gist.longest_line && !memchr(subject.bytes, '\n', subject.length));
}

#endif
