#include "data/input.h"

#include <float.h>
#include <math.h>

#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"

Phrase input_noun(const Input *input) {
    if (input_is_tag(input)) return phrase_format("the tag %s", phrase_quoted(input_name(input), '~').text);
    return phrase_format("the variable %s", phrase_quoted(input_name(input), '\'').text);
}

Speller tag_speller(const Input *tag) { return speller_for(tag_is_field(tag) ? tag_field(tag) : tag_member(tag)); }

static bool is_absent(const Value *raw) {
    return raw->kind == KIND_STRING ? text_trim_lines(raw->text).length == 0 : raw->kind & (KIND_MISSING | KIND_NULL);
}

bool input_admit(Run *run, const Input *input, Value *value) {
    run->conceals = input->is_secret;
    // A reading that takes what it cannot use for null must not do so with what is no value at all.
    if (input->reading->tolerates_missing && (value->kind & (KIND_FOREIGN | KIND_TABLE)))
        return admit_variable(run, input, value);
    // A list is the same however it is read, unless it is wanted as text.
    if (value->kind == KIND_PREPARED && !input->reading->always) return admit_variable(run, input, value);
    if (!input->is_tolerant || !is_absent(value)) return input->reading->admit(run, input, value);
    *value = value_null();
    return true;
}

static Fit admit_integer(const Options *options, Value *value) {
    Kinds kinds = options->semantics->kinds;
    if (!(kinds & KIND_INTEGER)) {
        double real = (double)value->integer;
        if (real >= 0x1p63 || (int64_t)real != value->integer) return UNFIT_PRECISION;
        *value = value_float(real);
    } else if (!integer_fits(value->integer, options->largest_integer)) {
        if (!(kinds & KIND_LONG)) return UNFIT_RANGE;
        value->kind = KIND_LONG;
    }
    return FITS;
}

static Fit admit_float(const Semantics *semantics, Value *value) {
    if (!isfinite(value->real)) return UNFIT_NOT_FINITE;
    if (semantics->import_float) *value = semantics->import_float(value->real);
    if (value->kind & semantics->kinds) return FITS;
    return value->real == trunc(value->real) ? UNFIT_RANGE : UNFIT_KIND;
}

Fit admit_value(const Run *run, const Type *declared, Value *value) {
    const Semantics *semantics = run->options->semantics;
    if (value->kind == KIND_PREPARED)
        return !declared || declared->dynamic || declared->kinds == KIND_PREPARED ? FITS : UNFIT_DECLARATION;
    Fit fit = value->kind & semantics->kinds ? FITS : UNFIT_KIND;
    if (value->kind == KIND_INTEGER) {
        fit = admit_integer(run->options, value);
    } else if (value->kind == KIND_FLOAT) {
        fit = admit_float(semantics, value);
    }
    if (fit != FITS || !declared) return fit;
    if (value->kind == KIND_TABLE && (declared->is_secret || !type_is_any(semantics, declared)))
        value->table.declared = declared;
    return type_admits(semantics, declared, value) ? FITS : UNFIT_DECLARATION;
}

Value raw_number(const Semantics *semantics, const Digits *digits) {
    Value number = value_integer(0);
    if (digits_to_integer(digits, &number.integer)) return number;
    if (semantics->import_digits && semantics->import_digits(*digits, &number)) return number;
    return value_float(digits_to_float(digits));
}

static bool is_coerced(const Run *run, const Type *declared, const Value *value) {
    return run->options->coerces && value->kind == KIND_STRING && declared && !(declared->kinds & KIND_STRING) &&
           (declared->kinds & (KINDS_NUMBER | KIND_BOOLEAN));
}

// For a dialect with no integers. As in Lua, plain digits are an integer, which must not be rounded; but "6.02e23" is a
// float, which may be.
static Fit coerce_to_float(Text text, const Digits *digits, Value *value) {
    *value = value_float(digits_to_float(digits));
    if (!isfinite(value->real) || !text_spells_integer(text, &(Magnitude){0}, &(bool){false})) return FITS;
    Digits kept = float_digits(value->real, MOST_DIGITS);
    bool is_exact = text_equal((Text){kept.digits, (size_t)kept.count}, (Text){digits->digits, (size_t)digits->count});
    return is_exact ? FITS : UNFIT_PRECISION;
}

