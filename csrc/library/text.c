// Text: its length, its case, its parts. Positions count characters from 1.
#include "library/arguments.h"
#include "notation/plain.h"
#include "operations/escaping.h"
#include "operations/strings.h"
#include "operations/unicode.h"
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

static bool plain(Call *call) {
    if (!fold(call)) return false;
    Text folded = call->result.text;
    bool is_paid = run_charge(call->run, folded.length / (text_is_ascii(folded) ? DECODED_BYTES_PER_STEP : 1));
    char *bytes = is_paid ? run_allocate(call->run, folded.length, 1) : NULL;
    return bytes && answer_text(call, (Text){bytes, plain_write(folded, bytes)});
}

static bool position_of_part(Call *call) {
    size_t offset = 0;
    if (!string_find(call->run, subject(call), text_argument(call, 1), 0, &offset)) return false;
    if (offset == NOT_FOUND) return answer_whole(call, 0);
    return run_charge_decoding(call->run, offset) &&
           answer_whole(call, (int64_t)text_count_characters(text_between(subject(call), 0, offset)) + 1);
}

// Each function that takes a number has a word for it, which its operator's `variant` picks.
enum { COUNT, POSITION, WIDTH, PART_NUMBER, SIZE };

static bool number_argument(Call *call, size_t position, int64_t *whole) {
    static const char *const nouns[] = {[COUNT] = "the count",
                                        [POSITION] = "a position",
                                        [WIDTH] = "the width",
                                        [PART_NUMBER] = "the part's number",
                                        [SIZE] = "the number of bytes"};
    return whole_argument(call, position, nouns[call->op->variant], whole);
}

static bool vet_number(Call *call, size_t position) {
    return call->operands[position].kind == KIND_STRING || number_argument(call, position, &(int64_t){0});
}

static bool count_argument(Call *call, size_t position, size_t *count) {
    int64_t whole = 0;
    bool is_whole = number_argument(call, position, &whole);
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
    return count_argument(call, 1, &count) && answer_characters(call, 0, count);
}

static bool right(Call *call) {
    size_t count = 0;
    if (!count_argument(call, 1, &count) || !pay_for_subject(call)) return false;
    size_t all = text_count_characters(subject(call));
    return answer_characters(call, all - size_least(count, all), count);
}

static bool slice(Call *call) {
    size_t from = 0;
    size_t to = 0;
    if (!count_argument(call, 1, &from) || !count_argument(call, 2, &to)) return false;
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

static bool vet_part(Call *call, size_t position) {
    if (position != 1) return vet_number(call, position);
    return text_argument(call, 1).length > 0 || run_fail(call->run, ERROR_VALUE, "the separator cannot be empty");
}

static bool part(Call *call) {
    int64_t number = 0;
    int64_t count = 0;
    return vet_part(call, 1) && number_argument(call, 2, &number) && find_part(call, number, &count) &&
           (number >= 0 || find_part(call, count + 1 + number, &count));
}

static bool replace(Call *call) {
    return answer_replaced(call, subject(call), subject(call), text_argument(call, 1), text_argument(call, 2));
}

static bool pad(Call *call) {
    size_t width = 0;
    return count_argument(call, 1, &width) &&
           answer_padded(call, subject(call), call->count > 2 ? text_argument(call, 2) : text_of(" "), width, true);
}

// The last dot and the letters and digits after it. It is empty if there are none or too many, or nothing before them.
static Text extension_of(Text name) {
    enum { LONGEST_EXTENSION = 16 };
    size_t start = name.length;
    while (start > 0 && name.length - start < LONGEST_EXTENSION &&
           (is_ascii_letter(name.bytes[start - 1]) || is_digit(name.bytes[start - 1])))
        start--;
    bool has_one = start > 1 && start < name.length && name.bytes[start - 1] == '.';
    return text_from(name, has_one ? start - 1 : name.length);
}

// The cut never falls inside a character, or between a letter and its accent.
static bool shorten(Call *call) {
    Run *run = call->run;
    Text name = subject(call);
    size_t most = 0;
    if (!count_argument(call, 1, &most)) return false;
    if (name.length <= most) return answer_text(call, name);
    Text extension = extension_of(name);
    size_t cut = 0;
    if (!run_charge(run, 1 + most / 2)) return false;
    for (size_t offset = 0; offset + extension.length <= most; offset += text_decode(name, offset).length) {
        if (!is_accent(text_decode(name, offset).code)) cut = offset;
    }
    if (cut == 0 && extension.length > 0) {
        return run_fail(run, ERROR_VALUE, "%s cannot be shortened to %s bytes and keep its extension",
                        run_show_text(run, name).text, run_show_integer(run, (int64_t)most).text);
    }
    call->result = value_string(text_between(name, 0, cut));
    return string_append(run, &call->result, extension);
}

static bool print(Call *call) {
    call->op = call->run->options->dialect->print;
    call->traits = 0;
    return operator_apply(call) && answer_text(call, call->result.text);
}

static bool read_escape_kind(Call *call, Escape *kind) {
    *kind = escape_named(text_argument(call, 1));
    return *kind || run_fail(call->run, ERROR_VALUE, "the kind of escape must be " ESCAPE_NAMES ", not %s",
                             run_show_text(call->run, text_argument(call, 1)).text);
}

static bool vet_escape(Call *call, size_t position) {
    return position == 0 || read_escape_kind(call, &(Escape){ESCAPE_NONE});
}

static bool escape(Call *call) {
    Run *run = call->run;
    Escape kind = ESCAPE_NONE;
    if (!read_escape_kind(call, &kind)) return false;
    call->result = value_string(subject(call));
    if (!string_escape(run, kind, &call->result)) return false;
    if (!escape_has_parts(kind)) return true;
    Text name = call->result.text;
    char *bytes = run_allocate(run, name.length + 1, 1);
    return bytes && escape_part(run, kind, memcpy(bytes, name.bytes, name.length), &name.length) &&
           answer_text(call, (Text){bytes, name.length});
}

// clang-format off
#define COUNTING(noun, operation, ...) {ROWS(TAKING(KIND_STRING, operation, KIND_STRING, __VA_ARGS__)), \
                                        .variant = (noun), .vet = vet_number}
