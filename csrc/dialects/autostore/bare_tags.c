#include "dialects/autostore/bare_tags.h"

#include "base/number_text.h"
#include "check/checker.h"
#include "data/tag.h"
#include "notation/amount.h"
#include "operations/logic.h"
#include "operations/strings.h"
#include "syntax/forms.h"
#include "syntax/strings.h"

enum { MAY_BE_BLANK = 1, BLANK_MISLEADS = 2 };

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
    *value = (Value){KIND_STRING, MARK_VERBATIM, .text = {bytes, length}};
}

static bool read_spelling(Run *run, Text spelling, bool may_be_blank, Value *value) {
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

// Turns a string into what it spells. `spelling` is the tag or tags that gave it.
static bool read_constant(Run *run, Text spelling, bool may_be_blank, Value *value) {
    Text text = value->text;
    if (!read_spelling(run, spelling, may_be_blank, value)) return false;
    if (value->kind & (KIND_INTEGER | KIND_BOOLEAN)) value->spelt.text = arena_copy(&run->scratch, &text, sizeof text);
    if (value->kind != KIND_ABSENT) value->marks |= MARK_SPELT;
    return true;
}

static Text text_behind(const Value *value) { return value->kind == KIND_STRING ? value->text : *value->spelt.text; }

static bool looks_like_amount(const Value *value) {
    enum { LONGEST_AMOUNT = 100 };
    return value->kind == KIND_STRING && value->text.length <= LONGEST_AMOUNT && text_looks_like_amount(value->text);
}

// How to mend a type error that a bare tag's text has caused. What a secret looks like must not show.
COLD static void append_mend(Run *run, const Input *tag, const Value *value) {
    Phrase spelling = phrase_quoted(input_name(tag), '~');
    Error *error = &run->fault.error;
    if (!run->conceals && looks_like_amount(value)) {
        error_append(error, "; read an amount with units(\"%s\", 2) and the option 'library'", spelling.text);
    } else {
        error_append(error, "; %swrite \"%s\" to take it as text",
                     value->kind == KIND_STRING ? "mend the value, or " : "", spelling.text);
    }
}

void blame_bare_tags(Run *run, const Value *operands, size_t count) {
    enum { MOST_SHOWN = 2 };
    const Value *culprit = NULL;
    for (size_t i = 0, shown = 0; i < count && shown < MOST_SHOWN; i++) {
        if (!(operands[i].marks & MARK_SPELT)) continue;
        const Input *tag = &run->inputs[operands[i].marks >> MARK_COUNT];
        error_append(&run->fault.error, "%s%s gives %s", shown++ ? " and " : ": ",
                     phrase_quoted(input_name(tag), '~').text, run_show_text(run, text_behind(&operands[i])).text);
        if (!culprit || culprit->kind != KIND_STRING) culprit = &operands[i];
    }
    if (culprit) append_mend(run, &run->inputs[culprit->marks >> MARK_COUNT], culprit);
}

static bool is_bare_text(const Value *value) { return (value->marks & (MARK_SPELT | MARK_VERBATIM)) == MARK_SPELT; }

bool refuse_amounts(Call *call) {
    const Value *both = call->operands;
    if (!is_bare_text(&both[0]) || !is_bare_text(&both[1]) || !looks_like_amount(&both[0]) ||
        !looks_like_amount(&both[1]))
        return true;
    run_fail(call->run, ERROR_TYPE, "these amounts are not integers, and would be %s as text",
             call->op->relation ? "ordered" : "joined");
    return run_blame(call->run, both, 2);
}

COLD static bool fail_spelt(Run *run, const Input *tag, const Value *value) {
    Phrase shown = run_show_text(run, text_behind(value));
    fail_unfit(run, UNFIT_DECLARATION, input_noun(tag).text, tag->declared, value);
    error_append(&run->fault.error, ": it gives %s; mend the value, or declare it as \"string\"", shown.text);
    return false;
}

static bool admit_bare(Run *run, const Input *tag, bool may_be_blank, Value *value) {
    if (!tag_admit_emptiness(run, tag, value)) return false;
    if (tag->declared && tag->declared->kinds == KIND_STRING) return tag_admit_text(run, tag, value);
    bool is_read = value->kind == KIND_STRING && (!run->options->coerces || !tag->declared || tag->declared->dynamic ||
                                                  text_trim(value->text).length == 0);
    if (is_read && !read_constant(run, tag_spelling(tag), may_be_blank, value)) return false;
    Fit fit = value->kind == KIND_ABSENT ? FITS : admit_data(run, tag->declared, value);
    if (fit == UNFIT_DECLARATION && is_read) return fail_spelt(run, tag, value);
    return fit == FITS || fail_unfit(run, fit, input_noun(tag).text, tag->declared, value);
}

static bool admit_filled(Run *run, const Input *tag, Value *value) { return admit_bare(run, tag, false, value); }
static bool admit_maybe_blank(Run *run, const Input *tag, Value *value) { return admit_bare(run, tag, true, value); }

static bool admit_misleading(Run *run, const Input *tag, Value *value) {
    return admit_bare(run, tag, !tag->declared, value);
}

// Only in a string can a missing tag be kept.
static bool admit_touching(Run *run, const Input *tag, Value *value) {
    if (!tag_admit_emptiness(run, tag, value) || !quoted_tag_reading.admit(run, tag, value)) return false;
    value->marks = MARK_SPELT;
    return true;
}

static const Reading filled_reading = {admit_filled, .unchanged = KIND_INTEGER | KIND_BOOLEAN};
static const Reading maybe_blank_reading = {admit_maybe_blank, .unchanged = KIND_INTEGER | KIND_BOOLEAN};
static const Reading misleading_reading = {admit_misleading, .unchanged = KIND_INTEGER | KIND_BOOLEAN};
static const Reading touching_reading = {admit_touching, .always = KIND_STRING};

static bool read_touching(Call *call) {
    Run *run = call->run;
    if (!string_join_all(call) || !run_charge_decoding(run, call->result.text.length) ||
        !run_charge_memory(run, call->result.text.length, 1) ||
        !read_constant(run, span_text(*call->source, run->span), call->traits & MAY_BE_BLANK, &call->result))
        return false;
    // The run goes by the name of its first tag.
    if (call->result.marks) call->result.marks |= call->operands[!call->operands[0].marks].marks;
    return true;
}

static void refine_touching(Checker *checker, Node *node, Type *result) {
    if ((node->traits & BLANK_MISLEADS) && bare_tag_is_declared(node)) node->traits = 0;
    refine_to_any(checker, node, result);
}

static const Operator touching = {ROWS({{KIND_STRING}, KINDS_ANY, .run = read_touching}), .refine = refine_touching};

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

    Node *node = node_note(parser, node_apply(parser, &touching, first), ROLE_TOUCHING);
    for (Span piece = first; piece.end > piece.start && !parser->lexer.has_failed;
         piece = span_of(piece.end, piece_end(source, piece.end))) {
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
    const Reading *reading = node->form == FORM_INPUT ? node->input->reading : NULL;
    return reading == &filled_reading || reading == &maybe_blank_reading || reading == &misleading_reading;
}

void bare_tag_allow_blank(Node *node, bool misleads) {
    if (node->form == FORM_APPLY) {
        node->traits = MAY_BE_BLANK | (misleads ? BLANK_MISLEADS : 0);
    } else {
        node->input->reading = misleads ? &misleading_reading : &maybe_blank_reading;
    }
}

bool bare_tag_is_declared(const Node *node) {
    if (node->form == FORM_INPUT) return node->input->declared != NULL;
    for (const Node *piece = node->first; piece; piece = piece->next) {
        if (piece->form == FORM_INPUT && piece->input->declared) return true;
    }
    return false;
}
