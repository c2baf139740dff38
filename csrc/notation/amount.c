#include "notation/amount.h"

#include <utf8proc.h>

#include "base/attributes.h"

enum { ADDRESS_PARTS = 4, NO_SIGN = 0, EM_DASH = 0x2014 };

// What stands around an amount's digits. There may be one of each.
typedef struct Wrapping {
    int sign;
    bool has_currency;
    bool has_code;
    bool is_scaled;
    bool is_reference; // "INV-2031": a hyphen joins the digits to letters that are no currency
    char dash_mark;    // the comma of "12,-", whose dash stands for no cents
} Wrapping;

static bool is_capital(char byte) { return byte >= 'A' && byte <= 'Z'; }
static bool is_currency_sign(int32_t code) { return utf8proc_category(code) == UTF8PROC_CATEGORY_SC; }
static bool is_minus(int32_t code) { return code == '-' || code == 0x2212 || code == 0x2013; }

// ISO 4217's codes, with those that the euro has replaced.
static bool is_currency_code(Text code) {
    static const char codes[] =
        "AED AFN ALL AMD ANG AOA ARS ATS AUD AWG AZN BAM BBD BDT BEF BGN BHD BIF BMD BND BOB BOV BRL BSD BTN BWP "
        "BYN BYR BZD CAD CDF CHE CHF CHW CLF CLP CNY COP COU CRC CUC CUP CVE CYP CZK DEM DJF DKK DOP DZD EEK EGP "
        "ERN ESP ETB EUR FIM FJD FKP FRF GBP GEL GHS GIP GMD GNF GRD GTQ GYD HKD HNL HRK HTG HUF IDR IEP ILS INR "
        "IQD IRR ISK ITL JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LTL LUF LVL LYD MAD "
        "MDL MGA MKD MMK MNT MOP MRU MTL MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO NLG NOK NPR NZD OMR PAB PEN PGK "
        "PHP PKR PLN PTE PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SIT SKK SLE SLL SOS SRD SSP STN SVC "
        "SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD USN UYI UYU UYW UZS VED VES VND VUV WST XAF XAG "
        "XAU XBA XBB XBC XBD XCD XCG XDR XOF XPD XPF XPT XSU XTS XUA XXX YER ZAR ZMW ZWG ZWL ";
    return text_find((Text){codes, sizeof codes - 1}, code, 0) != NOT_FOUND;
}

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

bool is_booking_word(Text word) {
    Text letters = text_between(word, 0, word.length - (word.length > 0 && word.bytes[word.length - 1] == '.'));
    return text_equal_ignoring_ascii_case(letters, text_of("CR")) ||
           text_equal_ignoring_ascii_case(letters, text_of("DR"));
}

// True for "MIO" and "M€". Before the digits, the letter in "B$" names a country.
static bool is_scale(Text currency, bool is_before) {
    size_t letters = 0;
    while (is_capital(text_at(currency, letters))) letters++;
    return !(is_before && text_at(currency, letters) == '$') && is_magnitude_word(text_between(currency, 0, letters));
}

// Notes a currency, which stands before the rest of the amount or after it.
static void note_currency(Wrapping *wrapping, Text currency, Text rest, bool is_before) {
    wrapping->has_currency = true;
    wrapping->has_code = is_capital(currency.bytes[currency.length - 1]);
    wrapping->is_scaled = is_scale(currency, is_before);
    bool is_joined =
        rest.length > 0 && is_minus(is_before ? text_decode(rest, 0).code : text_last_character(rest).code);
    wrapping->is_reference = wrapping->has_code && is_joined && !is_currency_code(currency);
}

// The length of what stands for no cents at the end: ",-", ".--" or ":-". 0 if there is none.
static size_t closing_dash_length(Text text) {
    Text rest = text;
    for (int dashes = 0; dashes < 2 && rest.length > 0; dashes++) {
        Character last = text_last_character(rest);
        if (is_minus(last.code) || last.code == EM_DASH) rest.length -= last.length;
    }
    bool has_mark = rest.length < text.length && rest.length > 1 && is_among(rest.bytes[rest.length - 1], ",.:");
    return has_mark && is_digit(rest.bytes[rest.length - 2]) ? text.length - rest.length + 1 : 0;
}

