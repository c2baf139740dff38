#include "syntax/strings.h"

#include "data/tag.h"
#include "operations/strings.h"

// ---- String literals

// The fixed text since the opening quote or the last substitution. It is the source's own until an escape changes it.
typedef struct Stretch {
    size_t start;
    char *bytes;
    uint32_t length;
    bool is_changed;
} Stretch;

size_t closing_quote_length(Text source, size_t offset, bool is_typographic) {
    if (text_at(source, offset) == '"') return 1;
    if (!is_typographic || offset >= source.length) return 0;
    Character character = text_decode(source, offset);
    return plain_form(character.code) == '"' ? character.length : 0;
}

int find_escape(Text escapes, char letter) {
    for (size_t i = 0; i < escapes.length; i += 2) {
        if (escapes.bytes[i] == letter) return (unsigned char)escapes.bytes[i + 1];
    }
    return -1;
}

void add_text_piece(Parser *parser, Node *pieces, Text text) {
    if (text.length > 0) node_append(pieces, node_hide(node_constant(parser, value_string(text), pieces->at)));
}

Node *close_pieces(Parser *parser, Node *pieces, Span span) {
    pieces->span = pieces->at = span;
    if (parser_takes_notes(parser)) return pieces;
    if (pieces->count == 0) return node_constant(parser, value_empty_string(), span);
    if (pieces->count > 1) return pieces;
    Node *only = pieces->first;
    if (only->form == FORM_CONSTANT) only->at = span;
    only->parent = NULL;
    only->is_hidden = false;
    only->span = span;
    return only;
}

static void push(Parser *parser, Stretch *stretch, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        stretch->bytes = arena_make_room(parser->arena, stretch->bytes, stretch->length, 1);
        stretch->bytes[stretch->length++] = text.bytes[i];
    }
}

// Puts `meaning` in place of the source's text from `start` to `end`.
static void replace(Parser *parser, Stretch *stretch, size_t start, size_t end, Text meaning) {
    push(parser, stretch, text_between(parser->lexer.source, stretch->start, start));
    push(parser, stretch, meaning);
    stretch->start = end;
    stretch->is_changed = true;
}

static Text end_stretch(Parser *parser, Stretch *stretch, size_t end) {
    Text rest = text_between(parser->lexer.source, stretch->start, end);
    if (!stretch->is_changed) return rest;
    push(parser, stretch, rest);
    return (Text){stretch->bytes, stretch->length};
}

// Returns where reading goes on.
COLD static size_t fail_escape(Parser *parser, size_t start) {
    Text source = parser->lexer.source;
    size_t end = start + 1;
    if (end < source.length && !is_line_end(source.bytes[end])) end += text_decode(source, end).length;
    if (parser->lexer.splitter) {
        lexer_split(&parser->lexer, LEXEME_ERROR, span_of(start, end));
    } else if (parser->lexer.dialect->has_tags && parser->sees_tags && tag_end(source, start + 1)) {
        parser_fail(parser, span_of(start, end), "an escape cannot run into a tag; write \\\\ for a backslash");
    } else {
        lexer_fail(&parser->lexer, ERROR_SYNTAX, span_of(start, end),
                   "%s is not a valid escape; write \\\\ for a backslash",
                   phrase_quoted(text_between(source, start, end), '\'').text);
    }
    return end;
}

// In "C:\temp\new" the escapes are valid, and surely not meant.
static void warn_of_windows_path(Parser *parser, Span literal) {
    Text text = parser_text(parser, literal);
    bool is_path = false;
    for (size_t i = 1; i + 1 < text.length; i++) {
        if (text.bytes[i] != '\\') continue;
        bool follows_drive = i >= 3 && text.bytes[i - 1] == ':' && is_ascii_letter(text.bytes[i - 2]) &&
                             !is_ascii_letter(text.bytes[i - 3]);
        is_path |= follows_drive || (i == 1 && text.bytes[2] == '\\' && text_at(text, 3) != '\\' &&
                                     text_find(text, text_of("\\\\"), 3) == NOT_FOUND);
        char letter = text.bytes[++i];
        if (!is_path || !is_ascii_letter(letter) || !(follows_drive || is_ascii_letter(text_at(text, i + 1)))) continue;
        warn(parser->lexer.diagnostics, ERROR_SYNTAX, span_of(literal.start + i - 1, literal.start + i + 1),
             "this is the escape \\%c, not a folder; in a Windows path, write \\\\ for each backslash", letter);
        return;
    }
}

static void warn_of_foreign_tag(Parser *parser, size_t tilde) {
    size_t end = tag_end(parser->lexer.source, tilde);
    if (!end) return;
    warn(parser->lexer.diagnostics, ERROR_SYNTAX, span_of(tilde, end),
         "this is plain text: only the autostore dialect and templates have tags");
}

