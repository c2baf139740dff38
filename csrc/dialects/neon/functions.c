// Neon's methods, and the functions of its modules `string` and `math`.
#include "data/container.h"
#include "dialects/neon/neon.h"
#include "operations/decimal.h"
#include "operations/decimal_functions.h"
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

// ---- The tables

static const char *advise_on_find(Kinds container, Kinds sought) {
    (void)sought;
    return container == KIND_STRING || container == KIND_DICTIONARY ? "; find is for arrays, so test with IN" : NULL;
}

// clang-format off
#define ON_NUMBERS(result, operation) {.rows = ROWS({{NUMBER}, (result), .run = (operation)})}
#define ON_STRINGS(result, operation) ROWS({{KIND_STRING}, (result), .run = (operation)})
#define FROM_LIBRARY(name, count, cost) {#name, count, count, ON_NUMBERS(NUMBER, decimal_##name)},
#define METHOD(...) {__VA_ARGS__, .refuse = neon_refuse_receiver}
#define PADDING(end) {ROWS({{KIND_STRING, KIND_STRING, NUMBER}, KIND_STRING, .run = pad}), .variant = (end)}

const Builtin neon_methods[] = {
    {"toString", 0, 0, {.rows = ROWS({{ANYTHING}, KIND_STRING, .run = neon_print})}},
    {"length",   0, 0, METHOD(ON_STRINGS(NUMBER, neon_length), "%o is for a string, not %1; a container has size()")},
    {"size",     0, 0, METHOD(ROWS({{KINDS_CONTAINER}, NUMBER, .run = neon_size}),
                              "%o is for an array or a dictionary, not %1; a string has length()")},
    {"reversed", 0, 0, METHOD(ROWS({{KINDS_LIST}, KIND_ARRAY, .run = neon_reversed}),
                              .refine = refine_to_same_elements)},
    {"find",     1, 1, METHOD(ROWS({{KINDS_LIST, ANYTHING}, NUMBER, .run = neon_find}), "cannot look for %2 in %1",
                              .refine = refine_search, .advise = advise_on_find)},
    {"keys",     0, 0, METHOD(ROWS({{KINDS_MAP}, KIND_ARRAY, .run = neon_keys}), .refine = refine_to_strings)},
    END_OF_BUILTINS,
};

const Builtin neon_functions[] = {{"str", 1, 1, ON_NUMBERS(KIND_STRING, neon_print)}, END_OF_BUILTINS};

const Builtin neon_math_module[] = {
    {"abs",       1, 1, ON_NUMBERS(NUMBER, decimal_absolute)},
    {"sign",      1, 1, ON_NUMBERS(NUMBER, decimal_sign)},
    {"min",       2, 2, ON_NUMBERS(NUMBER, decimal_least)},
    {"max",       2, 2, ON_NUMBERS(NUMBER, decimal_greatest)},
    {"floor",     1, 1, ON_NUMBERS(NUMBER, decimal_floor)},
    {"ceil",      1, 1, ON_NUMBERS(NUMBER, decimal_ceiling)},
    {"trunc",     1, 1, ON_NUMBERS(NUMBER, decimal_truncate)},
    {"nearbyint", 1, 1, ON_NUMBERS(NUMBER, decimal_nearest_whole)},
    {"round",     2, 2, {ROWS({{NUMBER}, NUMBER, .run = decimal_round}), .refine = refine_round}},
    {"intdiv",    2, 2, ON_NUMBERS(NUMBER, decimal_divide_whole)},
    {"ldexp",     2, 2, ON_NUMBERS(NUMBER, decimal_scale)},
    {"sqrt",      1, 1, ON_NUMBERS(NUMBER, decimal_square_root)},
    {"odd",       1, 1, ON_NUMBERS(KIND_BOOLEAN, decimal_odd)},
    DECIMAL_FUNCTIONS(FROM_LIBRARY)
    END_OF_BUILTINS,
};

const Builtin neon_string_module[] = {
    {"upper",          1, 1, {ON_STRINGS(KIND_STRING, string_upper), .lints = LINT_SETS_CASE}},
    {"lower",          1, 1, {ON_STRINGS(KIND_STRING, string_lower), .lints = LINT_SETS_CASE}},
    {"trim",           1, 1, {.rows = ON_STRINGS(KIND_STRING, trim)}},
    {"trimCharacters", 3, 3, {.rows = ON_STRINGS(KIND_STRING, trim_characters)}},
    {"isBlank",        1, 1, {.rows = ON_STRINGS(KIND_BOOLEAN, is_blank)}},
    {"hasPrefix",      2, 2, {ON_STRINGS(KIND_BOOLEAN, string_begins), .relation = EQUAL, AS_SEARCH(TEST_PREFIX)}},
    {"hasSuffix",      2, 2, {ON_STRINGS(KIND_BOOLEAN, string_ends), .relation = EQUAL, AS_SEARCH(TEST_SUFFIX)}},
    {"split",          2, 2, {ON_STRINGS(KIND_ARRAY, split), .refine = refine_to_strings}},
    {"splitLines",     1, 1, {ON_STRINGS(KIND_ARRAY, split_lines), .refine = refine_to_strings}},
    {"join",           2, 2, {ROWS({{KINDS_LIST, KIND_STRING}, KIND_STRING, .run = join}), .refine = refine_join}},
    {"replaceAll",     3, 3, {.rows = ON_STRINGS(KIND_STRING, replace_all)}},
    {"replaceOne",     3, 3, {.rows = ON_STRINGS(KIND_STRING, replace_one)}},
    {"repeat",         2, 2, {.rows = ROWS({{KIND_STRING, NUMBER}, KIND_STRING, .run = repeat})}},
    {"padLeft",        3, 3, PADDING(AT_START)},
    {"padRight",       3, 3, PADDING(AT_END)},
    {"format",         2, 2, {ON_STRINGS(KIND_STRING, neon_format), .refine = refine_format}},
    {"quoted",         1, 1, {.rows = ON_STRINGS(KIND_STRING, neon_quote)}},
    {"toCodePoint",    1, 1, {.rows = ON_STRINGS(NUMBER, to_code_point)}},
    {"fromCodePoint",  1, 1, ON_NUMBERS(KIND_STRING, from_code_point)},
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
