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

// What one_of has seen so far.
typedef struct Search {
    bool is_found;
    Kinds kinds;
} Search;

static bool compare_with_sought(Call *call, const Value *other, void *context) {
    Search *search = context;
    search->kinds |= other->kind & KINDS_NUMBER ? KINDS_NUMBER : other->kind;
    if (search->is_found) return true;
    search->is_found = is_same(call->operands, other);
    return other->kind != KIND_STRING || run_charge_bytes(call->run, other->text.length);
}

// The rows see to the types of arguments. A list that has nothing of the right type is a mistake too, such as numbers
// that are searched for "42".
static bool one_of(Call *call) {
    Search search = {false, 0};
    Kinds sought = call->operands[0].kind;
    if (!visit_other_arguments(call, compare_with_sought, &search)) return false;
    Kinds given = search.kinds & ~(Kinds)KIND_NULL;
    if (given && sought != KIND_NULL && !(given & sought))
        return require_element(call->run, &(Value){.kind = given}, sought);
    return answer(call, value_boolean(search.is_found));
}

static bool has_text(Call *call) {
    Text text = text_argument(call, 0);
    Text trimmed = text_trim_lines(text);
    return run_charge_decoding(call->run, text.length - trimmed.length) &&
           answer(call, value_boolean(trimmed.length > 0));
}

// clang-format off
static const Row presence[] = {
    {{KIND_NULL}, KIND_BOOLEAN, .run = give_false},
    {{KIND_STRING}, KIND_BOOLEAN, .run = has_text},
    {{KINDS_ANY | KIND_PREPARED}, KIND_BOOLEAN, .run = give_true},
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
    Node *call = parse_tolerant_call(parser, builtin, name);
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

static Node *parse_try(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_plain_call(parser, builtin, name);
    if (call->form == FORM_APPLY) call->form = FORM_TRY;
    return call;
}

// clang-format off
#define AMONG(kinds) TAKING(KIND_BOOLEAN, one_of, kinds)
#define AMONG_NULLS(kinds) {{OR_NULL(kinds), OR_NULL(kinds) | KINDS_LIST}, KIND_BOOLEAN, .run = one_of}

const Builtin library_choice[] = {
    {"one_of", 2, ANY_COUNT, {ROWS(AMONG(KIND_STRING), AMONG(KINDS_NUMBER), AMONG(KIND_BOOLEAN),
                                   AMONG_NULLS(KIND_STRING), AMONG_NULLS(KINDS_NUMBER), AMONG_NULLS(KIND_BOOLEAN)),
                              "%o compares strings, numbers or Booleans, all of one type, not %*",
                              .relation = EQUAL, AS_SEARCH(TEST_AMONG), .refine = refine_lists_like_first},
     "one_of(x, a, ...)", "Whether `x` equals one of the others exactly; all must have one type",
     "one_of(\"pdf\", \"pdf\", \"tiff\") => TRUE"},
    {"present", 1, 1, {presence, .parse = parse_tolerant_call},
     "present(x)", "False if `x` is null, blank or missing", "present(\" \") => FALSE"},
    {"default", 2, 2, {ROWS({{KIND_BOOLEAN}, KIND_BOOLEAN, .run = give_first}), .refine = refine_default,
                       .parse = parse_default},
     "default(x, fallback)", "`x` if it is present; only otherwise is `fallback` evaluated",
     "default(\"\", \"nobody\") => \"nobody\""},
    {"try", 2, 2, {ROWS({{KINDS_ANY}, KINDS_ANY, .run = give_first}), .parse = parse_try},
     "try(x, fallback)", "`x`; or `fallback` if that fails or is undecided, but not for a limit or the host's own failure",
     "try(number(\"12S0\"), 0) => 0"},
    END_OF_BUILTINS,
};
// clang-format on