// Returns where the escape at `start` ends.
OUT_OF_LINE static size_t read_escape(Parser *parser, Stretch *stretch, size_t start) {
    Text source = parser->lexer.source;
    const StringStyle *style = &parser->lexer.dialect->strings;
    int simple = find_escape(style->escapes, text_at(source, start + 1));
    char bytes[LONGEST_CHARACTER] = {(char)simple};
    size_t length = 1;
    size_t end = simple >= 0 ? start + 2 : style->read_escape ? style->read_escape(source, start, bytes, &length) : 0;
    if (end == 0) return fail_escape(parser, start);
    replace(parser, stretch, start, end, (Text){bytes, length});
    return end;
}

// Reads up to the closing quote, and returns its offset. `pieces` stays NULL unless there is a substitution, and the
// text after the last one is left in `stretch`: "a~A::x~b" gives the pieces "a" and the tag, and the stretch "b".
static size_t read_body(Parser *parser, Span opening, Stretch *stretch, Node **pieces) {
    Text source = parser->lexer.source;
    const StringStyle *style = &parser->lexer.dialect->strings;
    bool is_typographic = opening.end - opening.start > 1;
    size_t offset = opening.end;
    while (offset < source.length && !is_line_end(source.bytes[offset]) && !parser->lexer.has_failed) {
        char byte = source.bytes[offset];
        size_t end = offset + 1;
        if (is_ascii(byte) && byte != '"' && byte != '\\' && byte != '~') {
            offset = end;
            continue;
        }
        if (byte == '~' && !parser->lexer.dialect->has_tags && parser->lexer.diagnostics->wants_warnings)
            warn_of_foreign_tag(parser, offset);
        size_t quote = closing_quote_length(source, offset, is_typographic);
        Node *substitution =
            !quote && style->parse_substitution ? style->parse_substitution(parser, offset, &end) : NULL;
        if (quote) {
            size_t second = style->escapes.length ? 0 : closing_quote_length(source, offset + quote, is_typographic);
            if (!second) return offset;
            end = offset + quote + second;
            replace(parser, stretch, offset, end, text_of("\""));
        } else if (substitution) {
            if (!*pieces) *pieces = node_note(parser, node_apply(parser, &join_pieces, opening), ROLE_STRING);
            add_text_piece(parser, *pieces, end_stretch(parser, stretch, offset));
            node_append(*pieces, substitution);
            *stretch = (Stretch){.start = end};
        } else {
            end = byte == '\\' && style->escapes.length ? read_escape(parser, stretch, offset) : offset + 1;
        }
        offset = end;
    }
    if (!parser->lexer.has_failed) lexer_reach(&parser->lexer, offset);
    parser_fail(parser, opening, "this string is not closed on its line; end it with a double quote");
    return offset;
}

Node *parse_string(Parser *parser) {
    Lexer *lexer = &parser->lexer;
    Span opening = lexer->token.span;
    Stretch stretch = {.start = opening.end};
    Node *pieces = NULL;
    size_t closing = read_body(parser, opening, &stretch, &pieces);
    if (lexer->has_failed) return node_constant(parser, value_null(), opening);

    Text text = end_stretch(parser, &stretch, closing);
    if (lexer->diagnostics->wants_warnings && lexer->dialect->strings.escapes.length)
        warn_of_windows_path(parser, span_of(opening.start, closing));
    // A substitution may have moved the lexer, which must see the whole literal as one token.
    lexer->token.span.start = opening.start;
    lexer_resume(lexer, closing + closing_quote_length(lexer->source, closing, true));
    if (!pieces) return node_constant(parser, value_string(text), lexer->previous);
    add_text_piece(parser, pieces, text);
    return close_pieces(parser, pieces, lexer->previous);
}

// ---- Tags

// The vendor runs a script that stands between <?> and </?> in a tag. Warns if the tag at `tilde` has one.
static bool warn_of_script(Parser *parser, size_t tilde) {
    Text source = parser->lexer.source;
    const char *next = memchr(source.bytes + tilde + 1, '~', source.length - tilde - 1);
    Span span = span_of(tilde, next ? (size_t)(next - source.bytes) + 1 : source.length);
    size_t script = text_find(span_text(source, span), text_of("<?>"), 0);
    if (script == NOT_FOUND || text_find(span_text(source, span), text_of("::"), 0) > script) return false;
    warn(parser->lexer.diagnostics, ERROR_SYNTAX, span,
         "a script between <?> and </?> is not run; work the value out in the resolver, or in an expression");
    return true;
}

Node *node_tag(Parser *parser, Span span, const Reading *reading) {
    if (parser->lexer.diagnostics->wants_warnings) warn_of_script(parser, span.start);
    lexer_split(&parser->lexer, LEXEME_TAG, span);
    Node *node = node_input(parser, span);
    *node->input = tag_input(parser_text(parser, span), reading);
    return node;
}

