// AutoStore expressions: integers, strings and Booleans, with Runtime Replacement Tags for inputs.
#include "check/checker.h"
#include "data/tag.h"
#include "dialects/autostore/bare_tags.h"
#include "operations/logic.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "operations/unicode.h"
#include "syntax/forms.h"
#include "syntax/names.h"
#include "syntax/strings.h"

// ---- Arithmetic, in which a blank tag drops out of the source
//
// The source stays valid only if a + or a - follows the tag, and that operator then becomes the sign of what follows
// it: 2 * ~A::e~ + 3 means 2 * +3. The program is compiled once for both cases. A blank tag is a KIND_ABSENT, which
// collects the operators to its left that still wait for an operand, and hands them the first factor to its right.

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

static const Operator add, subtract, multiply, divide;

static Gap gap_of(const Value *absent) { return absent->absent ? *(const Gap *)absent->absent : (Gap){.negations = 0}; }

static bool answer_gap(Call *call, Gap gap) {
    Gap *kept = run_allocate(call->run, 1, sizeof gap);
    if (!kept) return false;
    *kept = gap;
    return answer(call, (Value){.kind = KIND_ABSENT, .absent = kept});
}

static bool is_sum(const Operator *op) { return op == &add || op == &subtract; }
static bool is_product(const Operator *op) { return op == &multiply || op == &divide; }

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

