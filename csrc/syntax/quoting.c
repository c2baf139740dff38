#include "syntax/quoting.h"

enum { DEEPEST_QUOTING = 32, LONGEST_EXCERPT = 16 };

static Text rest(const Quoting *quoting) { return text_from(quoting->outline, quoting->offset); }

// The end of the outline reads as a hole too.
static char peek(const Quoting *quoting, size_t distance) { return text_at(rest(quoting), distance); }

static char previous(const Quoting *quoting) { return text_at(quoting->outline, quoting->offset - 1); }

static bool is_at(const Quoting *quoting, const char *text) { return text_starts_with(rest(quoting), text_of(text)); }

static bool take(Quoting *quoting, const char *text) {
    if (!is_at(quoting, text)) return false;
    quoting->offset += strlen(text);
    return true;
}

// Each `pass_` function moves past one thing that has no hole in it. If it cannot, it stops at the hole, or at what it
// is not sure of, and returns false.
static bool pass_byte(Quoting *quoting) {
    if (peek(quoting, 0) == HOLE) return false;
    quoting->offset++;
    return true;
}

// ---- JSON

static bool pass_json(Quoting *quoting) {
    size_t length = is_at(quoting, "\\u") ? strlen("\\u0000") : is_at(quoting, "\\") ? 2 : 1;
    if (peek(quoting, 0) == '"') quoting->is_in_string = !quoting->is_in_string;
    while (length > 0 && pass_byte(quoting)) length--;
    return length == 0;
}

// ---- A shell's quotes and expansions. Each is entered after its opening characters.

static bool pass_shell(Quoting *quoting);
static bool pass_dollar(Quoting *quoting, bool is_in_quotes);

static bool is_name_byte(char byte) { return is_ascii_letter(byte) || is_digit(byte) || byte == '_'; }

// Up to and past `closing`, with none of `doubtful` on the way.
static bool pass_until(Quoting *quoting, const char *closing, const char *doubtful) { // NOLINT(*-swappable-parameters)
    while (!take(quoting, closing)) {
        if (is_among(peek(quoting, 0), doubtful) || !pass_byte(quoting)) return false;
    }
    return true;
}

static bool pass_backquotes(Quoting *quoting) {
    while (!take(quoting, "`")) {
        take(quoting, "\\");
        if (!pass_byte(quoting)) return false;
    }
    return true;
}

// To dash, $'a\'b' has ended before the b.
static bool pass_dollar_quotes(Quoting *quoting) {
    while (!take(quoting, "'")) {
        if ((take(quoting, "\\") && is_at(quoting, "'")) || !pass_byte(quoting)) return false;
    }
    return true;
}

static bool pass_double_quotes(Quoting *quoting) {
    while (!take(quoting, "\"")) {
        bool is_passed = take(quoting, "$")   ? pass_dollar(quoting, true)
                         : take(quoting, "`") ? pass_backquotes(quoting)
                                              : (take(quoting, "\\"), pass_byte(quoting));
        if (!is_passed) return false;
    }
    return true;
}

// ${name:-word}. Shells disagree on what a quote means there, if the whole is in quotes.
static bool pass_parameter(Quoting *quoting, bool is_in_quotes) {
    if (!is_name_byte(peek(quoting, 0)) && !is_among(peek(quoting, 0), "#@*?!-")) return false;
    if (++quoting->depth > DEEPEST_QUOTING) return false;
    while (!take(quoting, "}")) {
        if (is_among(peek(quoting, 0), is_in_quotes ? "'\"\\`({" : "\\`({")) return false;
        bool is_passed = take(quoting, "$")    ? pass_dollar(quoting, true)
                         : take(quoting, "'")  ? pass_until(quoting, "'", "")
                         : take(quoting, "\"") ? pass_double_quotes(quoting)
                                               : pass_byte(quoting);
        if (!is_passed) return false;
    }
    quoting->depth--;
    return true;
}

