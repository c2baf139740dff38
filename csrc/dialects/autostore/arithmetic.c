#include "dialects/autostore/arithmetic.h"

#include "check/checker.h"
#include "dialects/autostore/bare_tag.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"

// On a + or a - whose right operand is a product: its first factor has had the sign and the waiting factor already.
enum { FACTOR_IS_SIGNED = 1 };

// A binary operator that has its left operand. There is none while `op` is NULL.
typedef struct Waiting {
    const Operator *op;
    Span at;
    Value left;
} Waiting;

// What a KIND_ABSENT points to, unless it has collected nothing.
typedef struct Gap {
    Waiting sum;
    Waiting product;
    uint32_t negations;
} Gap;

static Gap gap_of(const Value *absent) { return absent->absent ? *(const Gap *)absent->absent : (Gap){.negations = 0}; }

static bool answer_gap(Call *call, Gap gap) {
    Gap *kept = run_allocate(call->run, 1, sizeof gap);
    if (!kept) return false;
    *kept = gap;
    return answer(call, (Value){.kind = KIND_ABSENT, .absent = kept});
}

static bool is_sum(const Operator *op) { return op == &autostore_add || op == &autostore_subtract; }
static bool is_product(const Operator *op) { return op == &autostore_multiply || op == &autostore_divide; }

static bool wait_for_operand(Call *call) {
    Gap gap = gap_of(&call->operands[1]);
    *(is_sum(call->op) ? &gap.sum : &gap.product) = (Waiting){call->op, call->run->span, call->operands[0]};
    return answer_gap(call, gap);
}

static bool wait_to_negate(Call *call) {
    Gap gap = gap_of(&call->operands[0]);
    gap.negations++;
    return answer_gap(call, gap);
}

// Gives the call's result to a waiting operator, as its right operand.
static bool resume(Call *call, const Waiting *waiting) {
    if (!waiting->op) return true;
    call->run->span = waiting->at;
    Call resumed = {call->run, waiting->op, (Value[]){waiting->left, call->result}, 2, 0, call->source, {0}};
    return operator_apply(&resumed) && answer(call, resumed.result);
}

// The left operand has dropped out, so the operator is the sign of the right one. Its `variant` is 1 for a minus.
static bool sign_factor(Call *call) {
    Gap gap = gap_of(&call->operands[0]);
    uint32_t negations = gap.negations + (uint32_t)call->op->variant;
    call->result = call->operands[1];
    if (call->result.kind == KIND_ABSENT) {
        return answer_gap(call,
                          (Gap){.product = gap.product, .negations = negations + gap_of(&call->result).negations});
    }
    if (call->result.kind != KIND_INTEGER) {
        run_fail(call->run, ERROR_TYPE,
                 "the tag before this is empty, which makes it a sign, and %s has no sign; put a tag for text "
                 "inside the quotes",
                 kinds_noun(call->run->options->semantics, call->result.kind).text);
        return run_blame(call->run, &call->result, 1);
    }
    int64_t largest = call->run->options->largest_integer;
    if (negations > 0 && call->result.integer < -largest) return fail_overflow(call->run, largest);
    if (negations % 2 == 1) call->result = value_integer(-call->result.integer);
    return resume(call, &gap.product);
}

static bool close_gap(Call *call) {
    Gap gap = gap_of(&call->operands[0]);
    call->result = call->operands[1];
    return ((call->traits & FACTOR_IS_SIGNED) || sign_factor(call)) && resume(call, &gap.sum);
}

static bool give_second(Call *call) { return answer(call, call->operands[1]); }

static void refine_to_second(Checker *checker, Node *node, Type *result) { *result = *type_of(checker, node->last); }

// What two bare tags join to is still their doing, if it causes a type error.
static bool join(Call *call) {
    if (!refuse_amounts(call) || !string_concatenate(call)) return false;
    if (call->operands[0].marks & call->operands[1].marks & MARK_SPELT)
        call->result.marks |= call->operands[0].marks | MARK_VERBATIM;
    return true;
}

static void warn_of_gap(Checker *checker, Node *sum, Type *result);

// The checker never sees a KIND_ABSENT, so the rows for one do not change any type.
// clang-format off
#define AFTER_A_GAP  {{KIND_ABSENT, KINDS_ANY | KIND_ABSENT}, KINDS_ANY, .run = close_gap}
#define BEFORE_A_GAP {{KINDS_ANY, KIND_ABSENT}, KIND_ABSENT, .run = wait_for_operand}

