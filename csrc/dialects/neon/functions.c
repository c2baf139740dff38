// Neon's methods, and the functions of its modules `string` and `math`.
#include "data/container.h"
#include "dialects/neon/neon.h"
#include "operations/decimal.h"
#include "operations/strings.h"

// ---- Operations on strings

enum { AT_START, AT_END };

static bool is_plain_space(char byte) { return byte == ' '; }
static bool trim(Call *call) { return answer_trimmed(call, is_plain_space, true, true); }

static bool find_in_set(Run *run, Text set, Character character, bool *is_member) {
    if (!run_charge(run, 1) || !run_charge_decoding(run, set.length)) return false;
    *is_member = false;
    for (size_t offset = 0; offset < set.length && !*is_member;) {
        Character member = text_decode(set, offset);
        *is_member = member.code == character.code;
        offset += member.length;
    }
    return true;
}

static bool trim_end(Run *run, Text *text, Text set, bool at_start) {
    for (bool is_member = true; is_member && text->length > 0;) {
        Character outer = at_start ? text_decode(*text, 0) : text_last_character(*text);
        if (!find_in_set(run, set, outer, &is_member)) return false;
        if (is_member)
            *text = at_start ? text_from(*text, outer.length) : (Text){text->bytes, text->length - outer.length};
    }
    return true;
}

static bool trim_characters(Call *call) {
    Text text = call->operands[0].text;
    return trim_end(call->run, &text, call->operands[1].text, true) &&
           trim_end(call->run, &text, call->operands[2].text, false) && answer_text(call, text);
}

static bool is_space_or_tab(char byte) { return byte == ' ' || byte == '\t'; }

static bool is_blank(Call *call) {
    return answer_trimmed(call, is_space_or_tab, true, false) &&
           answer(call, value_boolean(call->result.text.length == 0));
}

static bool replace_one(Call *call) {
    Run *run = call->run;
    Text text = call->operands[0].text;
    Text target = call->operands[1].text;
    size_t match = 0;
    if (!string_find(run, text, target, 0, &match)) return false;
    if (match == NOT_FOUND) return answer_text(call, text);
    call->result = value_string(text_between(text, 0, match));
    return string_append(run, &call->result, call->operands[2].text) &&
           string_append(run, &call->result, text_from(text, match + target.length));
}

static bool replace_all(Call *call) {
    return answer_replaced(call, call->operands[0].text, call->operands[0].text, call->operands[1].text,
                           call->operands[2].text);
}

static bool split(Call *call) {
    Text text = call->operands[0].text;
    Text separator = call->operands[1].text;
    if (separator.length == 0) return run_fail(call->run, ERROR_VALUE, "the separator cannot be empty");
    call->result = value_empty_array();
    for (size_t start = 0, match = 0; match != NOT_FOUND; start = match + separator.length) {
        Value *piece =
            string_find(call->run, text, separator, start, &match) ? array_extend(call->run, &call->result, 1) : NULL;
        if (!piece) return false;
        *piece = value_string(text_between(text, start, size_least(match, text.length)));
    }
    return true;
}

// A line ends at CR LF, CR or LF, and no line follows the last end: "a\r\n\nb\n" gives "a", "" and "b".
static bool split_lines(Call *call) {
    Text text = call->operands[0].text;
    if (!run_charge_decoding(call->run, text.length)) return false;
    call->result = value_empty_array();
    for (size_t start = 0, end = 0; start < text.length; start = ++end) {
        while (end < text.length && !is_line_end(text.bytes[end])) end++;
        Value *line = run_charge(call->run, 1) ? array_extend(call->run, &call->result, 1) : NULL;
        if (!line) return false;
        *line = value_string(text_between(text, start, end));
        end += text_at(text, end) == '\r' && text_at(text, end + 1) == '\n';
    }
    return true;
}

static bool join(Call *call) {
    Run *run = call->run;
    size_t length = 0;
    if (!list_length(run, &call->operands[0], &length)) return false;
    call->result = value_empty_string();
    size_t mark = elements_mark(run);
    for (size_t i = 0; i < length; i++) {
        Value item;
        if (!list_item(run, &call->operands[0], i, &item)) return false;
        if (item.kind != KIND_STRING) return run_mismatch(run, KIND_STRING, "only an array of strings can be joined");
        if ((i > 0 && !string_append(run, &call->result, call->operands[1].text)) ||
            !string_append(run, &call->result, item.text))
            return false;
        elements_release(run, mark);
    }
    return true;
}