// Where a word that may be written %Name% ends; `start` if there is none.
static size_t member_end(Text source, size_t start) {
    size_t name = start + (text_at(source, start) == '%');
    size_t end = name_end(source, name);
    return end == name ? start : end + (text_at(source, end) == '%');
}

// Where the two colons are, if they and a word come just before the tilde; otherwise NOT_FOUND.
static size_t colons_before(Text source, size_t tilde) {
    size_t start = tilde;
    while (start > 0 && source.bytes[start - 1] != ':' && source.bytes[start - 1] != '~') start--;
    bool has_them = start >= 2 && start < tilde && text_starts_with(text_from(source, start - 2), text_of("::")) &&
                    member_end(source, start) == tilde;
    return has_them ? start - 2 : NOT_FOUND;
}

// In "~upper(A::x)~" and "~upper(~A::x~)~".
static bool warn_of_call(Parser *parser, size_t tilde) {
    Text source = parser->lexer.source;
    size_t bracket = name_end(source, tilde + 1);
    if (bracket == tilde + 1 || text_at(source, bracket) != '(') return false;
    size_t component = bracket + 1;
    while (is_among(text_at(source, component), " \"~")) component++;
    if (!text_starts_with(text_from(source, name_end(source, component)), text_of("::"))) return false;
    Phrase name = phrase_plain(text_between(source, tilde + 1, bracket));
    const Options *options = parser->options;
    warn(parser->lexer.diagnostics, ERROR_SYNTAX, span_of(tilde, bracket + 1),
         options->is_template ? "a tag cannot hold a call; write {{ %s(…) }}%s"
                              : "a tag cannot hold a call; write %s(…) outside the quotes%s",
         name.text, options->is_template && !options->has_expressions ? ", with the option 'expressions'" : "");
    return true;
}

// Whether the tilde is one that is left over in "~A::~B::c~~", "~~B::c~::x~" or "~A::%~B::c~%~".
static bool shows_tag_in_tag(Text source, size_t tilde) {
    size_t after = name_end(source, tilde + 1);
    if (after > tilde + 1 && text_starts_with(text_from(source, after), text_of("::~")))
        return tag_end(source, after + TAG_SEPARATOR_LENGTH) != 0;
    size_t colons = colons_before(source, tilde);
    after += text_at(source, after) == '%';
    return colons != NOT_FOUND &&
           (text_at(source, colons - 1) == '~' || (text_at(source, after) == '~' && !tag_end(source, after)));
}

void warn_of_broken_tag(Parser *parser, size_t tilde) {
    if (warn_of_script(parser, tilde) || warn_of_call(parser, tilde)) return;
    if (shows_tag_in_tag(parser->lexer.source, tilde)) {
        warn(parser->lexer.diagnostics, ERROR_SYNTAX, span_of(tilde, tilde + 1),
             "a tag cannot hold another tag; choose between whole tags with a condition, or look the value up in a "
             "table");
        return;
    }
    Text source = parser->lexer.source;
    size_t colon = name_end(source, tilde + 1);
    size_t member = colon + 1 + (text_at(source, colon + 1) == ':');
    size_t end = member_end(source, member);
    bool opens_one = colon > tilde + 1 && text_at(source, colon) == ':' && end > member &&
                     (member > colon + 1 || text_at(source, end) == '~');
    if (!opens_one && colons_before(source, tilde) == NOT_FOUND) return;
    warn(parser->lexer.diagnostics, ERROR_SYNTAX, span_of(tilde, opens_one ? end : tilde + 1),
         "this is plain text, not a tag; a tag has two tildes and two colons, as in ~ID::Name~");
}

// A typographic quote closes a string that one opened, and so is no more part of a tag than a plain one is.
static bool holds_closing_quote(const Parser *parser, size_t start, size_t end) {
    Span opening = parser_token(parser)->span;
    if (opening.end - opening.start == 1) return false;
    while (start < end && !closing_quote_length(parser->lexer.source, start, true)) start++;
    return start < end;
}

Node *parse_quoted_tag(Parser *parser, size_t start, size_t *end) {
    if (parser->lexer.source.bytes[start] != '~' || !parser->sees_tags) return NULL;
    *end = tag_end(parser->lexer.source, start);
    if (*end && !holds_closing_quote(parser, start, *end))
        return node_tag(parser, span_of(start, *end), &quoted_tag_reading);
    if (parser->lexer.diagnostics->wants_warnings) warn_of_broken_tag(parser, start);
    return NULL;
}

Node *parse_tags_to_paste(Parser *parser) {
    Text source = parser->lexer.source;
    Node *paste = node_new(parser, FORM_PASTE, span_of(0, source.length));
    for (Span tag = tag_find(source, 0); tag.end > tag.start && !parser->lexer.has_failed;
         tag = tag_find(source, tag.end)) {
        node_append(paste, node_tag(parser, tag, &quoted_tag_reading));
    }
    return paste->count > 0 ? paste : NULL;
}