// Reads a plain number that has the options' decimal mark. Beside a comma, a point might part thousands, and is
// refused.
static bool spells_digits(const Options *options, Text text, Digits *digits) {
    enum { LONGEST_WITH_COMMA = 256 };
    if (options->decimal_mark != ',') return text_spells_digits(text, digits);
    if (text.length > LONGEST_WITH_COMMA) return false;
    char swapped[LONGEST_WITH_COMMA];
    for (size_t i = 0; i < text.length; i++)
        swapped[i] = (char)(text.bytes[i] == ',' ? '.' : text.bytes[i] == '.' ? ',' : text.bytes[i]);
    return text_spells_digits((Text){swapped, text.length}, digits);
}

// Makes a string the raw value that it spells, or null if it is blank.
static Fit coerce(const Options *options, const Type *declared, Value *value) {
    const Semantics *semantics = options->semantics;
    Text text = text_trim(value->text);
    Digits digits;
    bool truth = false;
    if (text.length == 0) {
        *value = value_null();
    } else if (declared->kinds == KIND_BOOLEAN) {
        if (!text_spells_truth(text, &truth)) return UNFIT_TEXT;
        *value = value_boolean(truth);
    } else if (spells_digits(options, text, &digits)) {
        bool allows_fraction = !declared->whole && (semantics->kinds & KINDS_FRACTIONAL);
        if (digits_places(&digits) > 0 && !allows_fraction) return UNFIT_TEXT;
        if (!(semantics->kinds & KIND_INTEGER) && digits.point > DBL_DIG) return coerce_to_float(text, &digits, value);
        *value = raw_number(semantics, &digits);
    } else {
        if (!semantics->unreadable_is_null || !declared->optional || declared->whole) return UNFIT_TEXT;
        *value = value_null();
    }
    return FITS;
}

Fit admit_data(const Run *run, const Type *declared, Value *value) {
    Fit fit = is_coerced(run, declared, value) ? coerce(run->options, declared, value) : FITS;
    return fit == FITS ? admit_value(run, declared, value) : fit;
}

static Phrase raw_noun(const Semantics *semantics, const Value *value) {
    if (value->kind == KIND_FOREIGN) return phrase_format("a %s", value->foreign);
    if (value->kind == KIND_NULL) return (Phrase){"null"};
    bool is_fraction = (value->kind & KINDS_NUMBER) && semantics_export_number(semantics, value).kind == KIND_FLOAT;
    return is_fraction ? (Phrase){"a fraction"} : kinds_noun(semantics, value->kind);
}

static const char *advice_for(const Value *value) {
    if (value->kind != KIND_FOREIGN) return "";
    if (strcmp(value->foreign, "function") == 0)
        return "; to work a value out on demand, use __index, and to call a function, pass it in the option "
               "'functions'";
    return strcmp(value->foreign, "cdata") == 0 ? "; convert it with tonumber or tostring" : "";
}

bool fail_unfit(Run *run, Fit fit, const char *subject, const Type *declared, const Value *value) {
    const Semantics *semantics = run->options->semantics;
    run->conceals |= declared && declared->is_secret;
    if (fit == UNFIT_RANGE) {
        return run_fail(run, ERROR_VALUE, "%s does not fit in a %d-bit integer%s", subject,
                        integer_bits(run->options->largest_integer), advise_on_width(run->options));
    }
    if (fit == UNFIT_PRECISION) {
        return run_fail(run, ERROR_VALUE,
                        "%s is a whole number that a float cannot hold exactly; keep a long id as text", subject);
    }
    if (fit == UNFIT_NOT_FINITE) return run_fail(run, ERROR_VALUE, "%s is not a finite number", subject);
    if (fit == UNFIT_TEXT) {
        const char *wanted = declared->kinds == KIND_BOOLEAN ? "Boolean, such as true or false"
                             : declared->whole || !(declared->kinds & KINDS_FRACTIONAL) ? "whole number"
                             : run->options->decimal_mark == ',' ? "plain number: digits, and a comma for a fraction"
                                                                 : "plain number: digits, and a point for a fraction";
        return run_fail(run, ERROR_VALUE, "%s is %s, which is not a %s", subject, run_show_text(run, value->text).text,
                        wanted);
    }
    Phrase found = raw_noun(semantics, value);
    if (fit == UNFIT_DECLARATION) {
        return run_fail(run, ERROR_TYPE, "%s is %s, but is declared as %s", subject, found.text,
                        type_name(semantics, declared).text);
    }
    // A value of the declared type is never a type error, even where the dialect cannot hold it.
    bool is_as_declared =
        declared && !declared->dynamic &&
        (value->kind == KIND_NULL ? declared->optional
                                  : value->kind == KIND_FLOAT && (declared->kinds & KINDS_NUMBER) && !declared->whole);
    return run_fail(run, is_as_declared ? ERROR_VALUE : ERROR_TYPE, "%s is %s, which this dialect has no type for%s",
                    subject, found.text, advice_for(value));
}

