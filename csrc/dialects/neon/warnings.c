// Warnings of Neon that is valid, but is unlikely to do what its author meant. An Object could be anything, so each
// needs evidence from a constant or a declared type.
#include "dialects/neon/neon.h"
#include "notation/address.h"
#include "operations/decimal.h"

// A number has no more digits than the first. The second bounds both the time and the stack that one warning takes.
enum { MOST_PLACES = 34, MOST_VISITS = 40 };

static bool applies(const Node *node, Operation operation) {
    return node->form == FORM_APPLY && node->op->rows->run == operation;
}

// What a name stands for, or any other node itself.
static const Node *definition_of(const Node *node) {
    node = node_resolve(node);
    return applies(node, neon_declare) ? node_resolve(node->first) : node;
}

static bool is_number(const Type *type) { return (type->kinds & ~(Kinds)KIND_NULL) == NUMBER; }

// Whether the value is the host's, or a part of one. Only such a type tells "number" from "integer".
static bool is_from_host(const Node *node) {
    for (int visits = 0; visits < MOST_VISITS; visits++) {
        node = definition_of(node);
        if (node->form == FORM_ELEMENT) {
            node = node->parent->first;
        } else if (node->form == FORM_APPLY && node->op->fast == FAST_FIELD) {
            node = node->first;
        } else {
            break;
        }
    }
    return node->form == FORM_INPUT || node->form == FORM_CALL;
}

static bool is_declared_fraction(const Checker *checker, const Node *node) {
    const Type *type = type_of(checker, definition_of(node));
    return is_number(type) && !type->whole && is_from_host(node);
}

// True for 0.5, n / 2 and price + 1; false for n + 1, s.length() and math.floor(price).
static bool shows_fraction(const Checker *checker, const Node *node, int *visits) {
    if (++*visits > MOST_VISITS) return false;
    node = definition_of(node);
    if (node->known) return (node->known->kind & NUMBER) && !decimal_is_whole(node->known);
    if (is_declared_fraction(checker, node) || applies(node, decimal_divide)) return true;
    bool keeps_fraction = applies(node, decimal_add) || applies(node, decimal_subtract) ||
                          applies(node, decimal_negate) || applies(node, decimal_multiply);
    for (const Node *operand = node->first; keeps_fraction && operand; operand = operand->next) {
        if (shows_fraction(checker, operand, visits)) return true;
    }
    return false;
}

static bool is_count_of_places(const Node *node) {
    if (!node_is_known(node, NUMBER) || !decimal_is_whole(node->known)) return false;
    int64_t places = decimal_clamp(node->known);
    return places >= -MOST_PLACES && places <= MOST_PLACES;
}

void refine_round(Checker *checker, Node *node, Type *result) {
    (void)result;
    const Node *places = node->first;
    const Node *number = node->last;
    if (!checker->diagnostics->wants_warnings || is_count_of_places(places) || type_of(checker, places)->whole) return;
    // Folding reports a call that always fails.
    if (node_is_known(places, NUMBER) && number->known && !decimal_is_whole(places->known)) return;
    if (!is_count_of_places(number) && !(type_of(checker, number)->whole && is_declared_fraction(checker, places)))
        return;
    warn(checker->diagnostics, ERROR_VALUE, node->at, "the places come first; write math.round(%s, %s)",
         phrase_plain(span_text(checker->source, number->span)).text,
         phrase_plain(span_text(checker->source, places->span)).text);
}

void refine_format(Checker *checker, Node *node, Type *result) {
    (void)result;
    if (!checker->diagnostics->wants_warnings || !node_is_known(node->last, KIND_STRING)) return;
    const Node *text = definition_of(node->first);
    bool prints_number = applies(text, neon_print) &&
                         (row_mask(text->op->rows, 0) == NUMBER || is_number(type_of(checker, text->first)));
    Text stem;
    if (!neon_format_cuts_number(node->last->known->text, prints_number, &stem)) return;
    warn(checker->diagnostics, ERROR_VALUE, node->last->span,
         "without f, the precision cuts the number's text short; for decimal places, write %sf",
         phrase_plain(stem).text);
}

// For total IN [0 TO 100].
static void warn_of_fraction_in_range(Checker *checker, const Node *membership) {
    const Node *sought = membership->first;
    const Node *range = definition_of(membership->last);
    // Whoever writes a STEP knows that a range is a list.
    if (!applies(range, neon_make_range) || !range->last->is_hidden || !shows_fraction(checker, sought, &(int){0}))
        return;
    if (node_is_known(range->first, NUMBER) && !decimal_is_whole(range->first->known) && sought->known) return;
    warn(
        checker->diagnostics, ERROR_VALUE, membership->at,
        "a range holds only its steps of 1, and no fraction between them; to test the bounds, write %s(%s <= %s <= %s)",
        membership->op->relation == UNEQUAL ? "NOT " : "",
        phrase_plain(span_text(checker->source, range->first->span)).text,
        phrase_plain(span_text(checker->source, sought->span)).text,
        phrase_plain(span_text(checker->source, range->first->next->span)).text);
}

static bool is_network(const Value *value) { return value->kind == KIND_STRING && text_is_network(value->text); }

// For ip IN "10.0.0.0/8".
static void warn_of_network_as_text(Checker *checker, const Node *membership) {
    const Node *sought = membership->first;
    const Value *network = membership->last->known;
    if (!network || sought->known) return;
    Text written = span_text(checker->source, sought->span);
    if (network->kind == KIND_ARRAY && !source_names_network(written)) {
        const Value *items = network->list.items;
        size_t count = size_least(network->list.count, MOST_VISITS);
        for (size_t i = 0; i < count && !is_network(network); i++) network = &items[i];
    }
    if (!is_network(network)) return;
    warn(checker->diagnostics, ERROR_VALUE, membership->at,
         "IN compares text, and knows nothing of networks; to test an address, write %sin_network(%s, %s)%s",
         membership->op->relation == UNEQUAL ? "NOT " : "", phrase_plain(written).text,
         phrase_quoted(network->text, '"').text, checker->options->has_library ? "" : ", with the option 'library'");
}

void refine_membership(Checker *checker, Node *node, Type *result) {
    refine_search(checker, node, result);
    if (!checker->diagnostics->wants_warnings) return;
    warn_of_fraction_in_range(checker, node);
    warn_of_network_as_text(checker, node);
}
