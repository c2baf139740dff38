// Templates: text with tags and {{ expressions }} in it, whose values the option `escape` keeps in their places.
#include "syntax/strings.h"

#include "data/tag.h"
#include "operations/logic.h"
#include "operations/strings.h"
#include "syntax/quoting.h"

enum { BRACES_LENGTH = 2 };

// The trait of an expression that stands outside the quotes of JSON.
enum { IS_BARE_JSON = 1 };

typedef struct Template {
    Parser *parser;
    Node *join;
    // With a built-in escape: a piece for each of the join's operands, and the outline that syntax/quoting.h reads.
    Piece *pieces;
    char *outline;
    size_t outline_length;
} Template;

Span template_find_value(Text source, size_t start, const Options *options) {
    for (; start < source.length; start++) {
        if (options->has_expressions && text_starts_with(text_from(source, start), text_of("{{")))
            return span_of(start, start + BRACES_LENGTH);
        size_t end = tag_end(source, start);
        if (end) return span_of(start, end);
    }
    return span_of(source.length, source.length);
}

bool template_is_at_closing(const Parser *parser) {
    const Token *token = parser_token(parser);
    return token->kind != TOKEN_END &&
           text_starts_with(text_from(parser->lexer.source, token->span.start), text_of("}}"));
}

// ---- The text of an expression's value

// A string keeps only the mark of the template that made it: in AutoStore it could otherwise pass for a kept tag.
static bool print_string(Call *call) {
    const Value *string = call->operands;
    return answer(call, (Value){KIND_STRING, string->marks & MARKS_ESCAPED, .text = string->text});
}

static bool print_as_dialect(Call *call) {
    const Options *options = call->run->options;
    if (!(call->operands[0].kind & options->semantics->kinds)) return call_mismatch(call);
    call->op = options->dialect->print;
    return operator_apply(call);
}

static bool print_nothing(Call *call) { return answer(call, value_empty_string()); }

static bool print_json_word(Call *call) {
    const Value *value = call->operands;
    return answer_text(call, text_of(value->kind == KIND_NULL ? "null" : value->boolean ? "true" : "false"));
}

// clang-format off
static const Row printing[] = {
    {{KIND_NULL | KIND_BOOLEAN}, KIND_STRING, .run = print_json_word, .needs = IS_BARE_JSON},
    {{KIND_STRING},              KIND_STRING, .run = print_string},
    {{KIND_NULL},                KIND_STRING, .run = print_nothing},
    {{KINDS_ANY},                KIND_STRING, .run = print_as_dialect},
    END_OF_ROWS,
};
// clang-format on

static const Operator print = {printing, "a template cannot hold %1", .keeps_escape = true};

// ---- Pieces

static Node *node_text(Parser *parser, Text text, Span at) {
    return node_hide(node_constant(parser, value_string(text), at));
}

// `shape` is what the piece adds to the outline. For a value that is to be escaped, it is empty.
static void add_piece(Template *template, Node *node, Span span, Text shape) {
    Parser *parser = template->parser;
    uint32_t count = template->join->count;
    node_append(template->join, node);
    if (!template->outline) return;
    template->pieces = arena_make_room(parser->arena, template->pieces, count, sizeof(Piece));
    template->pieces[count] = (Piece){shape.length ? ESCAPE_NONE : parser->options->escape, ESCAPE_NONE, span};
    if (shape.length == 0) template->outline[template->outline_length++] = HOLE;
    for (size_t i = 0; i < shape.length; i++)
        template->outline[template->outline_length++] = (char)(shape.bytes[i] == HOLE ? '_' : shape.bytes[i]);
}

static void add_text(Template *template, Span span) {
    Parser *parser = template->parser;
    Text text = parser_text(parser, span);
    if (text.length == 0) return;
    for (size_t offset = span.start; parser->lexer.diagnostics->wants_warnings && offset < span.end; offset++) {
        if (parser->lexer.source.bytes[offset] == '~') warn_of_broken_tag(parser, offset);
    }
    add_piece(template, node_text(parser, text, span), span, text);
}

// A field is trusted with or without its percent signs.
static bool is_trusted(Parser *parser, const Input *tag) {
    const NameMap *trusted = &parser->options->declarations->trusted;
    if (name_map_get(trusted, tag_component(tag)) || name_map_get(trusted, input_name(tag))) return true;
    if (trusted->count == 0 || !tag_is_field(tag)) return false;
    size_t opening = tag->component_length + TAG_SEPARATOR_LENGTH;
    char *plain = arena_copy(parser->arena, tag->name, tag->length);
    memcpy(plain + opening, tag_field(tag).bytes, tag_field(tag).length);
    return name_map_get(trusted, (Text){plain, tag->length - 2}) != NULL;
}

// escape(text, "name"), where the option `escape` is a function.
static Node *call_escaper(Parser *parser, Node *text, Text name) {
    Node *call = node_hide(node_new(parser, FORM_CALL, text->at));
    call->function = parser->options->declarations->escaper;
    node_append(call, text);
    node_append(call, node_text(parser, name, text->at));
    return call;
}

static bool tell_verbatim(Call *call) { return answer(call, value_boolean(call->operands[0].marks & MARK_VERBATIM)); }

static const Operator is_kept = {.rows = ROWS({{KIND_STRING}, KIND_BOOLEAN, .run = tell_verbatim})};

