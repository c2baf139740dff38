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

static bool is_in_key(char byte) { return is_ascii_letter(byte) || is_digit(byte) || byte == '_' || byte == '-'; }

Phrase hint_or_hyphens(Phrase hint, Text source, Span word) {
    enum { LONGEST_KEY = 48 };
    if (hint.text[0] || !is_in_key(text_at(source, word.start))) return hint;
    size_t start = word.start;
    size_t end = word.end;
    while (start > 0 && end - start < LONGEST_KEY && is_in_key(source.bytes[start - 1])) start--;
    while (end - start < LONGEST_KEY && is_in_key(text_at(source, end))) end++;
    if (start == 0 || source.bytes[start - 1] != '.' || end - start >= LONGEST_KEY) return hint;
    Text key = text_between(source, start, end);
    const char *hyphen = memchr(key.bytes, '-', key.length - 1);
    if (!hyphen || !is_ascii_letter(hyphen[1])) return hint;
    return phrase_format("; a hyphen subtracts, so write such a key as [\"%.*s\"]", TEXT_ARGUMENTS(key));
}
