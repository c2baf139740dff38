#include "check/inputs.h"

COLD static void refuse_undeclared(Checker *checker, const Node *node, const Type *searched, Speller speller) {
    if (searched->fields && diagnostics_allow_hint(checker->diagnostics))
        name_map_offer_names(searched->fields, &speller);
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

void check_input(Checker *checker, const Node *node, Type *type) {
    Input *input = node->input;
    const Semantics *semantics = checker->semantics;
    const Type *inputs = checker->options->declarations->inputs;
    const Type *declared = inputs ? find_declaration(checker, node, inputs) : NULL;
    if (declared && !(declared->kinds & semantics->kinds)) {
        diagnose(checker->diagnostics, ERROR_TYPE, node->at,
                 "%s is declared as a table, which this dialect has no type for", input_noun(input).text);
        declared = NULL;
    }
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