// What the author would write as: is_kept(tag) ? tag : escape(tag, "ID::Name")
static Node *escape_unless_kept(Parser *parser, Node *tag) {
    Node *test = node_hide(node_apply(parser, &is_kept, tag->at));
    node_append(test, tag);
    Node *choice = node_hide(node_new(parser, FORM_CHOICE, tag->at));
    choice->op = &strict_truth;
    node_append(choice, test);
    node_append(choice, node_alias(parser, tag, tag->at));
    node_append(choice, call_escaper(parser, node_alias(parser, tag, tag->at), input_name(tag->input)));
    return choice;
}

static void add_tag(Template *template, Span span) {
    Parser *parser = template->parser;
    Node *tag = node_tag(parser, span, &quoted_tag_reading);
    if (is_trusted(parser, tag->input)) {
        add_piece(template, tag, span, text_of("_"));
    } else {
        add_piece(template, parser->options->declarations->escaper ? escape_unless_kept(parser, tag) : tag, span,
                  text_of(""));
    }
}

// The expression is a source of its own: it may declare names, which end with it. But it must not end the whole
// evaluation, as that would give its value unescaped.
static Node *parse_inner_source(Parser *parser) {
    PrefixParser parse_source = parser->lexer.dialect->parse_source;
    NameMap outer = parser->names;
    parser->names = (NameMap){0};
    for (uint32_t i = 0; i < outer.count; i++)
        *name_map_place(&parser->names, parser->arena, outer.entries[i].name) = outer.entries[i].value;
    Node *root = parse_source ? parse_source(parser) : parse_expression(parser, 0);
    parser->names = outer;
    for (Walk walk = walk_from(root); walk.node && !parser->lexer.has_failed; walk_on(&walk)) {
        if (walk.node->form == FORM_RETURN)
            parser_fail(parser, walk.node->at, "a template cannot be left early; give a value instead");
    }
    return root;
}

// Returns where its "}}" ends.
static size_t add_expression(Template *template, Span opening) {
    Parser *parser = template->parser;
    Lexer *lexer = &parser->lexer;
    lexer->token.span = opening;
    lexer_advance(lexer);
    Node *node = node_hide(node_apply(parser, &print, opening));
    node_append(node, parse_inner_source(parser));
    if (lexer->token.kind == TOKEN_END) parser_fail(parser, opening, "this {{ is never closed; end it with }}");
    if (!template_is_at_closing(parser)) return parser_unexpected(parser, "an operator or '}}'")->span.end;

    Text name = text_trim(parser_text(parser, span_of(opening.end, lexer->token.span.start)));
    Span span = node->span = node->at = span_of(opening.start, lexer->token.span.start + BRACES_LENGTH);
    add_piece(template, parser->options->declarations->escaper ? call_escaper(parser, node, name) : node, span,
              text_of(""));
    return span.end;
}

// Settles how each value is escaped, now that all the text around it is known, and gives the join its Pieces.
static void place_values(Template *template) {
    static const PreparedType type = {.noun = "a template's pieces"};
    Parser *parser = template->parser;
    Node *join = template->join;
    Escape escape = parser->options->escape;
    size_t size = offsetof(Pieces, items) + join->count * sizeof(Piece);
    Pieces *pieces = arena_zeros(parser->arena, size);
    pieces->prepared = (Prepared){&type, size};
    pieces->escape = escape;
    template->outline[template->outline_length++] = HOLE;
    Quoting quoting = {escape, .outline = {template->outline, template->outline_length}};
    for (Node *node = join->first; node && template->pieces; node = node->next) {
        Piece *piece = &pieces->items[node->position];
        *piece = template->pieces[node->position];
        if (piece->escape == ESCAPE_NONE) continue;
        bool is_tag = node->form == FORM_INPUT;
        Phrase refusal;
        if (!quoting_place(&quoting, piece, &refusal)) {
            lexer_fail(&parser->lexer, ERROR_SYNTAX, piece->span, "a %s cannot be escaped %s", is_tag ? "tag" : "value",
                       refusal.text);
            return;
        }
        if (piece->escape == ESCAPE_JSON_VALUE && is_tag) node->input->reading = &json_tag_reading;
        if (piece->escape == ESCAPE_JSON_VALUE && !is_tag) node->traits = IS_BARE_JSON;
    }
    if (parser->options->has_expressions && quoting_can_nest(&quoting)) pieces->marks = escape_marks(escape);
    node_append(join, node_hide(node_constant(parser, value_prepared(&pieces->prepared), join->span)));
}

Node *parse_template(Parser *parser) {
    const Options *options = parser->options;
    Text source = parser->lexer.source;
    Span whole = span_of(0, source.length);
    Template template = {parser, .join = node_apply(parser, options->escape ? &join_escaped : &join_pieces, whole)};
    if (options->escape) template.outline = arena_allocate(parser->arena, source.length + 1);
    for (size_t offset = 0; offset < source.length && !parser->lexer.has_failed;) {
        Span value = template_find_value(source, offset, options);
        add_text(&template, span_of(offset, value.start));
        offset = value.end;
        if (text_at(source, value.start) == '~') add_tag(&template, value);
        if (text_at(source, value.start) == '{') offset = add_expression(&template, value);
    }
    Node *join = node_note(parser, template.join, ROLE_TEMPLATE);
    if (options->escape && !parser->lexer.has_failed) place_values(&template);
    // A piece of the parser's own making cannot stand for the whole.
    bool is_device = join->count == 1 && join->first->is_hidden && !node_is_constant(join->first, KIND_STRING);
    return is_device ? join : close_pieces(parser, join, whole);
}
