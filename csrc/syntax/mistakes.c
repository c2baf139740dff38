#include "syntax/mistakes.h"

#include "data/input.h"
#include "data/tag.h"

// ---- Near miss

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
    {"intdiv", MEANS_OTHER}, {"in", MEANS_MEMBER},   {"like", MEANS_OTHER},
};

const char *spelling_of(const Dialect *dialect, Meaning meaning) {
    static const char *const in_library[MEANING_COUNT] = {
        [MEANS_MEMBER] = "one_of(x, a, b), with the option 'library'",
        [MEANS_LENGTH] = "length(text), with the option 'library'",
    };
    return dialect->spellings[meaning] ? dialect->spellings[meaning] : in_library[meaning];
}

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

// A word that would be a keyword in another case.
static bool find_miscased(const Lexer *lexer, Span span, Error *error) {
    const Dialect *dialect = lexer->dialect;
    Text written = span_text(lexer->source, span);
    bool is_field = span.start > 0 && lexer->source.bytes[span.start - 1] == '.';
    if (is_field || is_own_symbol(dialect, written) || find_name_hint(&dialect->semantics, written)) return false;
    for (const Symbol *symbol = dialect->symbols; symbol->text[0]; symbol++) {
        if (!text_equal_ignoring_ascii_case(written, text_of(symbol->text))) continue;
        error_set(error, ERROR_SYNTAX, span, "'%.*s' is not a keyword, since case matters in the %s dialect; write %s",
                  TEXT_ARGUMENTS(written), dialect->name, symbol->text);
        return true;
    }
    return false;
}