#define SETTING_CASE(operation) {ROWS(TAKING(KIND_STRING, operation, KIND_STRING)), .lints = LINT_SETS_CASE}
#define SEARCHING(operation, test) {ROWS(TAKING(KIND_BOOLEAN, operation, KIND_STRING)), .relation = EQUAL, \
                                    AS_SEARCH(test)}

const Builtin library_text[] = {
    {"contains", 2, 2, SEARCHING(string_contains, TEST_CONTAINS),
     "contains(s, part)", "Whether `part` is in `s`, exactly", "contains(\"Invoice\", \"voice\") => TRUE"},
    {"starts_with", 2, 2, SEARCHING(string_begins, TEST_PREFIX),
     "starts_with(s, part)", "Whether `s` starts with it", "starts_with(\"INV-7\", \"inv\") => FALSE"},
    {"ends_with", 2, 2, SEARCHING(string_ends, TEST_SUFFIX),
     "ends_with(s, part)", "Whether `s` ends with it", "ends_with(\"a.pdf\", \".pdf\") => TRUE"},
    {"position", 2, 2, PLAIN(KIND_INTEGER, position_of_part, KIND_STRING),
     "position(s, part)", "Where `part` first stands, in characters from 1; 0 if nowhere",
     "position(\"été\", \"t\") => 2"},
    {"fold", 1, 1, SETTING_CASE(fold),
     "fold(s)", "A form to compare, in which case and the encoding of accents do not matter",
     "fold(\"Straße\") => \"strasse\""},
    {"plain", 1, 1, {ROWS(TAKING(KIND_STRING, plain, KIND_STRING)), .lints = LINT_SETS_CASE | LINT_TRIMS},
     "plain(s)", "`fold`, with no accents or soft hyphens, and blanks trimmed and made single",
     "plain(\" Crème  Brûlée\") => \"creme brulee\""},
    {"lower", 1, 1, SETTING_CASE(lower),
     "lower(s)", "`s` in lower case", "lower(\"ÉTÉ\") => \"été\""},
    {"upper", 1, 1, SETTING_CASE(upper),
     "upper(s)", "`s` in capitals", "upper(\"été\") => \"ÉTÉ\""},
    {"trim", 1, 1, PLAIN(KIND_STRING, trim, KIND_STRING),
     "trim(s)", "`s` without blanks and line ends at its ends", "trim(\" a b \") => \"a b\""},
    {"length", 1, 1, PLAIN(KIND_INTEGER, length, KIND_STRING),
     "length(s)", "How many characters it has", "length(\"été\") => 3"},
    {"left", 2, 2, COUNTING(COUNT, left, KINDS_NUMBER),
     "left(s, n)", "The first `n` characters, or as many as there are", "left(\"Invoice\", 3) => \"Inv\""},
    {"right", 2, 2, COUNTING(COUNT, right, KINDS_NUMBER),
     "right(s, n)", "The last `n` characters", "right(\"Invoice\", 3) => \"ice\""},
    {"slice", 3, 3, COUNTING(POSITION, slice, KINDS_NUMBER),
     "slice(s, from, to)", "Those characters, counted from 1", "slice(\"INV-2026-17\", 5, 8) => \"2026\""},
    {"part", 3, 3, {ROWS(TAKING(KIND_STRING, part, KIND_STRING, KIND_STRING, KINDS_NUMBER)), .variant = PART_NUMBER,
                    .vet = vet_part},
     "part(s, separator, n)", "The nth part, from the end if `n` is negative; `\"\"` if there is none",
     "part(\"a/b/c\", \"/\", -1) => \"c\""},
    {"replace", 3, 3, PLAIN(KIND_STRING, replace, KIND_STRING),
     "replace(s, old, new)", "`s` with every `old` replaced", "replace(\"a-b-c\", \"-\", \"+\") => \"a+b+c\""},
    {"pad", 2, 3, COUNTING(WIDTH, pad, KINDS_NUMBER, KIND_STRING),
     "pad(s, width[, fill])", "`s` filled out on the left, by default with spaces", "pad(\"7\", 3, \"0\") => \"007\""},
    {"shorten", 2, 2, COUNTING(SIZE, shorten, KINDS_NUMBER),
     "shorten(name, bytes)", "A file name cut to at most that size, with its extension kept",
     "shorten(\"statement.pdf\", 9) => \"state.pdf\""},
    {"text", 1, 1, {.rows = ROWS({{KIND_NULL}, KIND_NULL, .run = give_null, .needs = NULL_SPREADS},
                                 {{KINDS_ANY}, KIND_STRING, .run = print})},
     "text(x)", "`x` as the dialect prints it", "text(7) => \"7\""},
    {"escape", 2, 2, VETTED(vet_escape, KIND_STRING, escape, KIND_STRING),
     "escape(s, kind)", "`s` made safe as one file name, shell word or the like, as in a template",
     "escape(\"a/b?\", \"path\") => \"a_b_\""},
    END_OF_BUILTINS,
};
// clang-format on
