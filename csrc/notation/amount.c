#include "notation/amount.h"

#include <utf8proc.h>

#include "base/attributes.h"

enum { ADDRESS_PARTS = 4, NO_SIGN = 0 };

// What stands around an amount's digits. There may be one of each.
typedef struct Wrapping {
    int sign;
    bool has_currency;
    bool has_code;
    bool is_scaled;
} Wrapping;

static bool is_capital(char byte) { return byte >= 'A' && byte <= 'Z'; }
static bool is_currency_sign(int32_t code) { return utf8proc_category(code) == UTF8PROC_CATEGORY_SC; }
static bool is_minus(int32_t code) { return code == '-' || code == 0x2212 || code == 0x2013; }

// The length of the currency that opens a text: "EUR", "€" or "US$". 0 if there is none.
static size_t currency_length(Text text) {
    size_t letters = 0;
    while (letters < CURRENCY_CODE_LENGTH && is_capital(text_at(text, letters))) letters++;
    if (letters == CURRENCY_CODE_LENGTH) return letters;
    if (letters == text.length) return 0;
    Character sign = text_decode(text, letters);
    return is_currency_sign(sign.code) ? letters + sign.length : 0;
}

static size_t closing_currency_length(Text text) {
    for (size_t length = size_least(text.length, CURRENCY_CODE_LENGTH + LONGEST_CHARACTER); length > 0; length--) {
        if (currency_length(text_from(text, text.length - length)) == length) return length;
    }
    return 0;
}

bool is_magnitude_word(Text word) {
    // None is an ISO 4217 code. TKR and MKR count thousands and millions of crowns.
    static const char *const words[] = {"K",   "M",   "B",   "T",   "MM",  "MN",  "MD",  "BN",  "TSD",
                                        "THS", "TYS", "TKR", "MIO", "MIL", "MLN", "MKR", "MRD", "MLD",
                                        "MIA", "MDS", "BLN", "BIL", "BIO", "TRN", "TLN"};
    if (word.length > 1 && word.bytes[word.length - 1] == '.') word.length--;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (text_equal_ignoring_ascii_case(word, text_of(words[i]))) return true;
    }
    return false;
}

// True for "MIO" and "M€". Before the digits, the letter in "B$" names a country.
static bool is_scale(Text currency, bool is_before) {
    size_t letters = 0;
    while (is_capital(text_at(currency, letters))) letters++;
    return !(is_before && text_at(currency, letters) == '$') && is_magnitude_word(text_between(currency, 0, letters));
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
        wrapping->is_scaled =
            is_scale(before ? text_between(*text, 0, before) : text_from(*text, text->length - after), before > 0);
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

// Whether the text is digits alone, or groups that something other than the decimal mark splits.
static bool is_whole_part(Text text, char mark) {
    DigitGroups groups = digit_groups_read(text, 0);
    return groups.end == text.length && (!groups.separator || (groups.separator != mark && text.bytes[0] != '0'));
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
    *wrapping = (Wrapping){.sign = NO_SIGN};
    for (text = text_trim(text); unwrap(&text, wrapping);) continue;
    return text;
}

AmountForm amount_read(Text text, char mark, Digits *digits) {
    Wrapping wrapping;
    AmountForm form = read_unwrapped(unwrapped(text, &wrapping), mark, digits);
    if (form == AMOUNT_CLEAR) digits->negative = wrapping.sign < 0 && digits->count > 0;
    return wrapping.is_scaled && form != AMOUNT_MALFORMED ? AMOUNT_SCALED : form;
}

// The first word of a text, with any points in it or after it, as in "kr.".
static Text first_word(Text text) {
    size_t start = 0;
    while (start < text.length && !is_letter(text_decode(text, start).code)) start += text_decode(text, start).length;
    size_t end = start;
    while (end < text.length && (text.bytes[end] == '.' || is_letter(text_decode(text, end).code)))
        end += text_decode(text, end).length;
    return text_between(text, start, end);
}

Text amount_stray_word(Text text, char mark) {
    Wrapping wrapping;
    Digits digits;
    text = unwrapped(text, &wrapping);
    Text word = first_word(text);
    size_t start = (size_t)(word.bytes - text.bytes);
    Text rest = start == 0 ? text_from(text, word.length) : text_between(text, 0, start);
    bool is_at_end = rest.length + word.length == text.length;
    bool is_stray = is_at_end && amount_read(rest, mark, &digits) != AMOUNT_MALFORMED;
    return is_stray && (!wrapping.has_currency || is_magnitude_word(word)) ? word : text_of("");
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
