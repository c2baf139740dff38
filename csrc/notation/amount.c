#include "notation/amount.h"

#include <utf8proc.h>

enum { CODE_LENGTH = 3, GROUP = 3, INDIAN_GROUP = 2, ADDRESS_PARTS = 4, NO_SIGN = 0 };

// What stands around an amount's digits. There may be one of each.
typedef struct Wrapping {
    int sign;
    bool has_currency;
    bool has_code;
} Wrapping;

static bool is_capital(char byte) { return byte >= 'A' && byte <= 'Z'; }
static bool is_currency_sign(int32_t code) { return utf8proc_category(code) == UTF8PROC_CATEGORY_SC; }
static bool is_minus(int32_t code) { return code == '-' || code == 0x2212 || code == 0x2013; }

// The length of the currency that opens a text: "EUR", "€" or "US$". 0 if there is none.
static size_t currency_length(Text text) {
    size_t letters = 0;
    while (letters < CODE_LENGTH && is_capital(text_at(text, letters))) letters++;
    if (letters == CODE_LENGTH) return letters;
    if (letters == text.length) return 0;
    Character sign = text_decode(text, letters);
    return is_currency_sign(sign.code) ? letters + sign.length : 0;
}

static size_t closing_currency_length(Text text) {
    for (size_t length = size_least(text.length, CODE_LENGTH + LONGEST_CHARACTER); length > 0; length--) {
        if (currency_length(text_from(text, text.length - length)) == length) return length;
    }
    return 0;
}

// Takes one sign, currency or pair of brackets from the ends of a trimmed text. False if there is no more to take.
static bool unwrap(Text *text, Wrapping *wrapping) {
    if (text->length < 2) return false;
    Character first = text_decode(*text, 0);
    Character last = text_last_character(*text);
    size_t before = wrapping->has_currency ? 0 : currency_length(*text);
    size_t after = wrapping->has_currency || before ? 0 : closing_currency_length(*text);
    bool is_bracketed = first.code == '(' && last.code == ')';
    bool may_have_sign = wrapping->sign == NO_SIGN;
    if (before || after) {
        wrapping->has_currency = true;
        wrapping->has_code = is_capital(text->bytes[before ? before - 1 : text->length - 1]);
    } else if (may_have_sign && (is_bracketed || first.code == '+' || is_minus(first.code))) {
        wrapping->sign = first.code == '+' ? 1 : -1;
        before = first.length;
        after = is_bracketed;
    } else if (may_have_sign && is_minus(last.code)) {
        wrapping->sign = -1;
        after = last.length;
    } else {
        return false;
    }
    *text = text_trim(text_between(*text, before, text->length - after));
    return true;
}

// Every space is one separator, and both apostrophes another. '\0' for a character that is none.
static char separator_of(int32_t code) {
    if (code == ',' || code == '.') return (char)code;
    if (code == '\'' || code == 0x2019) return '\'';
    return utf8proc_category(code) == UTF8PROC_CATEGORY_ZS ? ' ' : '\0';
}

// Whether the text is digits alone, or groups with one separator: 1,234,567 or, in the Indian way, 12,34,567.
static bool is_whole_part(Text text, char mark) {
    size_t first = magnitude_read(text, 0, 10).end;
    if (first == text.length) return true;
    char separator = separator_of(text_decode(text, first).code);
    if (first == 0 || text.bytes[0] == '0' || !separator || separator == mark) return false;

    for (size_t offset = first, inner = 0;;) {
        Character next = text_decode(text, offset);
        if (separator_of(next.code) != separator) return false;
        size_t start = offset + next.length;
        offset = magnitude_read(text, start, 10).end;
        size_t size = offset - start;
        if (offset == text.length) return size == GROUP && first <= (inner ? inner : GROUP);
        if (inner ? size != inner : size != GROUP && size != INDIAN_GROUP) return false;
        inner = size;
    }
}

static AmountForm read_unwrapped(Text text, char mark, Digits *digits) {
    size_t tail = text.length;
    while (tail > 0 && is_digit(text.bytes[tail - 1])) tail--;
    if (tail == text.length) return AMOUNT_MALFORMED;

    char last = (char)(tail > 0 ? text.bytes[tail - 1] : '\0');
    if (!mark && (last == ',' || last == '.') && !memchr(text.bytes, last, tail - 1)) {
        if (is_whole_part(text, '\0')) return AMOUNT_AMBIGUOUS;
        mark = last;
    }
    if (!is_whole_part(mark && last == mark ? text_between(text, 0, tail - 1) : text, mark)) return AMOUNT_MALFORMED;
    *digits = digits_read(text, mark, 0);
    return AMOUNT_CLEAR;
}

static Text unwrapped(Text text, Wrapping *wrapping) {
    *wrapping = (Wrapping){NO_SIGN, false, false};
    for (text = text_trim(text); unwrap(&text, wrapping);) continue;
    return text;
}

AmountForm amount_read(Text text, char mark, Digits *digits) {
    Wrapping wrapping;
    AmountForm form = read_unwrapped(unwrapped(text, &wrapping), mark, digits);
    if (form == AMOUNT_CLEAR) digits->negative = wrapping.sign < 0 && digits->count > 0;
    return form;
}

static bool looks_like_address(Text text) {
    size_t offset = 0;
    for (int part = 0; part < ADDRESS_PARTS; part++) {
        Magnitude octet = magnitude_read(text, offset, 10);
        if (octet.value > UINT8_MAX || text_at(text, octet.end) != (part + 1 < ADDRESS_PARTS ? '.' : '\0'))
            return false;
        offset = octet.end + 1;
    }
    return true;
}

bool text_looks_like_amount(Text text) {
    Wrapping wrapping;
    Digits digits;
    Text inner = unwrapped(text, &wrapping);
    bool is_code = wrapping.has_code && magnitude_read(inner, 0, 10).end == inner.length;
    return !is_code && !looks_like_address(inner) && read_unwrapped(inner, '\0', &digits) != AMOUNT_MALFORMED;
}
