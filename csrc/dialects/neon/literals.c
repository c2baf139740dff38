// Neon's numbers, strings, arrays and dictionaries, as the source writes them.
#include "dialects/neon/neon.h"
#include "operations/decimal.h"
#include "syntax/forms.h"
#include "syntax/mistakes.h"
#include "syntax/strings.h"

// Where a run of digits ends. Underscores may stand anywhere after the first.
static size_t digits_end(Text source, size_t start, unsigned base) {
    size_t end = start;
    while (digit_value(text_at(source, end)) < base || (end > start && text_at(source, end) == '_')) end++;
    return end;
}

static size_t decimal_end(Text source, size_t start) {
    size_t end = digits_end(source, start, 10);
    if (text_at(source, end) == '.') end = digits_end(source, end + 1, 10);
    size_t last = exponent_read(source, end, &(int64_t){0});
    return last > end ? digits_end(source, last - 1, 10) : end;
}

static Text without_underscores(Parser *parser, Text text) {
    char *bytes = arena_allocate(parser->arena, text.length);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] != '_') bytes[length++] = text.bytes[i];
    }
    return (Text){bytes, length};
}

Node *neon_parse_number(Parser *parser) {
    Text source = parser->lexer.source;
    size_t start = parser_token(parser)->span.start;
    char letter = ascii_lower(text_at(source, start + 1));
    unsigned base = source.bytes[start] != '0' ? 10 : letter == 'x' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
    if (digit_value(text_at(source, start + 2)) >= base) base = 10;
    size_t first = base == 10 ? start : start + 2;
    size_t end = base == 10 ? decimal_end(source, first) : digits_end(source, first, base);

    size_t point = digits_end(source, first, base);
    if (point < end && source.bytes[point] == '.' && !is_digit(text_at(source, point + 1))) {
        return parser_fail(parser, span_of(start, point + 1), "a number has digits after its decimal point, as in 5.0");
    }
    Value number;
    Text digits = without_underscores(parser, text_between(source, first, end));
    if (base == 10 ? !decimal_read(digits, &number) : !decimal_read_in_base(digits, base, &number)) {
        return parser_fail(parser, span_of(start, end), "this number is too large");
    }
    return node_constant(parser, number, end_number(parser, end));
}

size_t neon_read_escape(Text source, size_t start, char bytes[LONGEST_CHARACTER], size_t *length) {
    char letter = text_at(source, start + 1);
    size_t end = start + 2 + (letter == 'u' ? 4 : 8);
    if (ascii_lower(letter) != 'u' || end > source.length) return 0;
    Magnitude code = magnitude_read(text_between(source, 0, end), start + 2, 16);
    *length = code.end == end ? character_encode((int64_t)code.value, bytes) : 0;
    return *length > 0 ? end : 0;
}

// Line ends are the same however the source was saved.
static Text with_plain_line_ends(Parser *parser, Text text) {
    char *bytes = arena_allocate(parser->arena, text.length);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.bytes[i] != '\r' || text_at(text, i + 1) != '\n')
            bytes[length++] = (char)(text.bytes[i] == '\r' ? '\n' : text.bytes[i]);
    }
    return (Text){bytes, length};
}

// The first quote from `offset` on that `ending` follows, or NOT_FOUND. A plain raw string has no ending, and one line.
static size_t find_closing_quote(Text source, size_t offset, Text ending, bool is_typographic) {
    for (; offset < source.length && (ending.length > 0 || !is_line_end(source.bytes[offset])); offset++) {
        size_t quote = closing_quote_length(source, offset, is_typographic);
        size_t same = 0;
        while (quote && same < ending.length && text_at(source, offset + quote + same) == ending.bytes[same]) same++;
        if (quote && same == ending.length) return offset;
    }
    return NOT_FOUND;
}

Node *neon_parse_raw_string(Parser *parser) {
    Text source = parser->lexer.source;
    size_t start = parser_token(parser)->span.start;
    size_t label_end = name_end(source, start + 1);
    Text ending = text_between(source, start, text_at(source, label_end) == '@' ? label_end + 1 : start);
    size_t opening = start + (ending.length > 0 ? ending.length : 1);
    size_t quote = closing_quote_length(source, opening, true);
    if (!quote)
        return parser_fail(parser, span_of(start, start + 1),
                           "a raw string is written @\"text\" or @tag@\"text\"@tag@");
    if (quote > 1) lexer_note_pasted(&parser->lexer, opening);
    size_t closing = find_closing_quote(source, opening + quote, ending, quote > 1);
    if (closing == NOT_FOUND) {
        size_t end = ending.length > 0 ? source.length : opening;
        while (end < source.length && !is_line_end(source.bytes[end])) end++;
        lexer_reach(&parser->lexer, end);
        return parser_fail(parser, span_of(start, opening + quote), "this raw string is never closed");
    }
    lexer_resume(&parser->lexer, closing + closing_quote_length(source, closing, true) + ending.length);
    return node_constant(parser,
                         value_string(with_plain_line_ends(parser, text_between(source, opening + quote, closing))),
                         parser->lexer.previous);
}