// Up to the bracket that closes one. A `case` has brackets that close nothing, and a comment may hide one.
static bool pass_brackets(Quoting *quoting) {
    if (++quoting->depth > DEEPEST_QUOTING) return false;
    quoting->is_in_word = false;
    for (size_t open = 1; open > 0;) {
        bool is_case = is_at(quoting, "case") && !is_name_byte(peek(quoting, strlen("case")));
        if (!quoting->is_in_word && (is_case || is_at(quoting, "#"))) return false;
        if (is_among(peek(quoting, 0), "()")) {
            open += peek(quoting, 0) == '(' ? 1 : SIZE_MAX;
            quoting->offset++;
            quoting->is_in_word = false;
        } else if (!pass_shell(quoting)) {
            return false;
        }
    }
    quoting->depth--;
    return true;
}

// Outside quotes, what is in $(…) is read just as what is around it, so its end does not matter and it may have holes.
static bool pass_dollar(Quoting *quoting, bool is_in_quotes) {
    if (peek(quoting, 0) == HOLE || is_at(quoting, "[") || is_at(quoting, "\\\n")) return false;
    if (is_at(quoting, "$") && is_among(peek(quoting, 1), "({'\"")) return is_in_quotes && peek(quoting, 1) == '"';
    if (!is_in_quotes && take(quoting, "'")) return pass_dollar_quotes(quoting);
    if (take(quoting, "{")) return pass_parameter(quoting, is_in_quotes);
    return !is_in_quotes || !take(quoting, "(") || pass_brackets(quoting);
}

// ---- A shell's commands

// The start of ${name:-HOLE}, which is the one expansion that takes a value just as a command does.
static bool pass_to_default(Quoting *quoting) {
    size_t length = strlen("${");
    if (!is_at(quoting, "${") || quoting->depth > 0) return false;
    while (is_name_byte(peek(quoting, length))) length++;
    length += peek(quoting, length) == ':';
    if (!is_among(peek(quoting, length), "-=+") || peek(quoting, length + 1) != HOLE ||
        peek(quoting, length + 2) != '}')
        return false;
    quoting->offset += length + 1;
    return true;
}

// The word after << ends a here-document, and bash expands the one after >& twice. Only a plain one will do.
static bool pass_plain_word(Quoting *quoting) {
    while (take(quoting, " ") || take(quoting, "\t")) continue;
    const char *quote = take(quoting, "'") ? "'" : take(quoting, "\"") ? "\"" : "";
    if (!take(quoting, "$")) take(quoting, "\\");
    size_t start = quoting->offset;
    while (is_name_byte(peek(quoting, 0)) || is_among(peek(quoting, 0), "-./")) quoting->offset++;
    return quoting->offset > start && take(quoting, quote) && is_among(peek(quoting, 0), " \t\n;&|<>)");
}

// In $((1 << 2)) it is a shift, but a here-document only makes the next line doubtful.
static bool pass_document_mark(Quoting *quoting) {
    quoting->awaits_document = true;
    take(quoting, "-");
    return pass_plain_word(quoting);
}

static bool pass_comment(Quoting *quoting) {
    // In "$(a)#b" and in bash's patterns there is none.
    if (is_among(previous(quoting), "()") || quoting->is_in_test) return false;
    while (!is_at(quoting, "\n")) {
        if (!pass_byte(quoting)) return false;
    }
    return true;
}

// The two lines become one before anything else is read, so without a blank they could make "<<" or "$(".
static bool pass_continuation(Quoting *quoting) {
    bool is_apart = (!quoting->is_in_word && is_among(previous(quoting), " \t")) || is_among(peek(quoting, 2), " \t");
    return is_apart && take(quoting, "\\\n");
}

// Bash runs what it finds in arithmetic and in a subscript, quotes or no quotes: ((…)), a[…]=1 and a=([…]=1).
static bool pass_word_piece(Quoting *quoting) {
    char before = previous(quoting);
    if (is_at(quoting, "((") || (is_at(quoting, "(") && is_among(before, "=@!+*?")))
        return take(quoting, "(") && pass_brackets(quoting);
    if (is_name_byte(before) && take(quoting, "[")) return pass_until(quoting, "]", "'\"`\\()[{#<>\n");
    if (pass_to_default(quoting)) return true;
    if (take(quoting, "$")) return pass_dollar(quoting, false);
    if (take(quoting, "'")) return pass_until(quoting, "'", "");
    if (take(quoting, "\"")) return pass_double_quotes(quoting);
    if (take(quoting, "`")) return pass_backquotes(quoting);
    take(quoting, "\\");
    return pass_byte(quoting);
}

