#include "syntax/strings.h"

#include "data/tag.h"
#include "operations/escaping.h"
#include "operations/logic.h"
#include "operations/strings.h"
#include "syntax/quoting.h"

typedef struct Template {
    Parser *parser;
    Node *join;
    Piece *pieces; // one for each of its operands, with a built-in escape
    Quoting quoting;
} Template;

static void add_piece(Template *template, Node *node, Escape escape, Span span) {
    uint32_t count = template->join->count;
    node_append(template->join, node);
    if (template->join->op != &join_escaped) return;
    template->pieces = arena_make_room(template->parser->arena, template->pieces, count, sizeof(Piece));
    template->pieces[count] = (Piece){escape, span};
}

static Node *node_text(Parser *parser, Text text, Span at) {
    return node_hide(node_constant(parser, value_string(text), at));
}

static void add_text(Template *template, Span span) {
    Parser *parser = template->parser;
    Text text = parser_text(parser, span);
    if (text.length == 0) return;
    for (size_t offset = span.start; parser->lexer.diagnostics->wants_warnings && offset < span.end; offset++) {
        if (parser->lexer.source.bytes[offset] == '~') warn_of_broken_tag(parser, offset);
    }
    quoting_follow(&template->quoting, parser->options->escape, text);
    add_piece(template, node_text(parser, text, span), ESCAPE_NONE, span);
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

static bool tell_verbatim(Call *call) { return answer(call, value_boolean(call->operands[0].marks & MARK_VERBATIM)); }

static const Operator is_kept = {.rows = ROWS({{KIND_STRING}, KIND_BOOLEAN, .run = tell_verbatim})};

// What the author would write as: is_kept(tag) ? tag : escape(tag, "ID::Name")
static Node *call_escaper(Parser *parser, Node *tag) {
    Node *test = node_hide(node_apply(parser, &is_kept, tag->at));
    node_append(test, tag);
    Node *call = node_hide(node_new(parser, FORM_CALL, tag->at));
    call->function = parser->options->declarations->escaper;
    node_append(call, node_alias(parser, tag, tag->at));
    node_append(call, node_text(parser, input_name(tag->input), tag->at));

    Node *choice = node_hide(node_new(parser, FORM_CHOICE, tag->at));
    choice->op = &strict_truth;
    node_append(choice, test);
    node_append(choice, node_alias(parser, tag, tag->at));
    node_append(choice, call);
    return choice;
}

static void add_tag(Template *template, Span span) {
    Parser *parser = template->parser;
    Node *tag = node_tag(parser, span, &quoted_tag_reading);
    bool is_escaped = !is_trusted(parser, tag->input);
    const char *refusal = NULL;
    Escape escape = is_escaped ? quoting_escape(&template->quoting, parser->options->escape, &refusal) : ESCAPE_NONE;
    if (refusal) lexer_fail(&parser->lexer, ERROR_SYNTAX, span, "a tag cannot be escaped %s", refusal);
    if (escape == ESCAPE_JSON_VALUE) tag->input->reading = &json_tag_reading;
    quoting_pass_tag(&template->quoting);
    add_piece(template, is_escaped && parser->options->declarations->escaper ? call_escaper(parser, tag) : tag, escape,
              span);
}

Node *parse_template(Parser *parser) {
    Text source = parser->lexer.source;
    Span whole = span_of(0, source.length);
    Template template = {parser,
                         .join = node_apply(parser, parser->options->escape ? &join_escaped : &join_pieces, whole)};
    for (size_t offset = 0; offset < source.length && !parser->lexer.has_failed;) {
        Span tag = tag_find(source, offset);
        add_text(&template, span_of(offset, tag.start));
        if (tag.end > tag.start) add_tag(&template, tag);
        offset = tag.end;
    }
    Node *join = node_note(parser, template.join, ROLE_TEMPLATE);
    if (template.pieces) {
        Value pieces = pieces_prepare(parser->arena, parser->options->escape, template.pieces, join->count);
        node_append(join, node_hide(node_constant(parser, pieces, whole)));
    }
    return join->count == 1 && join->first->form == FORM_CHOICE ? join : close_pieces(parser, join, whole);
}
