#include "syntax/near_miss.h"

#include "value/tag.h"

// Longer spellings come before the shorter ones that they start with.
static const struct {
    const char *text;
    Meaning meaning;
} habits[] = {
    {"===", MEANS_EQUAL},    {"!==", MEANS_UNEQUAL}, {"&&", MEANS_AND},     {"||", MEANS_OR},
    {"==", MEANS_EQUAL},     {"<>", MEANS_UNEQUAL},  {"!=", MEANS_UNEQUAL}, {"~=", MEANS_UNEQUAL},
    {"=<", MEANS_AT_MOST},   {"=>", MEANS_AT_LEAST}, {"**", MEANS_POWER},   {"..", MEANS_JOIN},
    {"&", MEANS_AND},        {"|", MEANS_OR},        {"!", MEANS_NOT},      {"%", MEANS_REMAINDER},
    {"^", MEANS_POWER},      {"?", MEANS_CHOICE},    {"'", MEANS_STRING},   {"\\", MEANS_OTHER},
    {"and", MEANS_AND},      {"or", MEANS_OR},       {"not", MEANS_NOT},    {"mod", MEANS_REMAINDER},
    {"if", MEANS_CHOICE},    {"then", MEANS_CHOICE}, {"xor", MEANS_OTHER},  {"div", MEANS_OTHER},
    {"intdiv", MEANS_OTHER}, {"in", MEANS_OTHER},    {"like", MEANS_OTHER},
};

bool looks_like_utf16(Text source) {
    if (source.length < 2) return false;
    unsigned char first = (unsigned char)source.bytes[0];
    unsigned char second = (unsigned char)source.bytes[1];
    return (first >= 0xFE && second == (first ^ 1)) || (first == 0) != (second == 0);
}

static bool is_own_symbol(const Dialect *dialect, Text written) {
    for (const Symbol *symbol = dialect->symbols; symbol->text[0]; symbol++) {
        Text own = text_of(symbol->text);
        if (dialect->keywords_ignore_case ? text_equal_ignoring_ascii_case(written, own) : text_equal(written, own))
            return true;
    }
    return false;
}

// Looks for a habit that starts at `start`, and reaches at least to `least_end`.
static bool find_habit(const Lexer *lexer, size_t start, size_t least_end, Error *error) {
    const Dialect *dialect = lexer->dialect;
    size_t word_end = name_end(lexer->source, start);
    for (size_t i = 0; i < COUNT_OF(habits); i++) {
        Text habit = text_of(habits[i].text);
        Span span = span_of(start, word_end > start ? word_end : start + habit.length);
        if (span.end > lexer->source.length || span.end < least_end) continue;
        Text written = span_text(lexer->source, span);
        if (!text_equal_ignoring_ascii_case(written, habit)) continue;
        if (is_own_symbol(dialect, written)) return false;

        const char *own = dialect->spellings[habits[i].meaning];
        if (habits[i].meaning == MEANS_STRING) {
            error_set(error, ERROR_SYNTAX, span, "a string is written in double quotes");
        } else {
            error_set(error, ERROR_SYNTAX, span, "'%.*s' is not an operator in the %s dialect%s%s",
                      TEXT_ARGUMENTS(written), dialect->name, own ? "; write " : "", own ? own : "");
        }
        return true;
    }
    return false;
}

static bool find_fraction(const Lexer *lexer, Error *error) {
    Span span = lexer->token.span;
    char mark = text_at(lexer->source, span.start);
    if ((mark != ',' && mark != '.') || !is_digit(text_at(lexer->source, span.start + 1))) return false;
    bool follows_digit = span.start > 0 && is_digit(lexer->source.bytes[span.start - 1]);
    bool has_fractions = (lexer->dialect->semantics.kinds & (KIND_FLOAT | KIND_DECIMAL)) != 0;
    if (mark == ',' && !follows_digit) return false;
    if (!has_fractions) {
        error_set(error, ERROR_SYNTAX, span, "a number cannot have a decimal %s: the %s dialect has whole numbers only",
                  mark == ',' ? "comma" : "point", lexer->dialect->name);
    } else if (mark == ',') {
        error_set(error, ERROR_SYNTAX, span, "a number cannot have a decimal comma; write a point, as in 1.5");
    } else {
        error_set(error, ERROR_SYNTAX, span, "a number has digits before its one decimal point, as in 0.5");
    }
    return true;
}

static bool find_tag(const Lexer *lexer, Error *error) {
    size_t start = lexer->token.span.start;
    size_t end = tag_end(lexer->source, start);
    if (!end) return false;
    const char *cause = lexer->dialect->has_tags
                            ? "a tag stands for a value, and an operator is missing before this one"
                            : "only the autostore dialect and templates have tags";
    error_set(error, ERROR_SYNTAX, span_of(start, end), "%s", cause);
    return true;
}

// Where an apostrophe opens a comment, a string in single quotes ends the source early.
static bool find_commented_string(const Lexer *lexer, Error *error) {
    size_t start = lexer->token.span.start;
    while (text_at(lexer->source, start) == ' ') start++;
    if (lexer->token.kind != TOKEN_END || text_at(lexer->source, start) != '\'') return false;
    error_set(error, ERROR_SYNTAX, span_of(start, start + 1),
              "this opens a comment; a string is written in double quotes");
    return true;
}

bool find_near_miss(const Lexer *lexer, Error *error) {
    Span token = lexer->token.span;
    Span previous = lexer->previous;
    // A foreign operator may have been read as two of our own, as && is; or as a name, as the NOT in "NOT x" is.
    if (previous.end > previous.start && previous.end == token.start &&
        find_habit(lexer, previous.start, token.start + 1, error))
        return true;
    if (find_habit(lexer, token.start, token.start + 1, error) || find_fraction(lexer, error)) return true;
    bool follows_word = previous.end > previous.start && name_end(lexer->source, previous.start) == previous.end;
    return (follows_word && find_habit(lexer, previous.start, previous.end, error)) || find_tag(lexer, error) ||
           find_commented_string(lexer, error);
}