static bool read_count(Run *run, const Value *number, const char *what, size_t *count) {
    int64_t whole = decimal_clamp(number);
    *count = size_of_count(whole);
    return (whole >= 0 && decimal_is_whole(number)) ||
           run_fail(run, ERROR_VALUE, "the %s must be a whole number, 0 or more", what);
}

static bool repeat(Call *call) {
    size_t count = 0;
    call->result = value_empty_string();
    return read_count(call->run, &call->operands[1], "count", &count) &&
           string_append_copies(call->run, &call->result, call->operands[0].text, count);
}

static bool pad(Call *call) {
    size_t width = 0;
    return read_count(call->run, &call->operands[2], "width", &width) &&
           answer_padded(call, call->operands[0].text, call->operands[1].text, width, call->op->variant == AT_START);
}

static bool to_code_point(Call *call) {
    Text text = call->operands[0].text;
    Character first = text.length > 0 ? text_decode(text, 0) : (Character){.code = STRAY_BYTE};
    if (first.length == text.length && first.code < STRAY_BYTE) return answer(call, value_integer(first.code));
    return run_fail(call->run, ERROR_VALUE, "only one character of UTF-8 has a code point, and %s is not one",
                    run_show_text(call->run, text).text);
}

static bool from_code_point(Call *call) {
    char bytes[LONGEST_CHARACTER];
    const Value *code = &call->operands[0];
    size_t length = decimal_is_whole(code) ? character_encode(decimal_clamp(code), bytes) : 0;
    if (length > 0) return string_copy(call->run, (Text){bytes, length}, &call->result);
    return run_fail(call->run, ERROR_VALUE, "a code point is a whole number from 0 to 0x10FFFF, and not a surrogate");
}

// It reads what `str` writes, and an exponent or a plus sign too.
static bool parse_number(Call *call) {
    Text text = call->operands[0].text;
    Digits digits;
    if (!run_charge(call->run, 2 + text.length / FOLDED_BYTES_PER_STEP)) return false;
    bool is_number = text_spells_digits(text, &digits);
    return (is_number && decimal_from_digits(digits, &call->result)) ||
           run_fail(call->run, ERROR_VALUE, "%s is %s", run_show_text(call->run, text).text,
                    is_number ? "too large"
                              : "not a plain number such as -12.5; for an amount, use the library's number()");
}

// ---- The tables

static const char *advise_on_find(Kinds container, Kinds sought) {
    (void)sought;
    return container == KIND_STRING || container == KIND_DICTIONARY ? "; find is for arrays, so test with IN" : NULL;
}

// clang-format off
#define ON_NUMBERS(result, operation) {.rows = ROWS({{NUMBER}, (result), .run = (operation)})}
#define ON_STRINGS(result, operation) ROWS({{KIND_STRING}, (result), .run = (operation)})
#define MATH(function) {ROWS({{NUMBER}, NUMBER, .run = decimal_function}), .variant = DECIMAL_##function}
#define METHOD(...) {__VA_ARGS__, .refuse = neon_refuse_receiver}
#define PADDING(end) {ROWS({{KIND_STRING, KIND_STRING, NUMBER}, KIND_STRING, .run = pad}), .variant = (end)}

const Builtin neon_methods[] = {
    {"toString", 0, 0, {.rows = ROWS({{ANYTHING}, KIND_STRING, .run = neon_print})},
     "x.toString()", "Any value as text", "[1, 2].toString() => \"[1, 2]\""},
    {"length", 0, 0, METHOD(ON_STRINGS(NUMBER, neon_length), "%o is for a string, not %1; a container has size()"),
     "text.length()", "The number of characters", "\"café\".length() => 4"},
    {"size", 0, 0, METHOD(ROWS({{KINDS_CONTAINER}, NUMBER,
                           .run = neon_size}), "%o is for an array or a dictionary, not %1; a string has length()"),
     "container.size()", "The number of elements or keys", "[4, 5].size() => 2"},
    {"reversed", 0, 0, METHOD(ROWS({{KINDS_LIST}, KIND_ARRAY, .run = neon_reversed}), .refine = refine_to_same_elements),
     "array.reversed()", "The elements, last first", "[4, 5].reversed() => [5, 4]"},
    {"find", 1, 1, METHOD(ROWS({{KINDS_LIST, ANYTHING}, NUMBER, .run = neon_find}), "cannot look for %2 in %1",
                           .refine = refine_search, .advise = advise_on_find),
     "array.find(x)", "The subscript of the first `x`; an error if there is none", "[4, 5].find(5) => 1"},
    {"keys", 0, 0, METHOD(ROWS({{KINDS_MAP}, KIND_ARRAY, .run = neon_keys}), .refine = refine_to_strings),
     "dictionary.keys()", "The keys, in order", "{\"b\": 1, \"a\": 2}.keys() => [\"a\", \"b\"]"},
    END_OF_BUILTINS,
};

