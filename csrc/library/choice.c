// Choosing among values, and doing without one.
#include "check/checker.h"
#include "library/arguments.h"
#include "operations/numbers.h"
#include "syntax/names.h"

static bool is_same(const Value *a, const Value *b) {
    if ((a->kind & KINDS_NUMBER) && (b->kind & KINDS_NUMBER)) return number_order(a, b) == 0;
    if (a->kind != b->kind) return false;
    return a->kind == KIND_STRING ? text_equal(a->text, b->text) : a->kind == KIND_NULL || a->boolean == b->boolean;
}

static bool one_of(Call *call) {
    const Value *sought = call->operands;
    for (const Value *other = sought + 1; other < call->operands + call->count; other++) {
        if (other->kind == KIND_STRING && !run_charge_bytes(call->run, other->text.length)) return false;
        if (is_same(sought, other)) return give_true(call);
    }
    return give_false(call);
}

static bool has_text(Call *call) {
    Text text = text_argument(call, 0);
    Text trimmed = text_trim_lines(text);
    return run_charge_decoding(call->run, text.length - trimmed.length) &&
           answer(call, value_boolean(trimmed.length > 0));
}

// Makes an input, or a path from one, give null where it is missing.
static void tolerate(const Parser *parser, Node *node) {
    if (parser->lexer.dialect->tolerate_path) node = parser->lexer.dialect->tolerate_path(node);
    if (node->form == FORM_INPUT) node->input->is_tolerant = true;
}

static Node *parse_present(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_plain_call(parser, builtin, name);
    if (call->first) tolerate(parser, call->first);
    return call;
}

// clang-format off
static const Row presence[] = {
    {{KIND_NULL}, KIND_BOOLEAN, .run = give_false},
    {{KIND_STRING}, KIND_BOOLEAN, .run = has_text},
    {{KINDS_ANY}, KIND_BOOLEAN, .run = give_true},
    END_OF_ROWS,
};
// clang-format on

// Only the fallback can make the result null.
static void refine_default(Checker *checker, Node *node, Type *result) {
    const Type *fallback = type_of(checker, node->last);
    Type value = *type_of(checker, node->first->next);
    value.kinds &= ~(Kinds)KIND_NULL;
    value.optional = false;
    *result = value.kinds ? type_union(&value, fallback) : *fallback;
    if (value.dynamic && !value.element && !value.fields) {
        result->element = NULL;
        result->fields = NULL;
    }
}

// Turns default(x, fallback) into: with x evaluated once, if present(x) then x else fallback.
static Node *parse_default(Parser *parser, const Builtin *builtin, Span name) {
    static const Operator present = {.rows = presence};
    Node *call = parse_present(parser, builtin, name);
    if (call->form == FORM_FAULT) return call;
    Node *value = call->first;
    Node *test = node_hide(node_apply(parser, &present, name));
    node_append(test, node_alias(parser, value, value->span));
    Node *choice = node_hide(node_new(parser, FORM_CHOICE, name));
    choice->op = &builtin->op;
    node_append(choice, test);
    node_append(choice, node_alias(parser, value, value->span));
    node_append(choice, call->last);
    return node_bind(call, value, choice);
}

// clang-format off
#define AMONG(kinds) TAKING(KIND_BOOLEAN, one_of, kinds)
#define AMONG_NULLS(kinds) {{OR_NULL(kinds)}, KIND_BOOLEAN, .run = one_of}

const Builtin library_choice[] = {
    {"one_of", 2, ANY_COUNT, {ROWS(AMONG(KIND_STRING), AMONG(KINDS_NUMBER), AMONG(KIND_BOOLEAN),
                                   AMONG_NULLS(KIND_STRING), AMONG_NULLS(KINDS_NUMBER), AMONG_NULLS(KIND_BOOLEAN)),
                              "%o compares strings, numbers or Booleans, all of one type, not %*",
                              .relation = EQUAL, AS_SEARCH(TEST_AMONG), .advise = advise_on_list},
     "one_of(x, a, ...)", "Whether `x` equals one of the others exactly; all must have one type",
     "one_of(\"pdf\", \"pdf\", \"tiff\") => TRUE"},
    {"present", 1, 1, {presence, .parse = parse_present},
     "present(x)", "False if `x` is null, blank or missing", "present(\" \") => FALSE"},
    {"default", 2, 2, {ROWS({{KIND_BOOLEAN}, KIND_BOOLEAN, .run = give_first}), .refine = refine_default, .parse = parse_default},
     "default(x, fallback)", "`x` if it is present; only otherwise is `fallback` evaluated",
     "default(\"\", \"nobody\") => \"nobody\""},
    END_OF_BUILTINS,
};
// clang-format on
