#include "tables/mishaps.h"

#include "base/attributes.h"
#include "base/number_text.h"
#include "notation/date.h"

// Takes the digits off the start of `rest`, and says how many there were.
static size_t take_digits(Text *rest) {
    size_t count = magnitude_read(*rest, 0, 10).end;
    *rest = text_from(*rest, count);
    return count;
}

static bool has(Text text, const char *part) { return text_find(text, text_of(part), 0) != NOT_FOUND; }

bool is_shortened_number(Text text) {
    enum { LEAST_EXPONENT = 11 };
    Text rest = text_trim(text);
    if (take_digits(&rest) != 1 || (take_one_of(&rest, ".,") && take_digits(&rest) == 0)) return false;
    if (!take_one_of(&rest, "E") || !take_one_of(&rest, "+")) return false;
    Magnitude exponent = magnitude_read(rest, 0, 10);
    return exponent.end == rest.length && exponent.value >= LEAST_EXPONENT;
}

// #REF!, #DIV/0! and #NAME? have the same shape in any language. Those for #N/A do not, and LibreOffice has Err:502.
static bool is_formula_error(Text text) {
    static const char *const unmarked[] = {"#N/A", "#NV", "#N/D", "#N/B", "#I/T", "#Н/Д"};
    for (size_t i = 0; i < COUNT_OF(unmarked); i++) {
        if (text_equal(text, text_of(unmarked[i]))) return true;
    }
    if (text_starts_with(text, text_of("Err:")))
        return text.length > 4 && magnitude_read(text, 4, 10).end == text.length;
    if (text.length < 4 || text.bytes[0] != '#' || !is_among(text.bytes[text.length - 1], "!?")) return false;
    for (size_t i = 1; i < text.length; i++) {
        if (ascii_upper(text.bytes[i]) != text.bytes[i] || text.bytes[i] == ' ') return false;
    }
    return true;
}

static bool is_all_hashes(Text text) {
    size_t count = 0;
    while (text_at(text, count) == '#') count++;
    return count >= 3 && count == text.length;
}

// UTF-8 that was opened as Windows-1252, and saved again: "Müller" has become "MÃ¼ller".
static bool is_garbled(Text text) {
    for (size_t offset = 0; (offset = text_find(text, text_of("Ã"), offset)) != NOT_FOUND;) {
        offset += strlen("Ã");
        int32_t next = offset < text.length ? text_decode(text, offset).code : 0;
        if ((next > 0xA0 && next <= 0xBF) || next == 0x178) return true;
    }
    return has(text, "â‚¬") || has(text, "â€");
}

const char *mishap_in(Text cell) {
    Text text = text_trim(cell);
    if (is_formula_error(text))
        return "is what a spreadsheet writes for a formula that has failed; mend the formula, and save again";
    if (is_all_hashes(text))
        return "is what a spreadsheet shows in a column that is too narrow; widen it, and save again";
    if (is_shortened_number(text)) return SHORTENED_NUMBER;
    if (text_starts_with(text, text_of("=\"")) && text.bytes[text.length - 1] == '"')
        return "is a formula, and not its result; open the file in the spreadsheet, and save it again";
    if (text_is_ascii(text)) return "";
    if (has(text, "\xEF\xBF\xBD"))
        return "has lost a character, when it was opened in the wrong encoding; type it again";
    return is_garbled(text)
               ? "has probably been opened in the wrong encoding, and saved again; import the original as UTF-8"
               : "";
}

// "1-Sep", "Sep-01" or "01. Sep", which is what a spreadsheet makes of 1-9 or 1.9.
static bool is_day_and_month(Text text) {
    size_t letters = 0;
    size_t digits = 0;
    for (size_t i = 0; i < text.length; i++) {
        letters += is_ascii_letter(text.bytes[i]);
        digits += is_digit(text.bytes[i]);
    }
    return letters == 3 && digits > 0 && digits <= 2 && (has(text, "-") || has(text, ". "));
}

static bool is_range_with_dash(Text text) {
    for (size_t i = 1; i + 1 < text.length; i++) {
        Text rest = text_from(text, i);
        if (rest.bytes[0] == '-' || text_starts_with(rest, text_of("–")) || text_starts_with(rest, text_of(" to ")))
            return true;
    }
    return false;
}

static const char *advice_on_range(Text text) {
    if (has(text, "…")) return "; the spreadsheet has made one character of the dots, and a range has two, as in 1..9";
    if (text_at(text, 0) == '\'')
        return "; take out the apostrophe, which the spreadsheet has kept as part of the text";
    if (text_at(text, 0) == '=') return "; write the value alone, and >= or <= with the = last";
    if (text_starts_with(text, text_of("!=")) || text_at(text, 0) == '>')
        return "; for all but one value, write not(5)";
    return "";
}

const char *advice_on_number(Text text) {
    DateReading reading = date_read(text, &(Moment){0});
    if (*advice_on_range(text)) return advice_on_range(text);
    if (reading != DATE_MALFORMED || is_day_and_month(text))
        return "; the spreadsheet has probably made a date of it, so format the column as text and enter it again, a "
               "range as 1..9";
    if (is_range_with_dash(text)) return "; write a range with two dots, as in 1..9";
    if (text_equal(text, text_of("-"))) return "; write 0, or leave the cell blank";
    return text.length > 0 && text.bytes[text.length - 1] == '+' ? "; for a number and all above it, write >= before it"
                                                                 : "";
}

const char *advice_on_date(Text text) {
    enum { SERIAL_DIGITS = 5 };
    Text rest = text_trim(text);
    if (take_digits(&rest) == SERIAL_DIGITS && (rest.length == 0 || is_among(rest.bytes[0], ".,")))
        return "; it is probably the spreadsheet's own number for a day, so format the column as dates, and save again";
    return has(text, " - ") || has(text, "–") ? "; write a range with two dots, as in 2026-03-01..2026-03-31"
                                              : advice_on_range(text);
}
