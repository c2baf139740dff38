#include "check/checker.h"

#include <inttypes.h>

// ---- Which rows of an operator table can apply, when each operand may be one of several kinds

// Every combination of one kind from each mask. The last mask stands for any further operands too.
typedef struct Combinations {
    Kinds kinds[MOST_OPERAND_MASKS];
    uint32_t count;
    bool allows_gap; // evaluation will tell which combination it is, so `has_gap` is not wanted
} Combinations;

typedef struct Coverage {
    Kinds results; // of the rows that take some combination
    bool has_gap;  // some combination is refused
} Coverage;

static inline bool row_takes_some(const Row *row, Traits traits, const Combinations *combinations) {
    Kinds mask = 0;
    for (uint32_t i = 0; i < combinations->count; i++) {
        if (row->operands[i]) mask = row->operands[i];
        if (!(combinations->kinds[i] & mask)) return false;
    }
    return (row->needs & ~traits) == 0;
}

static bool can_add_result(const Row *row, Kinds results) {
    while (!row_is_end(row) && !(row->result & ~results)) row++;
    return !row_is_end(row);
}

static Coverage coverage_of(const Row *rows, Traits traits, const Combinations *combinations) {
    const Row *row = rows;
    while (!row_is_end(row) && !row_takes_some(row, traits, combinations)) row++;
    Coverage coverage = {row->result, row->result == REFUSED};
    if (row_is_end(row) || (combinations->allows_gap && !can_add_result(row + 1, row->result))) return coverage;

    // What this row leaves goes to the later ones, split by the first operand that it does not take.
    Combinations rest = *combinations;
    for (uint32_t i = 0; i < rest.count; i++) {
        rest.kinds[i] = combinations->kinds[i] & ~row_mask(row, i);
        if (rest.kinds[i]) {
            Coverage later = coverage_of(row + 1, traits, &rest);
            coverage.results |= later.results;
            coverage.has_gap |= later.has_gap;
        }
        rest.kinds[i] = combinations->kinds[i] & row_mask(row, i);
    }
    return coverage;
}

// ---- Inputs

COLD static void refuse_undeclared(Checker *checker, const Node *node, const Type *searched, Speller speller) {
    if (searched->fields && diagnostics_allow_hint(checker->diagnostics))
        name_map_offer_names(searched->fields, &speller);
    if (checker->options->names && !input_is_tag(node->input) && diagnostics_allow_hint(checker->diagnostics))
        name_map_offer_names(checker->options->names, &speller);
    diagnose(
        checker->diagnostics, ERROR_NAME, node->at, "%s is not declared%s", input_noun(node->input).text,
        hint_or_hyphens(hint_for_input(checker->semantics, node->input, &speller), checker->source, node->at).text);
}

static const Type *find_tag(Checker *checker, const Node *node, const Type *inputs) {
    Input *tag = node->input;
    const Type *component = type_member(inputs, tag_component(tag));
    if (!component) {
        refuse_undeclared(checker, node, inputs, speller_for(tag_component(tag)));
        return NULL;
    }
    tag->may_lack_component = component->optional;
    const Type *declared = type_member(component, tag_member(tag));
    if (!declared && tag_is_field(tag)) declared = type_member(component, tag_field(tag));
    if (!declared) refuse_undeclared(checker, node, component, tag_speller(tag));
    return declared;
}

static const Type *find_declaration(Checker *checker, const Node *node, const Type *inputs) {
    const Input *input = node->input;
    if (input_is_tag(input)) return find_tag(checker, node, inputs);
    const Type *declared = type_member(inputs, input_name(input));
    if (!declared && !input->is_row_number) refuse_undeclared(checker, node, inputs, speller_for(input_name(input)));
    return declared;
}