static const Operator add = {
    ROWS(ON_INTEGERS(integer_add), {{KIND_STRING}, KIND_STRING, .run = join}, AFTER_A_GAP, BEFORE_A_GAP),
    .fast = FAST_ADD,
    .refine = warn_of_gap,
};
static const Operator subtract = {
    ROWS(ON_INTEGERS(integer_subtract), AFTER_A_GAP, BEFORE_A_GAP),
    .fast = FAST_SUBTRACT,
    .refine = warn_of_gap,
    .variant = 1,
};
static const Operator multiply = {ROWS(ON_INTEGERS(integer_multiply), BEFORE_A_GAP), .fast = FAST_MULTIPLY};
static const Operator divide   = {.rows = ROWS(ON_INTEGERS(integer_divide), BEFORE_A_GAP)};
static const Operator plus     = {.rows = ROWS({{KIND_INTEGER | KIND_ABSENT}, KIND_INTEGER, .run = give_first})};
static const Operator negate   = {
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

static bool is_arithmetic(const Operator *op) { return is_sum(op) || is_product(op) || op == &plus || op == &negate; }

// The bare tag that stands just before a + or a -, or NULL. `misleads` says whether the source without the tag differs
// from the source with 0 in its place: 7 - ~A::x~ + 2 does, as 7 - +2; and 7 + ~A::x~ + 2 does not.
static Node *tag_before(const Node *sum, bool *misleads) {
    bool is_negated = false;
    bool is_factor = false;
    Node *tag = sum->first;
    for (; node_is_open(tag) && is_arithmetic(tag->op); tag = tag->last) {
        is_negated ^= tag->op == &subtract || tag->op == &negate;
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

// In 2 * ~A::e~ - 6 / 4, a blank tag gives 2 * -6 / 4: the waiting product takes the 6 before the division does. So the
// 6 is wrapped in a hidden node that sees the sum's left operand too, and hands the 6 on as it is if that is no gap.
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

// The `finish` hook: finds the tags that can be blank.
static void find_droppable_tags(Parser *parser, Node *node) {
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

// ---- Comparisons and conditions

static bool read_condition(Call *call) {
    const Value *value = &call->operands[0];
    bool truth = false;
    if (value->kind == KIND_INTEGER && (value->integer == 0 || value->integer == 1))
        return answer(call, value_boolean(value->integer == 1));
    if (value->kind == KIND_STRING && text_spells_truth(value->text, &truth)) return answer(call, value_boolean(truth));
    Phrase shown = value->kind == KIND_INTEGER ? run_show_integer(call->run, value->integer)
                                               : run_show_text(call->run, value->text);
    return run_fail(call->run, ERROR_TYPE, "%s is not a condition; that is TRUE, YES, ON or 1, or FALSE, NO, OFF or 0",
                    shown.text);
}

static void warn_of_tag(Checker *checker, const Node *comparison, const Node *tag, const Node *other) {
    Magnitude magnitude;
    bool negative = false;
    if (type_of(checker, other)->kinds != KIND_STRING) return;
    if (node_is_bare_tag(tag) && type_of(checker, tag)->dynamic) {
        Phrase spelling = phrase_plain(span_text(checker->source, tag->at));
        warn(checker->diagnostics, ERROR_TYPE, tag->at,
             "a bare tag is no string when it holds digits, YES or nothing; write \"%s\"", spelling.text);
    } else if (comparison->op->fast == FAST_ORDER && tag->form == FORM_INPUT &&
               tag->input->reading == &quoted_tag_reading && other->form == FORM_CONSTANT &&
               text_spells_integer(other->value.text, &magnitude, &negative)) {
        warn(checker->diagnostics, ERROR_TYPE, comparison->at,
             "strings are ordered as text, so \"10\" comes before \"9\"; remove the quotes to order numbers");
    }
}

static void warn_of_tags(Checker *checker, Node *node, Type *result) {
    (void)result;
    if (!checker->diagnostics->wants_warnings) return;
    warn_of_tag(checker, node, node->first, node->last);
    warn_of_tag(checker, node, node->last, node->first);
}

static bool order_text(Call *call) { return refuse_amounts(call) && string_compare(call); }

// clang-format off
static const Row ordered[] = {
    {{KIND_INTEGER}, KIND_BOOLEAN, .run = integer_compare},
    {{KIND_STRING},  KIND_BOOLEAN, .run = order_text},
    END_OF_ROWS,
};
static const Row ignoring_case[] = {
    {{KIND_INTEGER}, KIND_BOOLEAN, .run = integer_compare},
    {{KIND_STRING},  KIND_BOOLEAN, .run = string_compare_folded},
    {{KIND_BOOLEAN}, KIND_BOOLEAN, .run = boolean_compare},
    END_OF_ROWS,
};

static const Operator alike    = COMPARISON(ignoring_case, EQUAL, AS_FOLDED_EQUALITY, .refine = warn_of_tags);
static const Operator equal    = COMPARISON(strict_equality, EQUAL, AS_EQUALITY, .refine = warn_of_tags);
static const Operator unequal  = COMPARISON(strict_equality, UNEQUAL, AS_EQUALITY, .refine = warn_of_tags);
static const Operator less     = COMPARISON(ordered, LESS, AS_ORDER, .refine = warn_of_tags);
static const Operator at_most  = COMPARISON(ordered, AT_MOST, AS_ORDER, .refine = warn_of_tags);
static const Operator greater  = COMPARISON(ordered, GREATER, AS_ORDER, .refine = warn_of_tags);
static const Operator at_least = COMPARISON(ordered, AT_LEAST, AS_ORDER, .refine = warn_of_tags);

static const Operator print = {ROWS({{KINDS_ANY}, KIND_STRING, .run = print_scalar}), .variant = BOOLEANS_IN_CAPITALS};
static const Operator condition = {
    .rows = ROWS({{KIND_BOOLEAN}, KIND_BOOLEAN, .run = give_first}, {{KINDS_ANY}, KIND_BOOLEAN, .run = read_condition}),
};
// clang-format on

// ---- Grammar

enum { SELECTION = 1, DISJUNCTION, CONJUNCTION, EQUALITY, ORDER, SUM, PRODUCT, UNARY };

static Node *parse_number(Parser *parser) {
    Magnitude magnitude = magnitude_read(parser->lexer.source, parser_token(parser)->span.start, 10);
    bool touches_tag = parser->sees_tags && tag_end(parser->lexer.source, magnitude.end);
    return touches_tag ? parse_bare_tags(parser) : end_integer(parser, magnitude, false);
}

COLD static Node *node_undefined(Parser *parser, Span name) {
    Text text = parser_text(parser, name);
    Speller speller = speller_for(text);
    speller_offer(&speller, text_of("TRUE"));
    speller_offer(&speller, text_of("FALSE"));
    if (parser->options->names && diagnostics_allow_hint(parser->lexer.diagnostics))
        name_map_offer_names(parser->options->names, &speller);
    Phrase hint = is_word_for_null(text)
                      ? (Phrase){"; this dialect has no null, and an empty tag in quotes equals \"\""}
                      : speller_hint(&speller);
    return node_fault(parser, ERROR_NAME, name, "%s is not defined%s", phrase_quoted(text, '\'').text,
                      hint.text[0]
                          ? hint.text
                          : "; write a string in double quotes, a tag as ~ID::Name~, or give the option 'variables'");
}

static Node *parse_name(Parser *parser) {
    Node *node = parse_variable_or_call(parser);
    if (node->form != FORM_INPUT || parser->options->reads_variables) return node;
    return find_name(parser->options, input_name(node->input)) ? node : node_undefined(parser, node->at);
}

static Node *parse_selection(Parser *parser, Node *test, uint32_t start) {
    for (Node *rung = NULL;;) {
        rung = ladder_add_rung(parser, rung, &strict_truth, parser_take(parser), test, start);
        node_append(rung, parse_nested(parser, 0));
        parser_expect(parser, ":");
        start = parser_token(parser)->span.start;
        test = parse_expression(parser, SELECTION);
        if (!parser_at(parser, "?")) return ladder_close(parser, rung, test);
    }
}

// clang-format off
static const Symbol symbols[] = {
    {"(",     .prefix = parse_group},
    {"\"",    .prefix = parse_string},
    {"~",     .prefix = parse_bare_tags, .part = SYMBOL_OPENS_TAG},
    {"TRUE",  .prefix = parse_true},  {"YES", .prefix = parse_true},  {"ON",  .prefix = parse_true},
    {"FALSE", .prefix = parse_false}, {"NO",  .prefix = parse_false}, {"OFF", .prefix = parse_false},
    {"!",     .unary_precedence = UNARY, .unary = &strict_not},
    {"*",     PRODUCT,     .binary = &multiply},
    {"/",     PRODUCT,     .binary = &divide},
    {"+",     SUM,         .binary = &add,      .unary_precedence = UNARY, .unary = &plus},
    {"-",     SUM,         .binary = &subtract, .unary_precedence = UNARY, .unary = &negate},
    {"<",     ORDER,       .binary = &less},
    {"<=",    ORDER,       .binary = &at_most},
    {">",     ORDER,       .binary = &greater},
    {">=",    ORDER,       .binary = &at_least},
    {"=",     EQUALITY,    .binary = &alike},
    {"==",    EQUALITY,    .binary = &equal},
    {"!=",    EQUALITY,    .binary = &unequal},
    {"&",     CONJUNCTION, .binary = &strict_truth, .form = FORM_AND},
    {"|",     DISJUNCTION, .binary = &strict_truth, .form = FORM_OR},
    {"?",     SELECTION,   .infix = parse_selection},
    MARK(")"), CLAUSE(":"), MARK(","),
    END_OF_SYMBOLS,
};

const Dialect autostore_dialect = {
    .name = "autostore",
    .semantics = {.kinds = KIND_BOOLEAN | KIND_INTEGER | KIND_STRING, .integers = KIND_INTEGER, .blame = blame_bare_tags},
    .symbols = symbols,
    .keywords_ignore_case = true,
    .has_tags = true,
    .strings = {ESCAPES("\"\"" "\\\\" "t\t" "v\v" "r\r" "n\n"), .parse_substitution = parse_quoted_tag},
    .spellings = {
        [MEANS_AND] = "&", [MEANS_OR] = "|", [MEANS_NOT] = "!", [MEANS_EQUAL] = "==", [MEANS_UNEQUAL] = "!=",
        [MEANS_AT_MOST] = "<=", [MEANS_AT_LEAST] = ">=", [MEANS_JOIN] = "+", [MEANS_CHOICE] = "condition ? a : b",
    },
    .parse_number = parse_number,
    .parse_name = parse_name,
    .finish = find_droppable_tags,
    .print = &print,
    .condition = &condition,
};
// clang-format on
