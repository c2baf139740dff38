// Neon's types: those that the source writes, and what the checker infers beyond what the tables say.
#include "data/container.h"
#include "dialects/neon/neon.h"

static const Type number_type = {.kinds = NUMBER};
static const Type string_type = {.kinds = KIND_STRING};
static const Type object_type = {.kinds = ANYTHING, .dynamic = true};

// ---- Written types

// Array<Number> is the levels KIND_ARRAY and NUMBER. An Object is ANYTHING.
typedef struct WrittenType {
    Prepared header;
    size_t count;
    Kinds levels[];
} WrittenType;

Value neon_written_type(Arena *arena, const Kinds *levels, size_t count) {
    static const PreparedType written_type = {.noun = "a type"};
    size_t size = sizeof(WrittenType) + count * sizeof *levels;
    WrittenType *written = arena_zeros(arena, size);
    written->header.type = &written_type;
    written->header.size = size;
    written->count = count;
    memcpy(written->levels, levels, count * sizeof *levels);
    return value_prepared(&written->header);
}

// Links up one of `types` for each level. The first is the whole.
static void unfold(const WrittenType *written, Type *types) {
    for (size_t i = 0; i < written->count; i++) {
        types[i] = written->levels[i] == ANYTHING ? object_type : type_of_kinds(written->levels[i]);
        if (i + 1 < written->count) types[i].element = &types[i + 1];
    }
}

bool neon_is_a(Call *call) {
    const WrittenType *written = (const WrittenType *)call->operands[1].prepared;
    Type innermost;
    Type *type = written->count == 1 ? &innermost : run_allocate(call->run, written->count, sizeof *type);
    if (!type) return false;
    unfold(written, type);
    call->result = value_boolean(false);
    return value_conforms(call->run, &call->operands[0], type, 0, &call->result.boolean);
}

bool neon_declare(Call *call) {
    if (call->count == 1) return give_first(call);
    if (!neon_is_a(call)) return false;
    if (call->result.boolean) return give_first(call);
    Run *run = call->run;
    Error error;
    error_set(&error, ERROR_TYPE, run->span, "the value is %s that is no %s",
              kinds_noun(run->options->semantics, call->operands[0].kind).text,
              phrase_plain(span_text(*call->source, run->span)).text);
    return run_mismatch(run, ((const WrittenType *)call->operands[1].prepared)->levels[0], error.message);
}

// ---- Inferred types

const char *advise_on_field(Kinds base, Kinds name) {
    (void)name;
    return base == KIND_STRING       ? "; a method needs its brackets, as in .length()"
           : base == KIND_ARRAY      ? "; a method needs its brackets, as in .size()"
           : base == KIND_DICTIONARY ? "; write [\"key\"] to look up a key"
                                     : NULL;
}

// What a container of this type holds.
static const Type *element_of(const Type *container) { return container->element ? container->element : &object_type; }

void refine_pair(Checker *checker, Node *node, Type *result) {
    (void)result;
    if (!type_of(checker, node->first)->dynamic && type_of(checker, node->last)->dynamic) node->traits |= IS_LEFT_TYPED;
}

void refine_equality(Checker *checker, Node *node, Type *result) {
    refine_pair(checker, node, result);
    const Type *left = type_of(checker, node->first);
    const Type *right = type_of(checker, node->last);
    // A host's record stands for a pointer too.
    bool tests_pointer =
        (left->kinds == KIND_NULL && right->from_host) || (right->kinds == KIND_NULL && left->from_host);
    if (!tests_pointer && !types_overlap(left, right)) checker_refuse(checker, node, result);
}

// An element type that covers both: Object, unless they have one shape. Either may be NULL.
static const Type *unify(Checker *checker, const Type *a, const Type *b) {
    if (!a || !b) return a ? a : b;
    const Type *x = a;
    const Type *y = b;
    for (uint32_t depth = 0; x && y && x != y; x = x->element, y = y->element) {
        if (x->kinds != y->kinds || x->fields != y->fields || ++depth > checker->options->limits.depth)
            return &object_type;
    }
    return x ? a : b;
}

void refine_concatenation(Checker *checker, Node *node, Type *result) {
    refine_pair(checker, node, result);
    const Type *left = type_of(checker, node->first);
    const Type *right = type_of(checker, node->last);
    if (!types_overlap(left, right)) {
        checker_refuse(checker, node, result);
    } else if (result->kinds == KIND_ARRAY) {
        result->element =
            left->dynamic || right->dynamic ? &object_type : unify(checker, left->element, right->element);
    }
}

void refine_search(Checker *checker, Node *node, Type *result) {
    bool is_method = !node->op->relation; // array.find(x), rather than x IN array
    const Type *array = type_of(checker, is_method ? node->first : node->last);
    const Type *sought = type_of(checker, is_method ? node->last : node->first);
    if (!array->element) return;
    // An array that may be NIL is searched as an Object is, so any error comes only when it is evaluated.
    if (array->kinds == (KIND_ARRAY | KIND_NULL) && !array->element->optional &&
        !types_overlap(array->element, sought)) {
        warn(checker->diagnostics, ERROR_TYPE, node->at, "%s cannot be found in %s",
             type_noun(checker->semantics, sought).text,
             type_noun(checker->semantics, &(Type){.kinds = KIND_ARRAY, .element = array->element}).text);
    }
    if (array->kinds != KIND_ARRAY) return;
    if (!types_overlap(array->element, sought)) checker_refuse(checker, node, result);
    if (!array->element->dynamic && !array->element->optional) node->traits |= IS_TYPED;
}

