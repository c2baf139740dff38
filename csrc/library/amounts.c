// Amounts as people write them, and rounding. All go through decimal digits, so no float's error decides a half.
#include "data/input.h"
#include "library/arguments.h"
#include "notation/amount.h"
#include "operations/numbers.h"
#include "operations/strings.h"

// Rounding further from the point than this changes no number, or leaves none.
enum { FARTHEST_PLACE = 10000 };

static const Value zero = {.kind = KIND_INTEGER};

static bool read_mark(Call *call, size_t position, char *mark) {
    if (position >= call->count) return true;
    Text text = text_argument(call, position);
    *mark = text_at(text, 0);
    return (text.length == 1 && (*mark == '.' || *mark == ',')) ||
           run_fail(call->run, ERROR_VALUE, "the decimal mark must be \".\" or \",\", not %s",
                    run_show_text(call->run, text).text);
}

// Reads the first argument, with the decimal mark that may stand at `mark_position`.
static bool read_amount(Call *call, size_t mark_position, AmountForm *form, Digits *digits) {
    const Value *amount = &call->operands[0];
    char mark = '\0';
    size_t length = amount->kind == KIND_STRING ? amount->text.length : 0;
    if (!read_mark(call, mark_position, &mark) || !run_charge(call->run, DIGITS_COST + length / 2)) return false;
    *form = amount->kind == KIND_STRING ? amount_read(amount->text, mark, digits) : AMOUNT_CLEAR;
    if (amount->kind != KIND_STRING) *digits = number_digits(amount);
    return true;
}

static COLD bool refuse_amount(Call *call, size_t mark_position, AmountForm form) {
    Run *run = call->run;
    Text text = text_argument(call, 0);
    Phrase shown = run_show_text(run, text);
    if (form == AMOUNT_AMBIGUOUS) {
        return run_fail(run, ERROR_VALUE, "%s is ambiguous; give the decimal mark, \".\" or \",\", as a last argument",
                        shown.text);
    }
    bool has_mark = mark_position < call->count;
    // Advice would tell something of a secret's text.
    Text word = run->conceals
                    ? text_of("")
                    : amount_stray_word(text, (char)(has_mark ? text_argument(call, mark_position).bytes[0] : 0));
    if (!run->conceals && (form == AMOUNT_SCALED || is_magnitude_word(word))) {
        return run_fail(run, ERROR_VALUE,
                        "%s is not an amount: a word for thousands or millions is not read; test it with is_number",
                        shown.text);
    }
    if (word.length == 0) {
        return run_fail(run, ERROR_VALUE, "%s is not an amount%s; test it with is_number", shown.text,
                        has_mark ? " with that decimal mark" : "");
    }
    Phrase stray = run_show_text(run, word);
    if (is_booking_word(word)) {
        return run_fail(run, ERROR_VALUE,
                        "%s is not an amount: %s marks a %s, which is a sign; if that is negative for you, write "
                        "replace(text, %s, \"-\"), and take out the other mark",
                        shown.text, stray.text, ascii_upper(word.bytes[0]) == 'C' ? "credit" : "debit", stray.text);
    }
    if (word.length == CURRENCY_CODE_LENGTH && text_is_ascii(word) && !memchr(word.bytes, '.', word.length)) {
        return run_fail(run, ERROR_VALUE,
                        "%s is not an amount; if %s is a currency code, put it in capitals with upper(text); or test "
                        "with is_number",
                        shown.text, stray.text);
    }
    return run_fail(run, ERROR_VALUE,
                    "%s is not an amount; if %s is a currency, take it out with replace(text, %s, \"\"); or test with "
                    "is_number",
                    shown.text, stray.text, stray.text);
}

static bool require_amount(Call *call, size_t mark_position, Digits *digits) {
    AmountForm form = AMOUNT_CLEAR;
    if (!read_amount(call, mark_position, &form, digits)) return false;
    if (form != AMOUNT_CLEAR) refuse_amount(call, mark_position, form);
    return form == AMOUNT_CLEAR;
}

static bool answer_digits(Call *call, const Digits *digits) {
    return answer_number(call, raw_number(call->run->options->semantics, digits));
}

static bool number(Call *call) {
    Run *run = call->run;
    Digits digits;
    if (!require_amount(call, 1, &digits)) return false;
    if (call->operands[0].kind != KIND_STRING) return give_first(call);
    if (digits_places(&digits) == 0 || (run->options->semantics->kinds & KINDS_FRACTIONAL))
        return answer_digits(call, &digits);
    return run_fail(run, ERROR_VALUE,
                    "%s has a fraction, and this dialect has none; count hundredths with units(text, 2)",
                    run_show_text(run, text_argument(call, 0)).text);
}

static bool is_number(Call *call) {
    AmountForm form = AMOUNT_CLEAR;
    Digits digits;
    return read_amount(call, 1, &form, &digits) && answer(call, value_boolean(form == AMOUNT_CLEAR));
}

static bool read_places(Call *call, int64_t *places) { return whole_argument(call, 1, "the number of places", places); }

static int nearer(int64_t places) {
    return places < -FARTHEST_PLACE ? -FARTHEST_PLACE : places > FARTHEST_PLACE ? FARTHEST_PLACE : (int)places;
}

static bool read_rounded(Call *call, Digits *digits, int *places) {
    int64_t whole = 0;
    if (!require_amount(call, 2, digits) || !read_places(call, &whole)) return false;
    *places = nearer(whole);
    digits_round(digits, *places, HALVES_AWAY_FROM_ZERO);
    return true;
}

