// What Gambas's functions share in reading their arguments.
#ifndef EXPR_DIALECTS_GAMBAS_ARGUMENTS_H
#define EXPR_DIALECTS_GAMBAS_ARGUMENTS_H

#include "operations/numbers.h"
#include "value/operator.h"

// The bits of a mode, as in InStr and Comp: the values of gb.IgnoreCase, gb.Language, gb.Like and gb.Natural.
enum { IGNORE_CASE = 1, BY_LANGUAGE = 2, BY_PATTERN = 4, NATURAL_ORDER = 8 };

static inline Text subject(const Call *call) { return call->operands[0].text; }

static inline int64_t argument_or(const Call *call, size_t position, int64_t otherwise) {
    return position < call->count ? call->operands[position].integer : otherwise;
}

static inline bool answer_count(Call *call, size_t count) {
    return count <= INT32_MAX ? answer(call, value_integer((int64_t)count)) : fail_overflow(call->run, INT32_MAX);
}

static inline bool fail_argument(Call *call, const char *what, int64_t found, const char *rule) {
    return run_fail(call->run, ERROR_VALUE, "the %s must be %s, not %s", what, rule,
                    run_show_integer(call->run, found).text);
}

// To Trim, Val and Like, every control character is a blank.
static inline bool is_blank(char byte) { return (unsigned char)byte <= ' '; }

static inline Text without_leading_blanks(Text text) {
    while (text.length > 0 && is_blank(text.bytes[0])) text = text_from(text, 1);
    return text;
}

#endif
