// Finds one text in another in linear time and constant space. memmem promises neither, and some systems lack it.
//
// The method is Crochemore and Perrin's two-way search. The needle is cut in two at a place chosen so that a mismatch
// in the right part lets it move on by all that matched, and a mismatch in the left part by a whole period.
#include "base/attributes.h"
#include "base/text.h"

// A text, read from either end.
typedef struct Strand {
    const unsigned char *first;
    ptrdiff_t step;
    size_t length;
} Strand;

static Strand forward(Text text) { return (Strand){(const unsigned char *)text.bytes, 1, text.length}; }

// For a text that is not empty.
static Strand backward(Text text) {
    return (Strand){(const unsigned char *)text.bytes + text.length - 1, -1, text.length};
}

static inline int byte_at(Strand strand, size_t place) { return strand.first[(ptrdiff_t)place * strand.step]; }

typedef struct Cut {
    size_t place;  // where the right part starts
    size_t period; // of the right part
} Cut;

// Cuts before the suffix that sorts last, or with a `sense` of -1 would in the reversed alphabet.
// For "banana" that is "nana": place 2, period 2.
static Cut greatest_suffix(Strand needle, int sense) {
    Cut best = {0, 1};
    for (size_t rival = 1, alike = 0; rival + alike < needle.length;) {
        int order = sense * (byte_at(needle, rival + alike) - byte_at(needle, best.place + alike));
        if (order == 0 && ++alike < best.period) continue;
        if (order > 0) {
            best = (Cut){rival++, 1};
        } else if (order < 0) {
            rival += alike + 1;
            best.period = rival - best.place;
        } else {
            rival += best.period;
        }
        alike = 0;
    }
    return best;
}

// Whether the left part keeps to the period of the right.
static bool is_periodic(Strand needle, Cut cut) {
    for (size_t i = 0; i < cut.place; i++) {
        if (byte_at(needle, i) != byte_at(needle, i + cut.period)) return false;
    }
    return true;
}

// The first match at or after `start`, for a needle that is neither empty nor longer than the text.
OUT_OF_LINE static size_t search_two_ways(Strand text, Strand needle, size_t start) {
    Cut cut = greatest_suffix(needle, 1);
    Cut other = greatest_suffix(needle, -1);
    if (other.place > cut.place) cut = other;

    // After the right part has matched: how far the needle moves, and how much of it is then known to match.
    size_t right_length = needle.length - cut.place;
    bool overlaps = is_periodic(needle, cut);
    size_t move = overlaps ? cut.period : 1 + (cut.place > right_length ? cut.place : right_length);
    size_t kept = overlaps ? needle.length - cut.period : 0;

    for (size_t known = 0; start <= text.length - needle.length;) {
        size_t right = known > cut.place ? known : cut.place;
        while (right < needle.length && byte_at(needle, right) == byte_at(text, start + right)) right++;
        if (right < needle.length) {
            start += right - cut.place + 1;
            known = 0;
            continue;
        }
        size_t left = cut.place;
        while (left > known && byte_at(needle, left - 1) == byte_at(text, start + left - 1)) left--;
        if (left <= known) return start;
        start += move;
        known = kept;
    }
    return NOT_FOUND;
}

// Most searches are over before the needle could be studied. So this just tries each place that has the first byte,
// for as long as the failed tries have cost no more than the text that has been passed.
size_t text_find(Text text, Text needle, size_t start) {
    enum { COST_OF_A_TRY = 4, FREE_COST = 64 };
    if (start > text.length || needle.length > text.length - start) return NOT_FOUND;
    if (needle.length == 0) return start;
    size_t last = needle.length - 1;
    const char *end = text.bytes + text.length - last;
    size_t paid_until = start;
    for (const char *at = text.bytes + start; (at = memchr(at, needle.bytes[0], (size_t)(end - at))); at++) {
        size_t offset = (size_t)(at - text.bytes);
        if (at[last] == needle.bytes[last]) {
            if (last <= 1 || memcmp(at, needle.bytes, last) == 0) return offset;
            paid_until += last;
        }
        paid_until += COST_OF_A_TRY;
        if (paid_until > offset + FREE_COST) return search_two_ways(forward(text), forward(needle), offset + 1);
    }
    return NOT_FOUND;
}

size_t text_find_last(Text text, Text needle) {
    if (needle.length > text.length) return NOT_FOUND;
    if (needle.length == 0) return text.length;
    size_t from_end = search_two_ways(backward(text), backward(needle), 0);
    return from_end == NOT_FOUND ? NOT_FOUND : text.length - needle.length - from_end;
}