// Takes one sign, currency or pair of brackets from the ends of a trimmed text. False if there is no more to take.
static bool unwrap(Text *text, Wrapping *wrapping) {
    if (text->length < 2) return false;
    Character first = text_decode(*text, 0);
    Character last = text_last_character(*text);
    size_t before = wrapping->has_currency ? 0 : currency_length(*text);
    size_t after = wrapping->has_currency || before ? 0 : closing_currency_length(*text);
    size_t dash = wrapping->dash_mark ? 0 : closing_dash_length(*text);
    bool is_bracketed = first.code == '(' && last.code == ')';
    bool may_have_sign = wrapping->sign == NO_SIGN;
    if (before || after) {
        Text currency = before ? text_between(*text, 0, before) : text_from(*text, text->length - after);
        note_currency(wrapping, currency, text_between(*text, before, text->length - after), before > 0);
    } else if (dash) {
        wrapping->dash_mark = text->bytes[text->length - dash];
        after = dash;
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

// "1.5E+1", as a spreadsheet writes a number. It has no groups, so its one separator is a decimal mark. Without that
// and without a sign, as in "12E3", it is more likely a code.
static bool read_scientific(Text text, char mark, Digits *digits) {
    size_t whole = magnitude_read(text, 0, 10).end;
    char point = text_at(text, whole);
    bool has_point = mark ? point == mark : is_among(point, ".,");
    size_t end = has_point ? magnitude_read(text, whole + 1, 10).end : whole;
    int64_t exponent = 0;
    if (whole == 0 || end == text.length || exponent_read(text, end, &exponent) != text.length) return false;
    *digits = digits_read(text_between(text, 0, end), point, exponent);
    return has_point || !is_digit(text.bytes[end + 1]);
}

static AmountForm read_unwrapped(Text text, char mark, const Wrapping *wrapping, Digits *digits) {
    if (wrapping->is_reference) return AMOUNT_MALFORMED;
    if (wrapping->dash_mark) {
        // In "1,250,-" the first comma may be a decimal mark too, but "1.250.-" is usual.
        bool is_whole = is_whole_part(text, mark) && (wrapping->dash_mark != ',' || is_whole_part(text, ','));
        *digits = digits_read(text, '\0', 0);
        return is_whole && text.length > 0 ? AMOUNT_CLEAR : AMOUNT_MALFORMED;
    }
    if (read_scientific(text, mark, digits)) return AMOUNT_CLEAR;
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
    Text inner = unwrapped(text, &wrapping);
    AmountForm form = read_unwrapped(inner, mark, &wrapping, digits);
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
    return is_stray && (!wrapping.has_currency || is_magnitude_word(word) || is_booking_word(word)) ? word
                                                                                                    : text_of("");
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
    return !is_code && !looks_like_address(inner) &&
           read_unwrapped(inner, '\0', &wrapping, &digits) != AMOUNT_MALFORMED;
}

// ---- Writing

bool amount_style_read(Text sample, AmountStyle *style) {
    size_t first = magnitude_read(sample, 0, 10).end;
    DigitGroups groups = digit_groups_read(sample, 0);
    char mark = text_at(sample, groups.end);
    *style = (AmountStyle){text_of(""), mark, groups.has_pairs};
    if (groups.separator) style->separator = text_between(sample, first, first + text_decode(sample, first).length);
    if (groups.end == sample.length) return first > 0;
    size_t end = magnitude_read(sample, groups.end + 1, 10).end;
    return first > 0 && is_among(mark, ".,") && mark != groups.separator && end == sample.length &&
           end > groups.end + 1;
}

// Whether a separator follows the digit that has `after` more of the whole part after it.
static bool ends_group(const AmountStyle *style, int64_t after) {
    return after >= 3 && (style->has_pairs ? after % 2 == 1 : after % 3 == 0);
}

static uint64_t put(char *into, uint64_t length, Text text) {
    if (into) memcpy(into + length, text.bytes, text.length);
    return length + text.length;
}

uint64_t amount_write(const Digits *digits, int places, const AmountStyle *style, char *into) {
    uint64_t length = digits->negative ? put(into, 0, text_of("-")) : 0;
    for (int place = digits->point > 0 ? -digits->point : -1; place < 0 || place < places; place++) {
        char digit = digits_at(digits, digits->point + place);
        if (place == 0) length = put(into, length, (Text){&style->mark, 1});
        length = put(into, length, (Text){&digit, 1});
        if (ends_group(style, -place - 1)) length = put(into, length, style->separator);
    }
    return length;
}
