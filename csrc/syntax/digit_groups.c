#include "syntax/digit_groups.h"

enum { GROUP_SIZE = 3, LONGEST_GROUPED = 60, DOTS_IN_AN_ADDRESS = 3 };

typedef struct Grouped {
    Span span;
    int32_t separator;
    int separator_count; // 0 if the digits are not in groups
    bool is_padded;      // a group opens with 0, as no number of its own would
    bool has_fraction;
    Phrase plain;
} Grouped;

static size_t count_digits(Text text, size_t start) { return magnitude_read(text, start, 10).end - start; }

static bool is_separator(int32_t code) {
    return code == ',' || code == '.' || code == '\'' || plain_form(code) == '\'' || (is_space(code) && code >= ' ');
}

static Phrase append_digits(Phrase phrase, const char *mark, Text text, size_t start) {
    return phrase_format("%s%s%.*s", phrase.text, mark, (int)count_digits(text, start), text.bytes + start);
}

// Reads as many groups as follow `start`. All but the last may be pairs, as they are in India.
// "12,34,567.5 + 1" gives the plain form "1234567.5".
static Grouped read_groups(Text source, size_t start) {
    Text text = text_between(source, 0, size_least(source.length, start + LONGEST_GROUPED));
    size_t end = start + count_digits(text, start);
    Grouped whole = {.separator_count = 0};
    if (end == start || end == text.length || end - start > GROUP_SIZE || text.bytes[start] == '0') return whole;
    Character separator = text_decode(text, end);
    if (!is_separator(separator.code)) return whole;

    Grouped read = {.separator = separator.code, .plain = append_digits((Phrase){""}, "", text, start)};
    bool allows_pair = end - start < GROUP_SIZE && separator.code == ',';
    while (end < text.length && text_decode(text, end).code == separator.code) {
        size_t group = end + separator.length;
        size_t size = count_digits(text, group);
        if (size != GROUP_SIZE && !(size == 2 && allows_pair)) break;
        end = group + size;
        read.span = span_of(start, end);
        read.separator_count++;
        read.is_padded |= size == GROUP_SIZE && text.bytes[group] == '0';
        read.plain = append_digits(read.plain, "", text, group);
        if (size < GROUP_SIZE) continue;
        whole = read;
        allows_pair = false;
    }
    char mark = text_at(text, whole.span.end);
    if (whole.separator_count > 0 && (mark == '.' || mark == ',') && mark != separator.code &&
        is_digit(text_at(text, whole.span.end + 1))) {
        whole.has_fraction = true;
        whole.plain = append_digits(whole.plain, ".", text, whole.span.end + 1);
        whole.span.end += 1 + (uint32_t)count_digits(text, whole.span.end + 1);
    }
    return whole;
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
