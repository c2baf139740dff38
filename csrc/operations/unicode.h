// Letter case and normal forms.
#ifndef EXPR_OPERATIONS_UNICODE_H
#define EXPR_OPERATIONS_UNICODE_H

#include "value/operator.h"

// ---- Unicode's upper and lower case, the same for every language

// "Straße" gives "STRASSE", and "ΟΔΟΣ" gives "οδος". A stray byte stays as it is.
bool string_to_upper(Run *run, Text text, Value *string);
bool string_to_lower(Run *run, Text text, Value *string);

// Unicode's simple mapping, in place: one character for one, so that "ß" has no capital.
bool string_upper_simply(Run *run, Value *string);
bool string_lower_simply(Run *run, Value *string);

// ---- Normal form
//
// Unicode's normal forms, which make one text of the ways to encode an accent. All take linear time, however many marks
// stand on one letter, and pass a stray byte through as it is.

// Makes `string` the composed form (NFC) of `text`; and the same with its case folded. "Mu\u0308ller" gives "Müller"
// and "müller".
bool string_compose(Run *run, Text text, Value *string);
bool string_fold(Run *run, Text text, Value *string);

// On two strings: they are EQUAL if string_fold would make them so. This is Unicode's canonical caseless match.
bool string_compare_folded(Call *call);

// No string that it finds equal to one of this length is longer than this.
uint64_t folded_longest_match(size_t length);

// The same comparison, as far as ASCII settles it: EQUAL, UNEQUAL, or 0 if it depends on other characters.
static inline unsigned compare_folded_ascii(Text a, Text b) {
    for (size_t i = 0; i < a.length && i < b.length; i++) {
        if (!is_ascii((char)(a.bytes[i] | b.bytes[i]))) return 0;
        if (ascii_lower(a.bytes[i]) != ascii_lower(b.bytes[i])) return UNEQUAL;
    }
    return a.length == b.length ? EQUAL : UNEQUAL;
}

// Texts that compare as equal hash alike.
uint64_t text_hash_folded(Text text, uint64_t seed);

#endif
