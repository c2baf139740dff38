// Text: its length, its case, its parts. Positions count characters from 1.
#include "library/arguments.h"
#include "operations/escaping.h"
#include "operations/joining.h"
#include "operations/letter_case.h"
#include "operations/normal_form.h"
#include "operations/string_operations.h"
#include "syntax/dialect.h"

static Text subject(const Call *call) { return text_argument(call, 0); }
static bool pay_for_subject(Call *call) { return run_charge_decoding(call->run, subject(call).length); }

static bool length(Call *call) {
    return pay_for_subject(call) && answer_whole(call, (int64_t)text_count_characters(subject(call)));
}

static bool lower(Call *call) { return string_to_lower(call->run, subject(call), &call->result); }
static bool upper(Call *call) { return string_to_upper(call->run, subject(call), &call->result); }
static bool fold(Call *call) { return string_fold(call->run, subject(call), &call->result); }
static bool trim(Call *call) { return pay_for_subject(call) && answer_text(call, text_trim_lines(subject(call))); }

static bool count_argument(Call *call, size_t position, const char *what, size_t *count) {
    int64_t whole = 0;
    bool is_whole = whole_argument(call, position, what, &whole);
    *count = size_of_count(whole);
    return is_whole;
}

static bool answer_characters(Call *call, size_t start, size_t count) {
    Text found = text_characters(subject(call), start, count);
    return run_charge_decoding(call->run, (size_t)(found.bytes - subject(call).bytes) + found.length) &&
           answer_text(call, found);
}

static bool left(Call *call) {
    size_t count = 0;
    return count_argument(call, 1, "the count", &count) && answer_characters(call, 0, count);
}

static bool right(Call *call) {
    size_t count = 0;
    if (!count_argument(call, 1, "the count", &count) || !pay_for_subject(call)) return false;
    size_t all = text_count_characters(subject(call));
    return answer_characters(call, all - size_least(count, all), count);
}

static bool slice(Call *call) {
    size_t from = 0;
    size_t to = 0;
    if (!count_argument(call, 1, "a position", &from) || !count_argument(call, 2, "a position", &to)) return false;
    size_t start = from > 0 ? from - 1 : 0;
    return answer_characters(call, start, to - size_least(start, to));
}

// Goes through the parts, as far as the one that is `wanted`, and counts them. The result is that part, or empty.
static bool find_part(Call *call, int64_t wanted, int64_t *count) {
    Text text = subject(call);
    Text separator = text_argument(call, 1);
    *count = 0;
    for (size_t start = 0, end = 0; end != NOT_FOUND; start = end + separator.length) {
        if (!string_find(call->run, text, separator, start, &end)) return false;
        if (++*count == wanted) return answer_text(call, text_between(text, start, size_least(end, text.length)));
    }
    return answer(call, value_empty_string());
}

static bool part(Call *call) {
    int64_t number = 0;
    int64_t count = 0;
    if (text_argument(call, 1).length == 0) return run_fail(call->run, ERROR_VALUE, "the separator cannot be empty");
    return whole_argument(call, 2, "the part's number", &number) && find_part(call, number, &count) &&
           (number >= 0 || find_part(call, count + 1 + number, &count));
}

static bool replace(Call *call) {
    return answer_replaced(call, subject(call), subject(call), text_argument(call, 1), text_argument(call, 2));
}

static bool pad(Call *call) {
    size_t width = 0;
    return count_argument(call, 1, "the width", &width) &&
           answer_padded(call, subject(call), call->count > 2 ? text_argument(call, 2) : text_of(" "), width, true);
}

static bool print(Call *call) {
    call->op = call->run->options->dialect->print;
    call->traits = 0;
    return operator_apply(call) && answer_text(call, call->result.text);
}

static bool escape(Call *call) {
    Run *run = call->run;
    Escape kind = escape_named(text_argument(call, 1));
    if (!kind) {
        return run_fail(run, ERROR_VALUE, "the kind of escape must be " ESCAPE_NAMES ", not %s",
                        run_show_text(run, text_argument(call, 1)).text);
    }
    call->result = value_string(subject(call));
    if (!string_escape(run, kind, &call->result)) return false;
    if (!escape_has_parts(kind)) return true;
    Text name = call->result.text;
    char *bytes = run_allocate(run, name.length + 1, 1);
    return bytes && escape_part(run, kind, memcpy(bytes, name.bytes, name.length), &name.length) &&
           answer_text(call, (Text){bytes, name.length});
}

// clang-format off
#define TESTING(operation) ROWS(TAKING(KIND_BOOLEAN, operation, KIND_STRING)), .relation = EQUAL

const Builtin library_text[] = {
    FUNCTION("length",  1, 1, KIND_INTEGER, length, KIND_STRING),
    FUNCTION("lower",   1, 1, KIND_STRING, lower,   KIND_STRING),
    FUNCTION("upper",   1, 1, KIND_STRING, upper,   KIND_STRING),
    FUNCTION("fold",    1, 1, KIND_STRING, fold,    KIND_STRING),
    FUNCTION("trim",    1, 1, KIND_STRING, trim,    KIND_STRING),
    FUNCTION("left",    2, 2, KIND_STRING, left,    KIND_STRING, KINDS_NUMBER),
    FUNCTION("right",   2, 2, KIND_STRING, right,   KIND_STRING, KINDS_NUMBER),
    FUNCTION("slice",   3, 3, KIND_STRING, slice,   KIND_STRING, KINDS_NUMBER),
    FUNCTION("part",    3, 3, KIND_STRING, part,    KIND_STRING, KIND_STRING, KINDS_NUMBER),
    FUNCTION("replace", 3, 3, KIND_STRING, replace, KIND_STRING),
    FUNCTION("pad",     2, 3, KIND_STRING, pad,     KIND_STRING, KINDS_NUMBER, KIND_STRING),
    FUNCTION("escape",  2, 2, KIND_STRING, escape,  KIND_STRING),
    {"contains",    2, 2, {TESTING(string_contains), .shortcut = SHORTCUT_SEARCH}},
    {"starts_with", 2, 2, {TESTING(string_begins), .shortcut = SHORTCUT_PREFIX}},
    {"ends_with",   2, 2, {TESTING(string_ends), .shortcut = SHORTCUT_SEARCH}},
    {"text", 1, 1, {.rows = ROWS({{KIND_NULL}, KIND_NULL, .run = give_null, .needs = NULL_SPREADS},
                                 {{KINDS_ANY}, KIND_STRING, .run = print})}},
    END_OF_BUILTINS,
};
// clang-format on