// The word may have been taken for a variable, as in "let x", or be the second of a pair, as in "x NOT in a".
static bool find_miscased_nearby(const Lexer *lexer, Error *error) {
    return find_miscased(lexer, lexer->token.span, error) || find_miscased(lexer, lexer->previous, error) ||
           (lexer->token.is_word && lexer->token.symbol->infix && find_miscased(lexer, lexer_peek(lexer).span, error));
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

        const char *own = spelling_of(dialect, habits[i].meaning);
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

// "x not in ..." is not mended by writing the dialect's own word for not.
static bool find_negated_membership(const Lexer *lexer, Error *error) {
    bool is_taken = text_equal_ignoring_ascii_case(span_text(lexer->source, lexer->previous), text_of("not"));
    Span word = is_taken ? lexer->previous : lexer->token.span;
    Span next = is_taken ? lexer->token.span : lexer_peek(lexer).span;
    if (!text_equal_ignoring_ascii_case(span_text(lexer->source, word), text_of("not")) ||
        !text_equal_ignoring_ascii_case(span_text(lexer->source, next), text_of("in")) ||
        !find_habit(lexer, next.start, next.end, error))
        return false;
    const char *negation = lexer->dialect->spellings[MEANS_NOT];
    if (negation) error_append(error, ", and put %s before it", negation);
    return true;
}

static bool has_comparison(Text source) {
    return memchr(source.bytes, '<', source.length) || memchr(source.bytes, '>', source.length) ||
           memchr(source.bytes, '=', source.length);
}

static bool find_fraction(const Lexer *lexer, Error *error) {
    Span span = lexer->token.span;
    char mark = text_at(lexer->source, span.start);
    if ((mark != ',' && mark != '.') || !is_digit(text_at(lexer->source, span.start + 1))) return false;
    bool follows_digit = span.start > 0 && is_digit(lexer->source.bytes[span.start - 1]);
    bool has_fractions = (lexer->dialect->semantics.kinds & KINDS_FRACTIONAL) != 0;
    size_t end = magnitude_read(lexer->source, span.start + 1, 10).end;
    bool is_list =
        text_at(lexer->source, end) == ',' || name_end(lexer->source, lexer->previous.start) > lexer->previous.start;
    if (mark == ',' && (!follows_digit || is_list)) return false;
    if (!has_fractions) {
        error_set(error, ERROR_SYNTAX, span, "a number cannot have a decimal %s: the %s dialect has whole numbers only",
                  mark == ',' ? "comma" : "point", lexer->dialect->name);
        if (has_comparison(lexer->source))
            error_append(error, "; count hundredths, as in units(amount, 2) > 99999, with the option 'library'");
    } else if (mark == ',') {
        error_set(error, ERROR_SYNTAX, span, "a number cannot have a decimal comma; write a point, as in 1.5");
    } else {
        error_set(error, ERROR_SYNTAX, span, "a number has digits before its one decimal point, as in 0.5");
    }
    return true;
}

static bool opens_operand(const Token *token) {
    return token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER || token->symbol->prefix || token->symbol->unary;
}

static bool ends_with_operand(Text text) {
    text = text_trim(text);
    char last = text_at(text, text.length - 1);
    return is_digit(last) || is_ascii_letter(last) || last == ')' || last == ']' || last == '~';
}

// "x * 10%" and "10% - x", but not "x % 10" or "x % -10". Where % is an operator, it is the next token that is
// unexpected.
static bool find_percentage(const Lexer *lexer, Error *error) {
    bool is_taken = text_equal(span_text(lexer->source, lexer->previous), text_of("%"));
    Span sign = is_taken ? lexer->previous : lexer->token.span;
    if (!text_equal(span_text(lexer->source, sign), text_of("%")) ||
        !ends_with_operand(text_between(lexer->source, 0, sign.start)))
        return false;
    Token next = is_taken ? lexer->token : lexer_peek(lexer);
    bool is_before_sum =
        lexer->previous.end == sign.start && next.symbol->binary && text_at(lexer->source, next.span.end) == ' ';
    if (next.kind == TOKEN_UNKNOWN || (opens_operand(&next) && !is_before_sum)) return false;
    error_set(error, ERROR_SYNTAX, sign, "'%%' does not make a percentage; divide by 100, as in x * 10 / 100");
    return true;
}

// one_of(x, [1, 2]), where a square bracket opens no operand.
static bool find_list_argument(const Lexer *lexer, Error *error) {
    Span span = lexer->token.span;
    if (lexer->token.symbol->prefix || text_at(lexer->source, span.start) != '[' ||
        !text_equal(span_text(lexer->source, lexer->previous), text_of(",")))
        return false;
    error_set(error, ERROR_SYNTAX, span,
              "the %s dialect has no arrays; list the values as arguments, with no square brackets",
              lexer->dialect->name);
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
    if (find_digit_groups(lexer, error) || find_miscased_nearby(lexer, error) || find_negated_membership(lexer, error))
        return true;
    if (find_percentage(lexer, error) || find_list_argument(lexer, error)) return true;
    // A foreign operator may have been read as two of our own, as && is; or as a name, as the NOT in "NOT x" is.
    if (previous.end > previous.start && previous.end == token.start &&
        find_habit(lexer, previous.start, token.start + 1, error))
        return true;
    if (find_habit(lexer, token.start, token.start + 1, error) || find_fraction(lexer, error)) return true;
    bool follows_word = previous.end > previous.start && name_end(lexer->source, previous.start) == previous.end;
    return (follows_word && find_habit(lexer, previous.start, previous.end, error)) || find_tag(lexer, error) ||
           find_commented_string(lexer, error);
}

// ---- Digit groups

enum { GROUP_SIZE = 3, LONGEST_GROUPED = 60, DOTS_IN_AN_ADDRESS = 3 };

typedef struct Grouped {
    Span span;
    char separator;
    size_t separator_count; // 0 if the digits are not in groups
    bool is_padded;         // a group opens with 0, as no number of its own would
    bool has_fraction;
    Phrase plain;
} Grouped;

// Of "12,34,567.5 + 1", the plain form is "1234567.5".
static Grouped read_groups(Text source, size_t start) {
    Text text = text_between(source, 0, size_least(source.length, start + LONGEST_GROUPED));
    DigitGroups groups = digit_groups_read(text, start);
    if (!groups.separator || text.bytes[start] == '0' || (groups.has_pairs && groups.separator != ','))
        return (Grouped){.separator_count = 0};

    char mark = text_at(text, groups.end);
    bool has_fraction = is_among(mark, ".,") && mark != groups.separator && is_digit(text_at(text, groups.end + 1));
    size_t end = has_fraction ? magnitude_read(text, groups.end + 1, 10).end : groups.end;
    Grouped number = {span_of(start, end), groups.separator, groups.separator_count, .has_fraction = has_fraction};
    char *plain = number.plain.text;
    for (size_t i = start; i < end; i++) {
        if (i == groups.end) *plain++ = '.';
        if (is_digit(text.bytes[i])) {
            *plain++ = text.bytes[i];
        } else if (i < groups.end && text_at(text, i + 1) == '0' && is_digit(text_at(text, i + GROUP_SIZE))) {
            number.is_padded = true;
        }
    }
    return number;
}

// Where the number that ends at `end` starts, with any points in it. It is `end` if those digits end a name.
static size_t number_start(Text source, size_t end) {
    size_t start = end;
    while (start > 0 && (is_digit(source.bytes[start - 1]) || source.bytes[start - 1] == '.')) start--;
    return start > 0 && name_end(source, start - 1) >= start ? end : start;
}

bool find_digit_groups(const Lexer *lexer, Error *error) {
    Text source = lexer->source;
    Grouped number = read_groups(source, number_start(source, lexer->previous.end));
    if (number.span.end <= lexer->token.span.start) return false;
    char next = text_at(source, number.span.end);
    if ((next == ',' || next == '.') && is_digit(text_at(source, number.span.end + 1))) return false;
    bool has_fractions = (lexer->dialect->semantics.kinds & KINDS_FRACTIONAL) != 0;
    if (number.has_fraction && !has_fractions) {
        error_set(error, ERROR_SYNTAX, number.span,
                  "a number cannot have its digits in groups, and the %s dialect has whole numbers only",
                  lexer->dialect->name);
        return true;
    }
    if (number.separator == '.' && !number.has_fraction &&
        (number.separator_count == 1 || number.separator_count == DOTS_IN_AN_ADDRESS))
        return false;

    error_set(error, ERROR_SYNTAX, number.span, "a number cannot have its digits in groups; write %s",
              number.plain.text);
    Text group = text_between(source, number.span.end - GROUP_SIZE, number.span.end);
    if (has_fractions && number.separator == ',' && number.separator_count == 1 && !number.has_fraction &&
        !text_equal(group, text_of("000"))) {
        error_append(error, ", or %.*s.%.*s for a fraction", (int)strlen(number.plain.text) - GROUP_SIZE,
                     number.plain.text, TEXT_ARGUMENTS(group));
    }
    return true;
}

static bool has_spaced_comma(Text source, const Node *list) {
    for (const Node *item = list->first; item && item->next; item = item->next) {
        if (text_equal(text_between(source, item->span.end, item->next->span.start), text_of(", "))) return true;
    }
    return false;
}

bool find_split_number(Text source, const Node *list, GroupEvidence evidence, Error *error) {
    bool takes_any =
        evidence == GROUPS_IF_POSSIBLE || (evidence == GROUPS_IF_TIGHTER && has_spaced_comma(source, list));
    for (const Node *item = list->first; item && item->next; item = item->next) {
        if (text_at(source, item->span.end) != ',' || !is_digit(text_at(source, item->span.end + 1))) continue;
        Grouped number = read_groups(source, number_start(source, item->span.end));
        if (number.separator_count == 0 || number.separator != ',' || !(takes_any || number.is_padded)) continue;
        error_set(error, ERROR_SYNTAX, number.span, "a comma splits %s into separate numbers; for one, write %s",
                  phrase_plain(span_text(source, number.span)).text, number.plain.text);
        return true;
    }
    return false;
}

void warn_of_split_number(const Lexer *lexer, const Node *list, GroupEvidence evidence) {
    Error found;
    if (lexer->diagnostics->wants_warnings && !lexer->has_failed &&
        find_split_number(lexer->source, list, evidence, &found))
        warn(lexer->diagnostics, found.kind, found.span, "%s", found.message);
}
