#include "syntax/tags.h"

#include "data/tag.h"
#include "operations/string_operations.h"
#include "syntax/string_literal.h"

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

static bool follows_two_colons_and_a_word(Text source, size_t tilde) {
    size_t start = tilde;
    while (start > 0 && source.bytes[start - 1] != ':' && source.bytes[start - 1] != '~') start--;
    return start >= 2 && start < tilde && text_starts_with(text_from(source, start - 2), text_of("::")) &&
           member_end(source, start) == tilde;
}

void warn_of_broken_tag(Parser *parser, size_t tilde) {
    if (warn_of_script(parser, tilde)) return;
    Text source = parser->lexer.source;
    size_t colon = name_end(source, tilde + 1);
    size_t member = colon + 1 + (text_at(source, colon + 1) == ':');
    size_t end = member_end(source, member);
    bool opens_one = colon > tilde + 1 && text_at(source, colon) == ':' && end > member &&
                     (member > colon + 1 || text_at(source, end) == '~');
    if (!opens_one && !follows_two_colons_and_a_word(source, tilde)) return;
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