const Builtin neon_functions[] = {
    {"str", 1, 1, ON_NUMBERS(KIND_STRING, neon_print), "str(n)", "A number as text", "str(2.50) => \"2.5\""},
    {"parseNumber", 1, 1, {.rows = ON_STRINGS(NUMBER, parse_number)},
     "parseNumber(s)", "The number that a text spells; anything else is a `value` error", "parseNumber(\"-1.5e2\") => -150"},
    END_OF_BUILTINS,
};

const Builtin neon_math_module[] = {
    {"abs", 1, 1, ON_NUMBERS(NUMBER, decimal_absolute), "math.abs(x)", "The size, without the sign", "math.abs(-2) => 2"},
    {"sign", 1, 1, ON_NUMBERS(NUMBER, decimal_sign), "math.sign(x)", "-1, 0 or 1", "math.sign(-2) => -1"},
    {"min", 2, 2, ON_NUMBERS(NUMBER, decimal_least), "math.min(a, b)", "The lesser", "math.min(2, 3) => 2"},
    {"max", 2, 2, ON_NUMBERS(NUMBER, decimal_greatest), "math.max(a, b)", "The greater", "math.max(2, 3) => 3"},
    {"floor", 1, 1, MATH(FLOOR), "math.floor(x)", "Rounds down", "math.floor(-2.5) => -3"},
    {"ceil", 1, 1, MATH(CEIL), "math.ceil(x)", "Rounds up", "math.ceil(2.1) => 3"},
    {"trunc", 1, 1, MATH(TRUNC), "math.trunc(x)", "Cuts toward zero", "math.trunc(-2.5) => -2"},
    {"nearbyint", 1, 1, MATH(NEARBYINT),
     "math.nearbyint(x)", "The nearest whole number; halves go to even", "math.nearbyint(2.5) => 2"},
    {"round", 2, 2, {ROWS({{NUMBER}, NUMBER, .run = decimal_round}), .refine = refine_round},
     "math.round(places, x)", "Rounds; halves go to even", "math.round(2, 2.345) => 2.34"},
    {"intdiv", 2, 2, ON_NUMBERS(NUMBER, decimal_divide_whole), "math.intdiv(x, y)", "`x INTDIV y`", "math.intdiv(7, 2) => 3"},
    {"ldexp", 2, 2, ON_NUMBERS(NUMBER, decimal_scale),
     "math.ldexp(x, n)", "`x` times 10 to the power `n`", "math.ldexp(1.5, 3) => 1500"},
    {"odd", 1, 1, ON_NUMBERS(KIND_BOOLEAN, decimal_odd), "math.odd(n)", "Whether a whole number is odd", "math.odd(3) => TRUE"},
    {"sqrt", 1, 1, MATH(SQRT), "math.sqrt(x)", "The square root", "math.sqrt(9) => 3"},

    {"cbrt", 1, 1, MATH(CBRT), "math.cbrt(x)", "The cube root", "math.cbrt(8) => 2"},
    {"hypot", 2, 2, MATH(HYPOT), "math.hypot(x, y)", "The distance of a point", "math.hypot(3, 4) => 5"},
    {"exp", 1, 1, MATH(EXP), "math.exp(x)", "e to the power `x`", "math.exp(0) => 1"},
    {"exp2", 1, 1, MATH(EXP2), "math.exp2(x)", "2 to the power `x`", "math.exp2(3) => 8"},
    {"expm1", 1, 1, MATH(EXPM1), "math.expm1(x)", "`exp(x) - 1`", "math.expm1(0) => 0"},
    {"log", 1, 1, MATH(LOG), "math.log(x)", "The natural logarithm", "math.log(1) => 0"},
    {"log2", 1, 1, MATH(LOG2), "math.log2(x)", "The logarithm to base 2", "math.log2(1) => 0"},
    {"log10", 1, 1, MATH(LOG10), "math.log10(x)", "The logarithm to base 10", "math.log10(100) => 2"},
    {"log1p", 1, 1, MATH(LOG1P), "math.log1p(x)", "`log(1 + x)`", "math.log1p(0) => 0"},
    {"sin", 1, 1, MATH(SIN), "math.sin(x)", "The sine, of radians", "math.sin(0) => 0"},
    {"cos", 1, 1, MATH(COS), "math.cos(x)", "The cosine", "math.cos(0) => 1"},
    {"tan", 1, 1, MATH(TAN), "math.tan(x)", "The tangent", "math.tan(0) => 0"},
    {"asin", 1, 1, MATH(ASIN), "math.asin(x)", "The inverse of `sin`", "math.asin(0) => 0"},
    {"acos", 1, 1, MATH(ACOS), "math.acos(x)", "The inverse of `cos`", "math.acos(1) => 0"},
    {"atan", 1, 1, MATH(ATAN), "math.atan(x)", "The inverse of `tan`", "math.atan(0) => 0"},
    {"atan2", 2, 2, MATH(ATAN2), "math.atan2(y, x)", "The angle of a point", "math.atan2(0, 1) => 0"},
    {"sinh", 1, 1, MATH(SINH), "math.sinh(x)", "The hyperbolic sine", "math.sinh(0) => 0"},
    {"cosh", 1, 1, MATH(COSH), "math.cosh(x)", "The hyperbolic cosine", "math.cosh(0) => 1"},
    {"tanh", 1, 1, MATH(TANH), "math.tanh(x)", "The hyperbolic tangent", "math.tanh(0) => 0"},
    {"asinh", 1, 1, MATH(ASINH), "math.asinh(x)", "The inverse of `sinh`", "math.asinh(0) => 0"},
    {"acosh", 1, 1, MATH(ACOSH), "math.acosh(x)", "The inverse of `cosh`", "math.acosh(1) => 0"},
    {"atanh", 1, 1, MATH(ATANH), "math.atanh(x)", "The inverse of `tanh`", "math.atanh(0) => 0"},
    {"erf", 1, 1, MATH(ERF), "math.erf(x)", "The error function", "math.erf(0) => 0"},
    {"erfc", 1, 1, MATH(ERFC), "math.erfc(x)", "`1 - erf(x)`", "math.erfc(0) => 1"},
    {"tgamma", 1, 1, MATH(TGAMMA), "math.tgamma(x)", "The gamma function", "math.tgamma(1) => 1"},
    {"lgamma", 1, 1, MATH(LGAMMA), "math.lgamma(x)", "The logarithm of its size", "math.lgamma(1) => 0"},
    END_OF_BUILTINS,
};