// Sets the input's `declared` and `unchanged`, and its type. With `types`, an undeclared input is an error.
static void check_input(Checker *checker, const Node *node, Type *type) {
    Input *input = node->input;
    const Semantics *semantics = checker->semantics;
    const Type *inputs = checker->options->declarations->inputs;
    const Type *declared = inputs ? find_declaration(checker, node, inputs) : NULL;
    if (declared && !(declared->kinds & (semantics->kinds | KIND_PREPARED))) {
        diagnose(checker->diagnostics, ERROR_TYPE, node->at,
                 "%s is declared as a table, which this dialect has no type for", input_noun(input).text);
        declared = NULL;
    }
    input->is_secret |= declared && declared->is_secret;
    if (declared && type_is_any(semantics, declared) && !declared->optional) declared = NULL;
    input->declared = declared;
    input->unchanged = input->reading->unchanged & semantics->kinds;
    if (declared) input->unchanged &= declared->kinds & (declared->whole ? KINDS_WHOLE : ~(Kinds)KINDS_CONTAINER);

    if (input->reading->always) {
        type_set(type, input->reading->always, false);
    } else if (!declared) {
        type_set(type, semantics->kinds, true);
    } else {
        *type = input_may_be_missing(checker->options, input) ? type_or_null(semantics, declared) : *declared;
    }
}

// ---- Nodes

static inline void set_kinds(const Checker *checker, Type *type, Kinds kinds, bool dynamic) {
    const Semantics *semantics = checker->semantics;
    Kinds numbers = semantics->kinds & KINDS_NUMBER;
    if (semantics->has_one_number_type && (kinds & KINDS_NUMBER)) kinds |= numbers;
    kinds &= semantics->kinds | KIND_PREPARED;
    bool is_one_type = (kinds & (kinds - 1)) == 0 || (semantics->has_one_number_type && kinds == numbers);
    type_set(type, kinds, dynamic && !is_one_type);
}

// Reports `op`'s complaint about `count` operands from `operand` on.
COLD static void complain(Checker *checker, const Operator *op, Span at, const Node *operand, size_t count) {
    Culprits culprits = {.count = 0};
    for (size_t i = 0; i < count; i++, operand = operand->next) {
        const Type *type = type_of(checker, operand);
        Phrase *place = culprits_add(&culprits, type->kinds, type->dynamic);
        if (place) *place = type_noun(checker->semantics, type);
    }
    char message[MESSAGE_SIZE];
    operator_complain(op, span_text(checker->source, at), &culprits, message);
    diagnose(checker->diagnostics, ERROR_TYPE, at, "%s", message);
}

void refine_to_any(Checker *checker, Node *node, Type *result) {
    (void)node;
    *result = type_any(checker->semantics);
}

void checker_refuse(Checker *checker, const Node *node, Type *result) {
    complain(checker, node->op, node->at, node->first, node->count);
    *result = type_any(checker->semantics);
}

// Applies the node's operator to `count` operands from `first` on. False if it refuses them.
static bool apply(Checker *checker, const Node *node, const Node *first, uint32_t count, Type *result) {
    Combinations combinations = {.count = count < MOST_OPERAND_MASKS ? count : MOST_OPERAND_MASKS};
    const Node *operand = first;
    for (uint32_t i = 0; i < count; i++, operand = operand->next) {
        const Type *type = type_of(checker, operand);
        // What nothing is known of may also be a host's list.
        combinations.kinds[i < MOST_OPERAND_MASKS ? i : MOST_OPERAND_MASKS - 1] |=
            type->kinds | (type_is_any(checker->semantics, type) ? KIND_PREPARED : 0);
        combinations.allows_gap |= type->dynamic;
    }
    Coverage coverage = coverage_of(node->op->rows, node->traits, &combinations);
    if (coverage.results == 0 || (coverage.has_gap && !combinations.allows_gap)) {
        complain(checker, node->op, node->at, first, count);
        *result = type_any(checker->semantics);
        return false;
    }
    set_kinds(checker, result, coverage.results, combinations.allows_gap);
    return true;
}

static bool is_tested_well(Checker *checker, const Node *node, const Node *operand) {
    Type truth;
    return type_of(checker, operand)->kinds == KIND_BOOLEAN || apply(checker, node, operand, 1, &truth);
}

