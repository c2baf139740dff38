#include "base/spelling.h"

enum { LONGEST_NAME = 48, MOST_EDITS = 3 };

// Insertions, deletions, replacements and swaps of neighbours, ignoring case.
static size_t count_edits(Text a, Text b) {
    size_t rows[3][LONGEST_NAME + 1] = {{0}};
    for (size_t j = 0; j <= b.length; j++) rows[0][j] = j;
    for (size_t i = 1; i <= a.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        char here = ascii_lower(a.bytes[i - 1]);
        row[0] = i;
        for (size_t j = 1; j <= b.length; j++) {
            char there = ascii_lower(b.bytes[j - 1]);
            row[j] = size_least(size_least(row[j - 1], above[j]) + 1, above[j - 1] + (here != there));
            if (i > 1 && j > 1 && here == ascii_lower(b.bytes[j - 2]) && there == ascii_lower(a.bytes[i - 2])) {
                row[j] = size_least(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return rows[a.length % 3][b.length];
}

Speller speller_for(Text wanted) {
    return (Speller){.wanted = wanted, .best_distance = size_least(wanted.length / 3, MOST_EDITS)};
}

bool speller_offer(Speller *speller, Text candidate) {
    Text wanted = speller->wanted;
    size_t longer = wanted.length > candidate.length ? wanted.length : candidate.length;
    bool may_be_near =
        longer <= LONGEST_NAME && longer - size_least(wanted.length, candidate.length) <= speller->best_distance;
    if (may_be_near && !text_equal(wanted, candidate)) {
        size_t distance = count_edits(wanted, candidate);
        if (distance <= speller->best_distance) {
            Phrase quoted = phrase_quoted(candidate, '\'');
            // Ties go to the alphabet, because a Lua table lists its keys in no fixed order.
            if (distance < speller->best_distance || !speller->best.text[0] ||
                strcmp(quoted.text, speller->best.text) < 0) {
                speller->best = quoted;
                speller->best_distance = distance;
            }
        }
    }
    return ++speller->offers < MOST_SPELLING_CANDIDATES;
}

Phrase speller_hint(const Speller *speller) {
    return speller->best.text[0] ? phrase_format("; did you mean %s?", speller->best.text) : speller->best;
}