const Builtin neon_string_module[] = {
    {"upper", 1, 1, {ON_STRINGS(KIND_STRING, string_upper), .lints = LINT_SETS_CASE},
     "string.upper(s)", "Puts ASCII letters in capitals", "string.upper(\"pdf\") => \"PDF\""},
    {"lower", 1, 1, {ON_STRINGS(KIND_STRING, string_lower), .lints = LINT_SETS_CASE},
     "string.lower(s)", "Puts ASCII letters in lower case", "string.lower(\"PDF\") => \"pdf\""},
    {"trim", 1, 1, {.rows = ON_STRINGS(KIND_STRING, trim)},
     "string.trim(s)", "Drops the spaces at both ends", "string.trim(\" a \") => \"a\""},
    {"trimCharacters", 3, 3, {.rows = ON_STRINGS(KIND_STRING, trim_characters)},
     "string.trimCharacters(s, leading, trailing)", "Drops any of those characters at each end",
     "string.trimCharacters(\"007.50\", \"0\", \".0\") => \"7.5\""},
    {"isBlank", 1, 1, {.rows = ON_STRINGS(KIND_BOOLEAN, is_blank)},
     "string.isBlank(s)", "Whether it has only spaces and tabs", "string.isBlank(\" \") => TRUE"},
    {"hasPrefix", 2, 2, {ON_STRINGS(KIND_BOOLEAN, string_begins), .relation = EQUAL, AS_SEARCH(TEST_PREFIX)},
     "string.hasPrefix(s, part)", "Whether it starts so", "string.hasPrefix(\"INV-1\", \"INV\") => TRUE"},
    {"hasSuffix", 2, 2, {ON_STRINGS(KIND_BOOLEAN, string_ends), .relation = EQUAL, AS_SEARCH(TEST_SUFFIX)},
     "string.hasSuffix(s, part)", "Whether it ends so", "string.hasSuffix(\"a.pdf\", \".pdf\") => TRUE"},
    {"split", 2, 2, {ON_STRINGS(KIND_ARRAY, split), .refine = refine_to_strings},
     "string.split(s, separator)", "The parts between the separators", "string.split(\"a,b\", \",\") => [\"a\", \"b\"]"},
    {"splitLines", 1, 1, {ON_STRINGS(KIND_ARRAY, split_lines), .refine = refine_to_strings},
     "string.splitLines(s)", "The lines, without their ends", "string.splitLines(\"a\\r\\nb\\n\") => [\"a\", \"b\"]"},
    {"join", 2, 2, {ROWS({{KINDS_LIST, KIND_STRING}, KIND_STRING, .run = join}), .refine = refine_join},
     "string.join(array, separator)", "Joins strings", "string.join([\"a\", \"b\"], \"-\") => \"a-b\""},
    {"replaceAll", 3, 3, {.rows = ON_STRINGS(KIND_STRING, replace_all)},
     "string.replaceAll(s, old, new)", "Replaces each `old`", "string.replaceAll(\"a-b-c\", \"-\", \"/\") => \"a/b/c\""},
    {"replaceOne", 3, 3, {.rows = ON_STRINGS(KIND_STRING, replace_one)},
     "string.replaceOne(s, old, new)", "Replaces the first `old`", "string.replaceOne(\"a-b-c\", \"-\", \"/\") => \"a/b-c\""},
    {"repeat", 2, 2, {.rows = ROWS({{KIND_STRING, NUMBER}, KIND_STRING, .run = repeat})},
     "string.repeat(s, n)", "`n` copies", "string.repeat(\"ab\", 2) => \"abab\""},
    {"padLeft", 3, 3, PADDING(AT_START),
     "string.padLeft(s, pad, width)", "Pads it at the start", "string.padLeft(\"7\", \"0\", 3) => \"007\""},
    {"padRight", 3, 3, PADDING(AT_END),
     "string.padRight(s, pad, width)", "Pads it at the end", "string.padRight(\"a\", \".\", 3) => \"a..\""},
    {"format", 2, 2, {ON_STRINGS(KIND_STRING, neon_format), .refine = refine_format},
     "string.format(s, format)", "Applies a format to a value's text", "string.format(\"2.5\", \".2f\") => \"2.50\""},
    {"quoted", 1, 1, {.rows = ON_STRINGS(KIND_STRING, neon_quote)},
     "string.quoted(s)", "Writes it as a string in ASCII", "string.quoted(\"é\") => \"\"\\u00e9\"\""},
    {"toCodePoint", 1, 1, {.rows = ON_STRINGS(NUMBER, to_code_point)},
     "string.toCodePoint(s)", "The code of one character", "string.toCodePoint(\"A\") => 65"},
    {"fromCodePoint", 1, 1, ON_NUMBERS(KIND_STRING, from_code_point),
     "string.fromCodePoint(code)", "The character with that code", "string.fromCodePoint(65) => \"A\""},
    END_OF_BUILTINS,
};
// clang-format on

