#include "library/arguments.h"

#include "check/checker.h"
#include "data/container.h"
#include "data/input.h"
#include "operations/numbers.h"
#include "operations/strings.h"
#include "syntax/names.h"

bool null_to_text(Run *run, Value *value) {
    (void)run;
    if (value->kind == KIND_NULL) *value = value_empty_string();
    return true;
}

bool visit_argument(Call *call, size_t position, Visit visit, void *context) {
    Run *run = call->run;
    const Value *list = &call->operands[position];
    if (!(list->kind & KINDS_LIST)) return visit(call, list, context);
    size_t length = 0;
    if (!list_length(run, list, &length)) return false;
    size_t mark = elements_mark(run);
    for (size_t i = 0; i < length; i++) {
        Value element;
        if (!list_item(run, list, i, &element) || !visit(call, &element, context)) return false;
        elements_release(run, mark);
    }
    return true;
}

bool visit_other_arguments(Call *call, Visit visit, void *context) {
    for (size_t position = 1; position < call->count; position++) {
        if (!visit_argument(call, position, visit, context)) return false;
    }
    return true;
}

bool require_element(Run *run, const Value *element, Kinds kinds) {
    if (element->kind & kinds) return true;
    const Semantics *semantics = run->options->semantics;
    return run_mismatch(run, kinds,
                        phrase_format("the list has %s where %s is needed", kinds_noun(semantics, element->kind).text,
                                      kinds_noun(semantics, kinds).text)
                            .text);
}

void refine_lists_like_first(Checker *checker, Node *node, Type *result) {
    const Type *first = type_of(checker, node->first);
    for (const Node *other = node->first->next; other; other = other->next) {
        const Type *list = type_of(checker, other);
        if (!list->element || first->kinds == KIND_NULL || types_overlap(first, list->element)) continue;
        checker_refuse(checker, node, result);
        return;
    }
}

bool whole_argument(Call *call, size_t position, const char *what, int64_t *whole) {
    return number_clamp(&call->operands[position], whole) ||
           run_fail(call->run, ERROR_VALUE, "%s must be a whole number", what);
}

bool answer_number(Call *call, Value number) {
    Fit fit = admit_value(call->run, NULL, &number);
    if (fit == FITS) return answer(call, number);
    // Where all numbers are floats, a result rounds as arithmetic does.
    if (fit == UNFIT_PRECISION) return answer(call, value_float((double)number.integer));
    if (fit == UNFIT_NOT_FINITE) return run_fail(call->run, ERROR_VALUE, "the result is too large");
    return fail_unfit(call->run, UNFIT_RANGE, "the result", NULL, &number);
}

// Makes an input, or a path from one, give null where it is missing.
static void tolerate(const Parser *parser, Node *node) {
    if (parser->lexer.dialect->tolerate_path) node = parser->lexer.dialect->tolerate_path(node);
    if (node->form == FORM_INPUT) node->input->is_tolerant = true;
}

Node *parse_tolerant_call(Parser *parser, const Builtin *builtin, Span name) {
    Node *call = parse_plain_call(parser, builtin, name);
    if (call->first) tolerate(parser, call->first);
    return call;
}

Node *parse_preparing_call(Parser *parser, const Builtin *builtin, Span name, const Operator *preparing) {
    Node *call = parse_plain_call(parser, builtin, name);
    if (call->form != FORM_APPLY) return call;
    Node *second = call->first->next;
    Node *third = second->next;
    Node *prepared = node_hide(node_apply(parser, preparing, second->span));
    prepared->traits = call->traits;
    node_append(prepared, second);
    call->last = call->first;
    call->count = 1;
    node_append(call, prepared);
    if (third) node_append(call, third);
    return call;
}

void refine_to_notation(Checker *checker, Node *node, Type *result) {
    (void)checker;
    result->notation = (uint8_t)node->op->variant;
}