bool input_may_be_missing(const Options *options, const Input *input) {
    return options->missing == MISSING_IS_EMPTY || input->reading->tolerates_missing ||
           (input->declared && input->declared->optional);
}

static bool offer_key(void *speller, const Value *key) {
    return speller_offer(speller, key->kind == KIND_STRING ? key->text : ((Speller *)speller)->wanted);
}

void offer_table_keys(Run *run, Handle table, Speller *speller) {
    if (table) run->host->list_keys(run, table, offer_key, speller);
}

const char *find_name_hint(const Semantics *semantics, Text name) {
    for (const NameHint *known = semantics->name_hints; known && known->name; known++) {
        if (text_equal_ignoring_ascii_case(name, text_of(known->name))) return known->hint;
    }
    return NULL;
}

bool is_word_for_null(Text name) {
    static const char *const words[] = {"null", "nil", "none", "nothing", "undefined", "nullptr"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (text_equal_ignoring_ascii_case(name, text_of(words[i]))) return true;
    }
    return false;
}

Phrase hint_for_input(const Semantics *semantics, const Input *input, Speller *speller) {
    bool differs_in_case = speller->best.text[0] && speller->best_distance == 0;
    if (input_is_tag(input) || differs_in_case) return speller_hint(speller);
    if (is_word_for_null(speller->wanted)) {
        return semantics->kinds & KIND_NULL
                   ? phrase_format("; did you mean '%s'?", semantics->null_name)
                   : (Phrase){"; this dialect has no null, but the library's present(x) tests for a value"};
    }
    for (const char *const *constant = semantics->constants; constant && *constant; constant++)
        speller_offer(speller, text_of(*constant));
    const char *hint = find_name_hint(semantics, speller->wanted);
    return hint ? phrase_format("; %s", hint) : speller_hint(speller);
}

bool fail_missing(Run *run, const Input *input, const Value *missing) {
    bool lacks_component = missing->missing.is_component;
    Speller speller = !input_is_tag(input) ? speller_for(input_name(input))
                      : lacks_component    ? speller_for(tag_component(input))
                                           : tag_speller(input);
    offer_table_keys(run, missing->missing.searched, &speller);
    if (run->options->names && !input_is_tag(input)) name_map_offer_names(run->options->names, &speller);
    Phrase hint = hint_for_input(run->options->semantics, input, &speller);
    if (lacks_component) {
        return run_fail(run, ERROR_NAME, "there is no component %s for %s%s",
                        phrase_quoted(tag_component(input), '\'').text, input_noun(input).text, hint.text);
    }
    return run_fail(run, ERROR_NAME, "%s has no value%s", input_noun(input).text, hint.text);
}

bool admit_variable(Run *run, const Input *input, Value *value) {
    const Type *declared = input->declared;
    if (is_coerced(run, declared, value) && text_trim(value->text).length == 0) *value = value_null();
    bool was_missing = value->kind == KIND_MISSING;
    if (was_missing) {
        if (!input_may_be_missing(run->options, input)) return fail_missing(run, input, value);
        *value = value_null();
    }
    if (value->kind == KIND_NULL && input_may_be_missing(run->options, input)) {
        if (run->options->semantics->kinds & KIND_NULL) return true;
        if (was_missing || (declared && declared->optional)) {
            *value = value_empty_string();
            if (!declared || (declared->kinds & KIND_STRING)) return true;
            return run_fail(run, ERROR_VALUE, "%s has no value, and this dialect has no null", input_noun(input).text);
        }
    }
    Fit fit = admit_data(run, declared, value);
    return fit == FITS || fail_unfit(run, fit, input_noun(input).text, declared, value);
}

const Reading variable_reading = {admit_variable, .unchanged = KINDS_ANY};