void refine_array(Checker *checker, Node *node, Type *result) {
    for (const Node *item = node->first; item; item = item->next)
        result->element = unify(checker, result->element, type_of(checker, item));
}

void refine_dictionary(Checker *checker, Node *node, Type *result) {
    for (const Node *key = node->first; key; key = key->next->next) {
        const Type *type = type_of(checker, key);
        if (!(type->kinds & KIND_STRING)) {
            diagnose(checker->diagnostics, ERROR_TYPE, key->span, "a key must be a string, not %s",
                     type_noun(checker->semantics, type).text);
        }
        result->element = unify(checker, result->element, type_of(checker, key->next));
    }
}

COLD static void refuse_field(Checker *checker, const Node *key, const NameMap *fields) {
    Speller speller = speller_for(key->value.text);
    if (diagnostics_allow_hint(checker->diagnostics)) name_map_offer_names(fields, &speller);
    diagnose(checker->diagnostics, ERROR_NAME, key->at, "the field %s is not declared%s",
             phrase_quoted(key->value.text, '\'').text,
             hint_or_hyphens(speller_hint(&speller), checker->source, key->at).text);
}

void refine_subscript(Checker *checker, Node *node, Type *result) {
    const Type *base = type_of(checker, node->first);
    const Type *element = base->kinds == KIND_STRING ? &string_type : element_of(base);
    if (base->fields && node->last->form == FORM_CONSTANT) {
        element = name_map_get(base->fields, node->last->value.text);
        if (!element) refuse_field(checker, node->last, base->fields);
    }
    if (!type_is_any(checker->semantics, base)) node->traits |= IS_TYPED;
    *result = !element ? object_type : element->optional ? type_or_null(checker->semantics, element) : *element;
}

void refine_field(Checker *checker, Node *node, Type *result) {
    const Type *base = type_of(checker, node->first);
    if (base->dynamic || base->from_host || base->kinds == KIND_NULL) {
        refine_subscript(checker, node, result);
        return;
    }
    const char *advice = advise_on_field(base->kinds, KIND_STRING);
    diagnose(checker->diagnostics, ERROR_TYPE, node->at, "%s has no fields%s", type_noun(checker->semantics, base).text,
             advice ? advice : "");
    *result = object_type;
}

void refine_declaration(Checker *checker, Node *node, Type *result) {
    if (node->count == 1) {
        *result = *type_of(checker, node->first);
        return;
    }
    const WrittenType *written = (const WrittenType *)node->last->value.prepared;
    Type *declared = arena_allocate(checker->diagnostics->arena, written->count * sizeof *declared);
    unfold(written, declared);
    const Type *found = type_of(checker, node->first);
    if (!types_overlap(declared, found)) {
        diagnose(checker->diagnostics, ERROR_TYPE, node->at, "the value is %s, but is declared as %s",
                 type_noun(checker->semantics, found).text, phrase_plain(span_text(checker->source, node->at)).text);
    }
    *result = *declared;
    result->notation = found->notation;
}

void refine_branches(Checker *checker, Node *node, Type *result) {
    const Node *first = node->form == FORM_CHOICE ? node->first->next : node->first;
    const Type *agreed = type_of(checker, first);
    const Type *element = agreed->element;
    for (const Node *branch = first->next; branch; branch = branch->next) {
        const Type *type = type_of(checker, branch);
        if (type->kinds == 0) continue;
        if (!types_overlap(agreed, type)) {
            diagnose(checker->diagnostics, ERROR_TYPE, node->at,
                     "the branches must have one type, but one is %s and another %s",
                     type_noun(checker->semantics, agreed).text, type_noun(checker->semantics, type).text);
            *result = object_type;
            return;
        }
        if (agreed->dynamic) agreed = type;
        element = unify(checker, element, type->element);
    }
    result->element = element;
    if (type_is_any(checker->semantics, result)) *result = object_type;
}

void refine_join(Checker *checker, Node *node, Type *result) {
    if (!(element_of(type_of(checker, node->first))->kinds & KIND_STRING)) checker_refuse(checker, node, result);
}

void refine_to_same_elements(Checker *checker, Node *node, Type *result) {
    const Type *whole = type_of(checker, node->first);
    if (result->kinds == KIND_ARRAY) result->element = whole->dynamic ? element_of(whole) : whole->element;
}

void refine_to_numbers(Checker *checker, Node *node, Type *result) {
    (void)checker, (void)node;
    result->element = &number_type;
}

void refine_to_strings(Checker *checker, Node *node, Type *result) {
    (void)checker, (void)node;
    result->element = &string_type;
}

void refine_to_never(Checker *checker, Node *node, Type *result) {
    (void)checker, (void)node;
    *result = type_never();
}