const Operator autostore_add = {
    ROWS(ON_INTEGERS(integer_add), {{KIND_STRING}, KIND_STRING, .run = join}, AFTER_A_GAP, BEFORE_A_GAP),
    .fast = FAST_ADD,
    .refine = warn_of_gap,
};
const Operator autostore_subtract = {
    ROWS(ON_INTEGERS(integer_subtract), AFTER_A_GAP, BEFORE_A_GAP),
    .fast = FAST_SUBTRACT,
    .refine = warn_of_gap,
    .variant = 1,
};
const Operator autostore_multiply = {ROWS(ON_INTEGERS(integer_multiply), BEFORE_A_GAP), .fast = FAST_MULTIPLY};
const Operator autostore_divide   = {.rows = ROWS(ON_INTEGERS(integer_divide), BEFORE_A_GAP)};
const Operator autostore_plus     = {.rows = ROWS({{KIND_INTEGER | KIND_ABSENT}, KIND_INTEGER, .run = give_first})};
const Operator autostore_negate   = {
    .rows = ROWS(ON_INTEGERS(integer_negate), {{KIND_ABSENT}, KIND_ABSENT, .run = wait_to_negate}),
};

// Each stands around the first factor of a product, and takes the left operand of the + or the - before that.
static const Row first_factor_rows[] = {
    {{KIND_ABSENT, KINDS_ANY}, KINDS_ANY, .run = sign_factor},
    {{KINDS_ANY},              KINDS_ANY, .run = give_second},
    END_OF_ROWS,
};
static const Operator first_factor[] = {
    {first_factor_rows, .refine = refine_to_second, .variant = 0},
    {first_factor_rows, .refine = refine_to_second, .variant = 1},
};
// clang-format on

static bool is_arithmetic(const Operator *op) {
    return is_sum(op) || is_product(op) || op == &autostore_plus || op == &autostore_negate;
}

// The bare tag that stands just before a + or a -, or NULL. `misleads` says whether the source without the tag differs
// from the source with 0 in its place: 7 - ~A::x~ + 2 does, as 7 - +2; and 7 + ~A::x~ + 2 does not.
static Node *tag_before(const Node *sum, bool *misleads) {
    bool is_negated = false;
    bool is_factor = false;
    Node *tag = sum->first;
    for (; node_is_open(tag) && is_arithmetic(tag->op); tag = tag->last) {
        is_negated ^= tag->op == &autostore_subtract || tag->op == &autostore_negate;
        is_factor |= is_product(tag->op);
    }
    *misleads =
        (is_negated || is_factor) && !(node_is_constant(sum->last, KIND_INTEGER) && sum->last->value.integer == 0);
    return !tag->is_bracketed && node_is_bare_tag(tag) ? tag : NULL;
}

static void warn_of_gap(Checker *checker, Node *sum, Type *result) {
    (void)result;
    bool misleads = false;
    const Node *tag = checker->diagnostics->wants_warnings ? tag_before(sum, &misleads) : NULL;
    if (tag && misleads && !bare_tag_is_declared(tag)) {
        warn(checker->diagnostics, ERROR_VALUE, tag->at,
             "if this tag is blank, the operators on its two sides meet and change the result; write (%s + 0)",
             phrase_plain(span_text(checker->source, tag->at)).text);
    }
}

static void sign_first_factor(Parser *parser, Node *sum) {
    Node *product = sum->last;
    while (node_is_open(product->first) && is_product(product->first->op)) product = product->first;
    Node *factor = product->first;
    Node *signing = node_hide(node_apply(parser, &first_factor[sum->op->variant], sum->at));
    signing->parent = product;
    signing->next = factor->next;
    product->first = signing;
    node_append(signing, node_alias(parser, sum->first, sum->at));
    node_append(signing, factor);
    sum->traits |= FACTOR_IS_SIGNED;
}

void find_droppable_tags(Parser *parser, Node *node) {
    if (node->form == FORM_CALL) {
        bool is_optional = node->count == 1 && node->function->required_count == 0;
        if (is_optional && !node->first->is_bracketed && node_is_bare_tag(node->first))
            bare_tag_allow_blank(node->first, false);
        return;
    }
    bool misleads = false;
    Node *tag = node->form == FORM_APPLY && is_sum(node->op) ? tag_before(node, &misleads) : NULL;
    if (!tag) return;
    bare_tag_allow_blank(tag, misleads);
    if (node_is_open(node->last) && is_product(node->last->op)) sign_first_factor(parser, node);
}
