// Amounts as people write them: "1.250,50 €", "(12.5)", "EUR 1'250", "3-", "12,-", "1.5E+1".
#ifndef EXPR_NOTATION_AMOUNT_H
#define EXPR_NOTATION_AMOUNT_H

#include "base/number_text.h"

enum { CURRENCY_CODE_LENGTH = 3 };

typedef enum AmountForm {
    AMOUNT_CLEAR,
    AMOUNT_AMBIGUOUS, // "1,250": its one separator may be a decimal mark, or may split groups
    AMOUNT_SCALED,    // "10 MIO", "5 M€": what looks like a currency is a word for thousands or millions
    AMOUNT_MALFORMED,
} AmountForm;

// `mark` is the decimal mark, or '\0' to let the text tell. `digits` is set for a clear amount.
AmountForm amount_read(Text text, char mark, Digits *digits);

// The word at one end that alone keeps a text from being an amount: "kr" for "1 250,00 kr". Empty if there is none.
Text amount_stray_word(Text text, char mark);

// Whether a word, in any case, stands for thousands, millions or more.
bool is_magnitude_word(Text word);

// Whether it is CR or DR, for credit or debit. Which of them is negative depends on whose books they are.
bool is_booking_word(Text word);

// Whether a person would take the text for a number, rather than for a code such as "INV 100" or an IP address.
bool text_looks_like_amount(Text text);

// How to write an amount.
typedef struct AmountStyle {
    Text separator; // between groups; empty for none
    char mark;      // '\0' if the sample has no fraction
    bool has_pairs;
} AmountStyle;

// Learns the style of a sample such as "1.234,5" or "12,34,567.8". False if that is not digits, groups and a fraction.
bool amount_style_read(Text sample, AmountStyle *style);

// Writes digits that have been rounded to `places`, and returns the length. With NULL for `into`, it only measures.
uint64_t amount_write(const Digits *digits, int places, const AmountStyle *style, char *into);

#endif
