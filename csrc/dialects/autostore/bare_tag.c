#include "dialects/autostore/bare_tag.h"

#include "base/number_text.h"
#include "check/checker.h"
#include "syntax/forms.h"
#include "syntax/string_literal.h"
#include "syntax/tags.h"
#include "value/string_operations.h"
#include "value/tag.h"

enum { MAY_BE_BLANK = 1 };

// If `text` is exactly one string constant, makes `value` that string.
static void read_string_constant(Run *run, Text text, Value *value) {
    if (text.length < 2 || text.bytes[0] != '"' || text.bytes[text.length - 1] != '"') return;
    Text body = text_between(text, 1, text.length - 1);
    char *bytes = arena_allocate(&run->scratch, body.length);
    size_t length = 0;
    for (size_t i = 0; i < body.length; i++) {
        int byte = (unsigned char)body.bytes[i];
        if (byte == '"' || is_line_end(byte)) return;
        if (byte == '\\') byte = find_escape(run->options->dialect->strings.escapes, text_at(body, ++i));
        if (byte < 0) return;
        bytes[length++] = (char)byte;
    }
    *value = value_string((Text){bytes, length});
}

// Turns a string into what it spells. `spelling` is the tag or tags that gave it.
static bool read_constant(Run *run, Text spelling, bool may_be_blank, Value *value) {
    Text text = text_trim(value->text);
    Magnitude magnitude;
    bool flag = false;
    if (text.length == 0) {
        *value = (Value){.kind = KIND_ABSENT};
        Phrase tag = phrase_plain(spelling);
        return may_be_blank ||
               run_fail(run, ERROR_VALUE, "%s is empty; write (%s + 0) for a number, or \"%s\" for a string", tag.text,
                        tag.text, tag.text);
    }
    if (text_spells_integer(text, &magnitude, &flag)) {
        *value = value_integer(0);
        if (magnitude_to_integer(magnitude, flag, run->options->largest_integer, &value->integer)) return true;
        return fail_unfit(run, UNFIT_RANGE, phrase_format("the number in %s", phrase_plain(spelling).text).text, NULL,
                          value);
    }
    if (text_spells_boolean(text, &flag)) *value = value_boolean(flag);
    read_string_constant(run, text, value);
    return true;
}

static bool admit_bare(Run *run, const Input *tag, bool may_be_blank, Value *value) {
    if (!tag_admit_emptiness(run, tag, value)) return false;
    if (tag->declared && tag->declared->kinds == KIND_STRING) return tag_admit_text(run, tag, value);
    if (value->kind == KIND_STRING && !read_constant(run, tag_spelling(tag), may_be_blank, value)) return false;
    Fit fit = value->kind == KIND_ABSENT ? FITS : admit_value(run, tag->declared, value);
    return fit == FITS || fail_unfit(run, fit, input_noun(tag).text, tag->declared, value);
}

static bool admit_filled(Run *run, const Input *tag, Value *value) { return admit_bare(run, tag, false, value); }
static bool admit_maybe_blank(Run *run, const Input *tag, Value *value) { return admit_bare(run, tag, true, value); }

// Only in a string can a missing tag be kept.
static bool admit_touching(Run *run, const Input *tag, Value *value) {
    return tag_admit_emptiness(run, tag, value) && quoted_tag_reading.admit(run, tag, value);
}

static const Reading filled_reading = {admit_filled, .unchanged = KIND_INTEGER | KIND_BOOLEAN};
static const Reading maybe_blank_reading = {admit_maybe_blank, .unchanged = KIND_INTEGER | KIND_BOOLEAN};
static const Reading touching_reading = {admit_touching, .unchanged = KIND_STRING, .always = KIND_STRING};

static bool read_touching(Call *call) {
    Run *run = call->run;
    return string_join_all(call) && run_charge_decoding(run, call->result.text.length) &&
           run_charge_memory(run, call->result.text.length, 1) &&
           read_constant(run, span_text(*call->source, run->span), call->traits & MAY_BE_BLANK, &call->result);
}

static const Operator touching = {ROWS({{KIND_STRING}, KINDS_ANY, .run = read_touching}), .refine = refine_to_any};

// Where the tag or the digits at `start` end; `start` if there are neither.
static size_t piece_end(Text source, size_t start) {
    size_t end = tag_end(source, start);
    return end ? end : magnitude_read(source, start, 10).end;
}

Node *parse_bare_tags(Parser *parser) {
    Text source = parser->lexer.source;
    Span first = parser_token(parser)->span;
    first.end = (uint32_t)piece_end(source, first.start);
    if (!parser->sees_tags) return parser_unexpected(parser, "a value");
    if (first.end == first.start) {
        return text_at(source, first.start + 1) == '='
                   ? parser_unexpected(parser, "a value")
                   : parser_fail(parser, parser_token(parser)->span, "this opens no tag; a tag is written ~ID::Name~");
    }
    if (piece_end(source, first.end) == first.end) {
        lexer_resume(&parser->lexer, first.end);
        return node_tag(parser, first, &filled_reading);
    }

    Node *node = node_apply(parser, &touching, first);
    for (Span piece = first; piece.end > piece.start; piece = span_of(piece.end, piece_end(source, piece.end))) {
        if (is_digit(source.bytes[piece.start])) {
            add_text_piece(parser, node, span_text(source, piece));
        } else {
            node_append(node, node_tag(parser, piece, &touching_reading));
        }
        node->span.end = node->at.end = piece.end;
    }
    lexer_resume(&parser->lexer, node->span.end);
    return node;
}

bool node_is_bare_tag(const Node *node) {
    if (node->form == FORM_APPLY) return node->op == &touching;
    return node->form == FORM_INPUT &&
           (node->input->reading == &filled_reading || node->input->reading == &maybe_blank_reading);
}

void bare_tag_allow_blank(Node *node) {
    if (node->form == FORM_APPLY) {
        node->traits |= MAY_BE_BLANK;
    } else {
        node->input->reading = &maybe_blank_reading;
    }
}