static bool round_to_places(Call *call) {
    Digits digits;
    int places = 0;
    return read_rounded(call, &digits, &places) && answer_digits(call, &digits);
}

static bool units(Call *call) {
    Digits digits;
    int places = 0;
    if (!read_rounded(call, &digits, &places)) return false;
    if (digits.count > 0) digits.point += places;
    bool has_only_integers = !call->run->options->semantics->has_one_number_type;
    if (has_only_integers && !digits_to_integer(&digits, &(int64_t){0}))
        return run_fail(call->run, ERROR_VALUE, "the result does not fit in an integer");
    return answer_digits(call, &digits);
}

// After the amount, a string is the mark and a number is the places.
static bool vet_mark_or_places(Call *call, size_t position) {
    if (position == 0) return true;
    return call->operands[position].kind == KIND_STRING ? read_mark(call, position, &(char){0})
                                                        : read_places(call, &(int64_t){0});
}

static bool absolute(Call *call) {
    if (number_order(&call->operands[0], &zero) >= 0) return give_first(call);
    Digits digits = number_digits(&call->operands[0]);
    digits.negative = false;
    return run_charge(call->run, DIGITS_COST) && answer_digits(call, &digits);
}

// ---- Writing

static bool read_style(Call *call, AmountStyle *style) {
    Text sample = call->count > 2 ? text_argument(call, 2) : text_of("0.0");
    return run_charge_decoding(call->run, sample.length) &&
           (amount_style_read(sample, style) ||
            run_fail(call->run, ERROR_VALUE,
                     "the sample %s shows no way to write a number; write one such as \"1.234,5\"",
                     run_show_text(call->run, sample).text));
}

// For format_units, the operator's `variant` is true.
static bool format_number(Call *call) {
    Run *run = call->run;
    AmountStyle style;
    int64_t places = 0;
    if (!read_places(call, &places) || !read_style(call, &style) || !run_charge(run, DIGITS_COST)) return false;
    if (places != nearer(places))
        return run_fail(run, ERROR_VALUE, "the number of places must be from -%d to %d", FARTHEST_PLACE,
                        FARTHEST_PLACE);
    if (places > 0 && !style.mark) {
        return run_fail(run, ERROR_VALUE, "the sample %s shows no decimal mark; write one such as \"1.234,5\"",
                        run_show_text(run, text_argument(call, 2)).text);
    }
    Digits digits = number_digits(&call->operands[0]);
    if (call->op->variant && digits_places(&digits) > 0)
        return run_fail(run, ERROR_VALUE, "the units must be a whole number; for an amount, write format_number");
    if (call->op->variant && digits.count > 0) digits.point -= (int)places;
    digits_round(&digits, (int)places, HALVES_AWAY_FROM_ZERO);
    uint64_t length = amount_write(&digits, (int)places, &style, NULL);
    char *bytes = run_charge(run, length / 2) ? run_allocate(run, length, 1) : NULL;
    return bytes && answer_text(call, (Text){bytes, (size_t)amount_write(&digits, (int)places, &style, bytes)});
}

static bool vet_places_or_style(Call *call, size_t position) {
    return position == 0 || (position == 1 ? read_places(call, &(int64_t){0}) : read_style(call, &(AmountStyle){0}));
}

// clang-format off
#define FORMATTING(of_units) {ROWS(TAKING(KIND_STRING, format_number, KINDS_NUMBER, KINDS_NUMBER, KIND_STRING)), \
                              .variant = (of_units), .vet = vet_places_or_style}
#define AMOUNT (KIND_STRING | KINDS_NUMBER)
#define ON_AN_AMOUNT(...) {ROWS(TAKING(__VA_ARGS__)), .vet = vet_mark_or_places}

const Builtin library_amounts[] = {
    {"number", 1, 2, ON_AN_AMOUNT(KINDS_NUMBER, number, AMOUNT, KIND_STRING),
     "number(s[, mark])", "The amount that `s` holds; exact in Neon", "number(\"EUR 1.250,00\", \",\") => 1250"},
    {"units", 2, 3, ON_AN_AMOUNT(KINDS_WHOLE, units, AMOUNT, KINDS_NUMBER, KIND_STRING),
     "units(s, places[, mark])", "The amount as a whole number of small units, such as cents",
     "units(\"(12.5)\", 2, \".\") => -1250"},
    {"is_number", 1, 2, ON_AN_AMOUNT(KIND_BOOLEAN, is_number, AMOUNT, KIND_STRING),
     "is_number(s[, mark])", "Whether `s` holds an amount", "is_number(\"12S0\", \".\") => FALSE"},
    {"format_number", 2, 3, FORMATTING(false),
     "format_number(x, places[, sample])", "Text with that many places, and with the marks that the sample shows",
     "format_number(1250, 2, \"1.234,5\") => \"1.250,00\""},
    {"format_units", 2, 3, FORMATTING(true),
     "format_units(n, places[, sample])", "The same, for a number of small units",
     "format_units(125050, 2, \"1,234.5\") => \"1,250.50\""},
    {"round", 2, 2, ON_AN_AMOUNT(KINDS_NUMBER, round_to_places, KINDS_NUMBER),
     "round(x, places)", "`x` rounded, with halves away from zero", "round(1250, -2) => 1300"},
    {"abs", 1, 1, PLAIN(KINDS_NUMBER, absolute, KINDS_NUMBER),
     "abs(x)", "`x` without its sign", "abs(-3) => 3"},
    END_OF_BUILTINS,
};
// clang-format on