static void check_logic(Checker *checker, const Node *node, Type *type) {
    type_set(type, KIND_BOOLEAN, false);
    for (const Node *operand = node->first; operand; operand = operand->next) {
        if (node->op->combine) type->kinds |= type_of(checker, operand)->kinds & KIND_NULL;
        if (is_tested_well(checker, node, operand)) continue;
        *type = type_any(checker->semantics);
        return;
    }
}

// The type of a node that gives the value of one of its operands, from `branch` on.
static Type check_branches(Checker *checker, Node *node, const Node *branch) {
    Type type = *type_of(checker, branch);
    while ((branch = branch->next)) type = type_union(&type, type_of(checker, branch));
    if (node->op->refine) node->op->refine(checker, node, &type);
    return type;
}

static bool fits_parameter(const Checker *checker, const Node *argument, const Type *parameter) {
    const Semantics *semantics = checker->semantics;
    if (argument->form == FORM_CONSTANT) return type_admits(semantics, parameter, &argument->value);
    const Type *type = type_of(checker, argument);
    // Where any arithmetic can give null, that is a fault of the data and not of the source.
    Kinds excused = parameter->optional || (semantics->not_finite_is_null && type->kinds != KIND_NULL) ? KIND_NULL : 0;
    Kinds wanted = parameter->kinds | excused;
    if (type->dynamic) return (type->kinds & wanted) != 0;
    return !(type->kinds & ~wanted) && (!(type->kinds & KINDS_CONTAINER) || types_overlap(type, parameter));
}

static Type check_call(Checker *checker, const Node *node) {
    const HostFunction *function = node->function;
    for (const Node *argument = node->first; argument && function->parameters; argument = argument->next) {
        const Type *parameter = &function->parameters[argument->position];
        if (fits_parameter(checker, argument, parameter)) continue;
        diagnose(checker->diagnostics, ERROR_TYPE, argument->span, "argument %" PRIu32 " of %s must be %s, not %s",
                 argument->position + 1, phrase_quoted(function->name, '\'').text,
                 type_noun(checker->semantics, parameter).text,
                 type_noun(checker->semantics, type_of(checker, argument)).text);
    }
    const Type *result = function->result;
    if (!result || !(result->kinds & checker->semantics->kinds)) return type_any(checker->semantics);
    return result->optional ? type_or_null(checker->semantics, result) : *result;
}

static void check_element(Checker *checker, const Node *node, Type *type) {
    const Node *list = node->parent->first;
    const Type *element = apply(checker, node, list, 1, type) ? type_of(checker, list)->element : NULL;
    *type = !element            ? type_any(checker->semantics)
            : element->optional ? type_or_null(checker->semantics, element)
                                : *element;
}

static Type caught_type(Checker *checker) {
    Arena *arena = checker->diagnostics->arena;
    Type members[] = {type_of_kinds(KIND_STRING), type_any(checker->semantics)};
    Type *kept = arena_copy(arena, members, sizeof members);
    NameMap *fields = arena_copy(arena, &(NameMap){0}, sizeof *fields);
    *name_map_place(fields, arena, text_of(EXCEPTION_NAME_FIELD)) = &kept[0];
    *name_map_place(fields, arena, text_of(EXCEPTION_INFO_FIELD)) = &kept[1];
    return (Type){.kinds = KIND_DICTIONARY, .from_host = true, .fields = fields};
}