static Node *parse_format(Parser *parser, Node *text, size_t *end) {
    Text source = parser->lexer.source;
    Span written = span_of(parser_token(parser)->span.start + 1, parser_token(parser)->span.start + 1);
    while (written.end < source.length && !strchr(")\"\r\n", source.bytes[written.end])) written.end++;
    if (text_at(source, written.end) != ')')
        return parser_fail(parser, written, "this format is never closed; end it with )");
    *end = written.end + 1;
    lexer_split(&parser->lexer, LEXEME_PUNCTUATION, span_of(written.start - 1, written.start));
    lexer_split(&parser->lexer, LEXEME_PUNCTUATION, span_of(written.end, *end));
    Node *node = node_hide(node_apply(parser, &neon.format, written));
    node_append(node, text);
    node_append(node, node_hide(node_constant(parser, value_string(span_text(source, written)), written)));
    return node;
}

// The lexer has the whole string as its token. For "a\(x:.2f)b" it is restarted at the x, and is left on the : or the )
// that ends the expression, since to go on would read the rest of the string as code. `end` is where that rest starts.
Node *neon_parse_substitution(Parser *parser, size_t start, size_t *end) {
    Lexer *lexer = &parser->lexer;
    if (lexer->source.bytes[start] != '\\' || text_at(lexer->source, start + 1) != '(') return NULL;
    lexer->token.span.start = (uint32_t)start;
    lexer_resume(lexer, start + 2);
    Node *node = node_hide(node_apply(parser, &neon.print, lexer->previous));
    lexer_split(lexer, LEXEME_PUNCTUATION, span_of(start, start + 2));
    if (lexer->splitter) {
        lexer->splitter->skim(lexer->splitter);
    } else {
        node_append(node, parse_nested(parser, 0));
    }
    *end = lexer->token.span.end;
    if (parser_at(parser, ":") || parser_at(parser, ":=")) return parse_format(parser, node, end);
    if (!parser_at(parser, ")")) return parser_unexpected(parser, "')' or ':'");
    lexer_split(lexer, LEXEME_PUNCTUATION, lexer->token.span);
    return node;
}

static Node *parse_range(Parser *parser, Node *node) {
    node_note(parser, node, ROLE_RANGE)->op = &neon.range;
    node->at = parser->lexer.previous;
    node_append(node, parse_nested(parser, 0));
    node_append(node, parser_accept(parser, "STEP") ? parse_nested(parser, 0)
                                                    : node_hide(node_constant(parser, value_integer(1), node->at)));
    parser_expect(parser, "]");
    return node;
}

// Takes a comma or the closing bracket, and says whether another item follows.
static bool has_next_item(Parser *parser, const char *closing, const char *wanted) {
    bool has_comma = parser_accept(parser, ",");
    if (parser_accept(parser, closing)) return false;
    if (!has_comma) parser_unexpected(parser, wanted);
    return has_comma;
}

Node *neon_parse_array(Parser *parser) {
    Node *node = node_note(parser, node_apply(parser, &neon.array, parser_take(parser)), ROLE_ARRAY);
    uint32_t start = node->at.start;
    for (bool has_item = !parser_accept(parser, "]"); has_item; has_item = has_next_item(parser, "]", "',' or ']'")) {
        node_append(node, parse_nested(parser, 0));
        if (node->count == 1 && parser_accept(parser, "TO"))
            return node_close(parser, parse_range(parser, node), start);
    }
    warn_of_split_number(&parser->lexer, node, GROUPS_IF_TIGHTER);
    return node_close(parser, node, start);
}

// The keys inside this one have been seen to, and going through them again would take depth times length.
static bool is_made_of_constants(Node *root) {
    Walk walk = walk_from(root);
    do {
        if (walk.node->form != FORM_CONSTANT && walk.node->form != FORM_APPLY) return false;
        const Node *parent = walk.node->parent;
        walk.is_leaving |= parent && parent->op == &neon.dictionary && walk.node->position % 2 == 0;
        walk_on(&walk);
    } while (walk.node);
    return true;
}

static Node *parse_key(Parser *parser, NameMap *seen) {
    Node *key = parse_nested(parser, 0);
    if (!is_made_of_constants(key))
        return parser_fail(parser, key->span, "a key must be a constant; a name is written in double quotes");
    if (!node_is_constant(key, KIND_STRING)) return node_hide_written(parser, key);
    void **earlier = name_map_place(seen, parser->arena, key->value.text);
    if (*earlier) return parser_fail(parser, key->span, "this key is given twice");
    *earlier = key;
    return node_hide_written(parser, key);
}

Node *neon_parse_dictionary(Parser *parser) {
    Node *node = node_note(parser, node_apply(parser, &neon.dictionary, parser_take(parser)), ROLE_DICTIONARY);
    NameMap seen = {0};
    for (bool has_item = !parser_accept(parser, "}"); has_item; has_item = has_next_item(parser, "}", "',' or '}'")) {
        node_append(node, parse_key(parser, &seen));
        parser_expect(parser, ":");
        node_append(node, parse_nested(parser, 0));
    }
    return node_close(parser, node, node->at.start);
}