const Module neon_modules[] = {
    {"math.", neon_math_module}, {"string.", neon_string_module}, {".", neon_methods}, {NULL, NULL}};

// ---- Advice for someone who came with another language's habits

const NameHint neon_name_hints[] = {
    {"first", "in a subscript, write FIRST"},
    {"last", "in a subscript, write LAST"},
    {"pi", "did you mean 'math.Pi'?"},
    {"math", "the module has only math.Pi and calls such as math.abs(x)"},
    {"string", "the module has calls such as string.upper(s); a method follows its value: s.length(), array.find(x)"},
    {NULL, NULL},
};

static bool is_named(Text name, const char *known) { return text_equal_ignoring_ascii_case(name, text_of(known)); }

Phrase neon_spell_call(Text name) {
    // Those for which the name alone would mislead, and other languages' names.
    static const NameHint particular[] = {
        {"round", "math.round(places, x)"},
        {"Pi", "math.Pi"},
        {"str", "str(...)"},
        {"num", "parseNumber(...)"},
        {"parseNumber", "parseNumber(...)"},
        {"find", "the method array.find(x), or part IN text to search a string"},
        {"length", "the method text.length(), or array.size()"},
        {"size", "the method array.size(), or text.length()"},
        {"startsWith", "string.hasPrefix(...)"},
        {"endsWith", "string.hasSuffix(...)"},
        {"contains", "x IN y"},
        {"includes", "x IN y"},
    };
    for (size_t i = 0; i < COUNT_OF(particular); i++) {
        if (is_named(name, particular[i].name)) return phrase_format("%s", particular[i].hint);
    }
    for (const Module *module = neon_modules; module->prefix; module++) {
        for (const Builtin *builtin = module->functions; builtin->name; builtin++) {
            if (!is_named(name, builtin->name)) continue;
            return phrase_format("%s%s%s(%s)", module->functions == neon_methods ? "the method x" : "", module->prefix,
                                 builtin->name, builtin->most ? "..." : "");
        }
    }
    return (Phrase){""};
}
