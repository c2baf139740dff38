#include "syntax/tags.h"

#include "syntax/string_literal.h"
#include "value/string_operations.h"
#include "value/tag.h"

Node *node_tag(Parser *parser, Span span, const Reading *reading) {
    Node *node = node_input(parser, span);
    *node->input = tag_input(parser_text(parser, span), reading);
    return node;
}

// ~ACC:User~ in a string is legal plain text, and surely a tag that lacks a colon.
static void warn_of_broken_tag(Parser *parser, size_t start) {
    Text source = parser->lexer.source;
    size_t colon = name_end(source, start + 1);
    if (colon == start + 1 || text_at(source, colon) != ':' || text_at(source, colon + 1) == ':') return;
    size_t end = name_end(source, colon + 1 + (text_at(source, colon + 1) == '%'));
    end += text_at(source, end) == '%';
    if (end == colon + 1 || text_at(source, end) != '~') return;
    warn(parser->lexer.diagnostics, ERROR_SYNTAX, span_of(start, end + 1),
         "this is plain text, not a tag; a tag has two colons, as in ~ID::Name~");
}

Node *parse_quoted_tag(Parser *parser, size_t start, size_t *end) {
    if (parser->lexer.source.bytes[start] != '~' || !parser->sees_tags) return NULL;
    *end = tag_end(parser->lexer.source, start);
    if (*end) return node_tag(parser, span_of(start, *end), &quoted_tag_reading);
    warn_of_broken_tag(parser, start);
    return NULL;
}

Node *parse_template(Parser *parser) {
    Text source = parser->lexer.source;
    Node *pieces = node_apply(parser, &join_pieces, span_of(0, source.length));
    for (size_t offset = 0; offset < source.length;) {
        Span tag = tag_find(source, offset);
        add_text_piece(parser, pieces, text_between(source, offset, tag.start));
        if (tag.end > tag.start) node_append(pieces, node_tag(parser, tag, &quoted_tag_reading));
        offset = tag.end;
    }
    return close_pieces(parser, pieces, pieces->span);
}

Node *parse_tags_to_paste(Parser *parser) {
    Text source = parser->lexer.source;
    Node *paste = node_new(parser, FORM_PASTE, span_of(0, source.length));
    for (Span tag = tag_find(source, 0); tag.end > tag.start; tag = tag_find(source, tag.end)) {
        node_append(paste, node_tag(parser, tag, &quoted_tag_reading));
    }
    return paste->count > 0 ? paste : NULL;
}
