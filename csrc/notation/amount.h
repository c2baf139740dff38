// Amounts as people write them: "1.250,50 €", "(12.5)", "EUR 1'250", "3-".
#ifndef EXPR_NOTATION_AMOUNT_H
#define EXPR_NOTATION_AMOUNT_H

#include "base/number_text.h"

typedef enum AmountForm {
    AMOUNT_CLEAR,
    AMOUNT_AMBIGUOUS, // "1,250": its one separator may be a decimal mark, or may split groups
    AMOUNT_MALFORMED,
} AmountForm;

// `mark` is the decimal mark, or '\0' to let the text tell. `digits` is set for a clear amount.
AmountForm amount_read(Text text, char mark, Digits *digits);

// Whether a person would take the text for a number, rather than for a code such as "INV 100" or an IP address.
bool text_looks_like_amount(Text text);

#endif