static bool pass_shell(Quoting *quoting) {
    char byte = peek(quoting, 0);
    if (is_at(quoting, "\\\n")) return pass_continuation(quoting);
    if (byte == '\n' && quoting->awaits_document) return false;
    if (!quoting->is_in_word) {
        if (byte == '#') return pass_comment(quoting);
        if (is_at(quoting, "[[") || is_at(quoting, "]]")) quoting->is_in_test = byte == '[';
    }
    bool is_passed = take(quoting, "<<<") || (take(quoting, "<<")                          ? pass_document_mark(quoting)
                                              : take(quoting, ">&") || take(quoting, "<&") ? pass_plain_word(quoting)
                                                                                           : pass_word_piece(quoting));
    quoting->is_in_word = !is_among(byte, " \t\n;&|()<>");
    return is_passed;
}

static bool has_number_test(Text outline) {
    static const char tests[][sizeof "-eq"] = {"-eq", "-ne", "-lt", "-le", "-gt", "-ge", "-v"};
    for (size_t i = 0; i < COUNT_OF(tests); i++) {
        if (text_find(outline, text_of(tests[i]), 0) != NOT_FOUND) return true;
    }
    return false;
}

// ---- Places

// `start` is where the thing began that could not be passed.
COLD static Phrase reason_to_refuse(const Quoting *quoting, size_t start) {
    Text thing = text_from(quoting->outline, start);
    if (peek(quoting, 0) != HOLE) {
        size_t length = 1;
        while (length < LONGEST_EXCERPT && text_at(thing, length) != HOLE) length++;
        if (thing.bytes[0] == '\n') return (Phrase){"in or after a here-document"};
        return phrase_format("after %s, which shells may read in several ways",
                             phrase_quoted(text_between(thing, 0, length), '\'').text);
    }
    switch (thing.bytes[0]) {
    case '\\':
        return (Phrase){"after a backslash"};
    case '\'':
    case '"':
        return (Phrase){"inside the template's own quotes; leave them out, as each value gets its own"};
    case '`':
        return (Phrase){"inside backquotes; write $(…) instead"};
    case '#':
        return (Phrase){"in a comment"};
    case '$':
        return (Phrase){"after a $, or inside ${…}"};
    case '<':
    case '>':
        return (Phrase){"after <<, <& or >&"};
    default:
        return (Phrase){"in arithmetic, an array or a subscript"};
    }
}

// What another template must not start with, nor be followed by: it could pair up with the character before it.
static bool may_pair_up(char byte) { return is_among(byte, "#([<&}"); }

bool quoting_place(Quoting *quoting, Piece *piece, Phrase *refusal) {
    Escape escape = quoting->escape;
    piece->escape = piece->nests = escape;
    if (escape != ESCAPE_JSON && escape != ESCAPE_SHELL) return true;
    if (escape == ESCAPE_SHELL && quoting->offset == 0) quoting->has_number_test = has_number_test(quoting->outline);
    while (peek(quoting, 0) != HOLE) {
        size_t start = quoting->offset;
        if (escape == ESCAPE_JSON ? pass_json(quoting) : pass_shell(quoting)) continue;
        *refusal = reason_to_refuse(quoting, start);
        return false;
    }
    quoting->offset++;
    quoting->is_in_word = true;
    if (escape == ESCAPE_JSON && !quoting->is_in_string) piece->escape = ESCAPE_JSON_VALUE;
    if (escape == ESCAPE_JSON ? quoting->is_in_string : may_pair_up(peek(quoting, 0)) || quoting->awaits_document)
        piece->nests = ESCAPE_NONE;
    if (!quoting->is_in_test || !quoting->has_number_test) return true;
    *refusal = (Phrase){"in a [[ … ]] that may compare numbers; write [ … ] instead"};
    return false;
}

bool quoting_can_nest(Quoting *quoting) {
    Piece after;
    Phrase refusal;
    return quoting_place(quoting, &after, &refusal) && after.nests != ESCAPE_NONE && !quoting->is_in_test &&
           (quoting->escape != ESCAPE_SHELL || !may_pair_up(quoting->outline.bytes[0]));
}