static void check_node(Checker *checker, Node *node, Type *type) {
    switch ((Form)node->form) {
    case FORM_CONSTANT:
        set_kinds(checker, type, node->value.kind, false);
        node->known = &node->value;
        node->is_folded = true;
        break;
    case FORM_INPUT:
        check_input(checker, node, type);
        break;
    case FORM_NAME:
        *type = node->name->type;
        break;
    case FORM_ALIAS:
        *type = *type_of(checker, node->target);
        break;
    case FORM_APPLY:
        if (apply(checker, node, node->first, node->count, type) && node->op->refine)
            node->op->refine(checker, node, type);
        break;
    case FORM_LOOP:
        if (apply(checker, node, node->last, 1, type) && node->op->refine) node->op->refine(checker, node, type);
        break;
    case FORM_ELEMENT:
        check_element(checker, node, type);
        break;
    case FORM_CALL:
        *type = check_call(checker, node);
        break;
    case FORM_AND:
    case FORM_OR:
        check_logic(checker, node, type);
        break;
    case FORM_CHOICE:
        is_tested_well(checker, node, node->first);
        *type = check_branches(checker, node, node->first->next);
        break;
    case FORM_TRY:
        *type = check_branches(checker, node, node->first);
        break;
    case FORM_BIND:
    case FORM_TRAP:
        *type = *type_of(checker, node->last);
        break;
    case FORM_CAUGHT:
        *type = caught_type(checker);
        break;
    case FORM_RETURN:
        checker->returned = type_union(&checker->returned, type_of(checker, node->first));
        *type = type_never();
        break;
    case FORM_FAULT:
        diagnose(checker->diagnostics, node->fault.kind, node->at, "%s", node->fault.message);
        *type = type_any(checker->semantics);
        break;
    case FORM_PASTE:
        *type = type_any(checker->semantics);
        break;
    }
}

// A record that is declared to have a secret field is a secret as a whole, but its other fields are not.
static bool is_open_field(const Checker *checker, const Node *node) {
    if (node->form != FORM_APPLY || node->op->fast != FAST_FIELD || node->last->is_secret) return false;
    const Type *record = type_of(checker, node->first);
    bool is_named = record->is_secret && node_is_known(node->last, KIND_STRING);
    const Type *field = is_named ? type_member(record, node->last->known->text) : NULL;
    return field && !field->is_secret;
}

static bool derives_from_secret(const Checker *checker, const Node *node) {
    if (node->form == FORM_INPUT) return node->input->is_secret;
    if (node->form == FORM_NAME && node->name->is_secret) return true;
    if (type_of(checker, node)->kinds == KIND_BOOLEAN && !type_of(checker, node)->is_secret) return false;
    if (node->form == FORM_ALIAS) return node->target->is_secret;
    if (node->form == FORM_ELEMENT) return node->parent->first->is_secret;
    return node->sees_secret && !is_open_field(checker, node);
}

static void follow_secrets(const Checker *checker, Node *node) {
    node->is_secret = derives_from_secret(checker, node);
    if (node->is_secret && node->parent) node->parent->sees_secret = true;
    if (node->form == FORM_NAME) node->name->gets_secret |= node->sees_secret;
}

const Type *check_tree(const Tree *tree, const Options *options, const Bindings *bindings, Diagnostics *diagnostics) {
    Type *types = arena_allocate(diagnostics->arena, tree->node_count * sizeof *types);
    Checker checker = {options, options->semantics, diagnostics, tree->source, types, type_never()};
    Folding folding;
    folding_start(&folding, tree->source, options, bindings, diagnostics);
    Folding trials;
    // In a book, a constant that can never work is an error.
    bool tries_constants = diagnostics->wants_warnings || options->names;
    if (tries_constants) folding_start(&trials, tree->source, options, bindings, diagnostics);
    trials.types = types;
    for (Node *node = node_leftmost(tree->root); node; node = node->next ? node_leftmost(node->next) : node->parent) {
        check_node(&checker, node, &types[node->id]);
        if (node->form == FORM_CONSTANT) continue;
        follow_secrets(&checker, node);
        if (bindings || (node->form != FORM_INPUT && (!node->first || node->first->known))) fold(&folding, node);
        if (tries_constants && node->form == FORM_APPLY && !node->known) warn_of_constants(&trials, node);
    }
    if (checker.returned.kinds) types[tree->root->id] = type_union(&types[tree->root->id], &checker.returned);
    return types;
}
