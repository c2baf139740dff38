#include "rules/claims.h"

enum { MOST_NAMES_FOLLOWED = 32 };

typedef struct Reader {
    ConditionReader conditions;
    Claims *claims;
    Text source;
    const Type *types;
} Reader;

static const Type *type_in(const Reader *reader, const Condition *condition, const Node *node) {
    return &(condition->within ? condition->within->types : reader->types)[node->id];
}

// ---- Subjects

// A parameter is as free as an input is.
static bool is_input(const Node *node) {
    return node->form == FORM_INPUT || (node->form == FORM_NAME && node->name->is_parameter);
}

static bool is_field(const Node *node) {
    return node->form == FORM_APPLY && node->op->fast == FAST_FIELD && !node->is_folded &&
           node_is_known(node->last, KIND_STRING);
}

static bool is_path(const Node *node) {
    while (is_field(node)) node = node->first;
    return is_input(node);
}

// An input, or a field of one, however it is read: ~A::x~, "~A::x~" and the x of default(x, 0) are terms of their own.
typedef struct Place {
    uint32_t number;  // from 1
    uint32_t subject; // the first that is this place, or 0
    NameMap fields;
} Place;

static Place *find_place(Claims *claims, NameMap *among, Text name) {
    Place *place = name_map_get(among, name);
    if (place) return place;
    place = arena_copy(claims->arena, &(Place){.number = ++claims->place_count}, sizeof *place);
    name.bytes = arena_copy(claims->arena, name.bytes, name.length);
    return *name_map_place(among, claims->arena, name) = place;
}

static uint64_t bit_of(const Place *place) { return (uint64_t)1 << place->number % 64; }

// Goes from an input up through the fields that are taken of it, but not past `top`.
static Place *read_path(Claims *claims, const Node *node, const Node *top, Reads *reads) {
    Place *place =
        find_place(claims, &claims->places, node->form == FORM_INPUT ? input_name(node->input) : node->name->spelling);
    for (; node != top && is_field(node->parent); node = node->parent) {
        reads->records |= bit_of(place);
        place = find_place(claims, &place->fields, node->parent->last->known->text);
    }
    reads->values |= bit_of(place);
    return place;
}

// Returns the last place that it has met. A name whose tree is not at hand, or is too far off, may read anything.
static Place *add_reads(Claims *claims, const Node *top, Reads *reads, uint32_t *names_left) {
    Place *place = NULL;
    for (Walk walk = walk_from((Node *)top);; walk_on(&walk)) {
        const Node *node = walk.node;
        if (!walk.is_leaving && !node->is_folded && is_input(node)) {
            place = read_path(claims, node, top, reads);
        } else if (!walk.is_leaving && !node->is_folded && node->form == FORM_NAME) {
            if (node->name->root && *names_left > 0) {
                --*names_left;
                add_reads(claims, node->name->root, reads, names_left);
            } else {
                reads->values = UINT64_MAX;
            }
        }
        walk.is_leaving |= node->is_folded || !node->first;
        if (walk.is_leaving && node == top) return place;
    }
}

static Examples examples_for(const Node *subject, Kinds kinds) {
    bool is_name = subject->form == FORM_NAME;
    if (is_path(is_name && subject->name->root ? subject->name->root : subject)) return EXAMPLES_ANY;
    return kinds != KIND_BOOLEAN || is_name ? EXAMPLES_NAMED : EXAMPLES_NONE;
}

static Domain describe(Reader *reader, const Condition *test) {
    const Options *options = reader->claims->options;
    const Type *type = type_in(reader, test, test->subject);
    Domain domain = {span_text(test->within ? test->within->source : reader->source, test->subject->span),
                     .identity = test->requirement.subject, .is_input = is_path(test->subject)};
    domain.spelling.length = size_least(domain.spelling.length, PHRASE_SIZE);
    domain.spelling.bytes = arena_copy(reader->claims->arena, domain.spelling.bytes, domain.spelling.length);
    Place *place = add_reads(reader->claims, test->subject, &domain.reads, &(uint32_t){MOST_NAMES_FOLLOWED});
    if (domain.is_input) {
        if (place->subject) reader->claims->used_otherwise |= bit_of(place);
        if (!place->subject) place->subject = test->requirement.subject;
        domain.identity = place->subject;
    }
    domain.examples = examples_for(test->subject, test->requirement.kinds);
    domain.is_assumed = domain.is_input && type->dynamic && (type->kinds & KIND_STRING) && (type->kinds & KIND_BOOLEAN);
    domain.is_whole = type->whole || !(options->semantics->kinds & KINDS_FRACTIONAL);
    domain.may_be_null = (type->kinds & KIND_NULL) && !domain.is_assumed;
    domain.may_be_null |=
        options->missing == MISSING_IS_EMPTY && type->dynamic && (options->semantics->kinds & KIND_NULL);
    domain.may_fail = !domain.is_input;
    return domain;
}

static Domain *domain_of(Reader *reader, const Condition *test) {
    Claims *claims = reader->claims;
    while (claims->domain_count <= test->requirement.subject) {
        claims->domains = arena_make_room(claims->arena, claims->domains, claims->domain_count, sizeof(Domain));
        claims->domains[claims->domain_count++] = (Domain){.kinds = 0};
    }
    Domain *domain = &claims->domains[test->requirement.subject];
    if (!domain->kinds) *domain = describe(reader, test);
    if (domain->kinds && domain->kinds != test->requirement.kinds) claims->used_otherwise |= domain->reads.values;
    domain->kinds = test->requirement.kinds;
    return domain;
}

// ---- Claims

// Whether the test is true just where its requirement says. It is not if its subject is converted for the comparison.
// An AND that works out both sides may be one on bits.
static bool is_trusted(const Reader *reader, const Condition *test, bool is_in_eager) {
    if (is_in_eager && type_in(reader, test, test->node)->kinds != KIND_BOOLEAN) return false;
    const Type *type = type_in(reader, test, test->subject);
    Kinds kinds = test->requirement.kinds;
    return type->dynamic ? type->kinds & kinds : !(type->kinds & ~(kinds | KIND_NULL));
}

static void claim_test(Reader *reader, Condition *test, bool is_in_eager, Claim *claim) {
    Claims *claims = reader->claims;
    const Requirement *requirement = &test->requirement;
    bool is_described = requirement_is_exact(requirement);
    // `contains(s, "a")` can fail only as `s = "a"` can.
    bool is_search = !is_described && requirement->view == VIEW_PLAIN && is_path(test->subject) &&
                     test->node->op->test != TEST_PATTERN && is_trusted(reader, test, is_in_eager);
    bool is_sought = requirement->demand == DEMAND_TEXT; // and so is in some texts, and not in others
    Domain searched = is_search ? *domain_of(reader, test) : (Domain){.kinds = 0};
    if ((!is_described && !condition_take_whole(&reader->conditions, test)) || !is_trusted(reader, test, is_in_eager))
        return;

    Domain *domain = domain_of(reader, test);
    if (is_search) {
        domain->may_fail = domain->may_be_null = searched.may_be_null;
        domain->is_assumed = searched.is_assumed;
        domain->examples = is_sought ? EXAMPLES_NAMED : EXAMPLES_NONE;
    } else if (!domain->is_input) {
        claims->used_otherwise |= domain->reads.values;
    }
    claim->logic = LOGIC_TEST;
    claim->requirement = requirement_copy(*requirement, claims->arena);
    claims->tests = arena_make_room(claims->arena, claims->tests, claims->test_count, sizeof(Claim *));
    claims->tests[claims->test_count++] = claim;
}

static Claim *claim_condition(Reader *reader, Condition *condition, bool is_in_eager) {
    Claim *claim = arena_allocate(reader->claims->arena, sizeof *claim);
    *claim = (Claim){LOGIC_UNKNOWN, condition->is_eager, condition->is_negated, condition->is_borrowed,
                     .span = condition->span};
    if (condition->logic == LOGIC_TEST) {
        claim_test(reader, condition, is_in_eager, claim);
    } else if (condition->logic != LOGIC_READ) {
        claim->logic = condition->logic;
    }
    if (claim->logic == LOGIC_UNKNOWN) {
        Reads reads = {0, 0};
        add_reads(reader->claims, condition->node, &reads, &(uint32_t){MOST_NAMES_FOLLOWED});
        reader->claims->used_otherwise |= reads.values;
    }
    Claim **end = &claim->first;
    for (Condition *part = condition->first; part; part = part->next) {
        *end = claim_condition(reader, part, condition->is_eager);
        end = &(*end)->next;
    }
    return claim;
}

const Claim *claim_of(Claims *claims, const Tree *tree, const Type *types, const Node *node, bool is_negated,
                      Arena *scratch) {
    Reader reader = {
        {claims->options, &claims->terms, claims->arena, scratch, .within = NULL}, claims, tree->source, types};
    return claim_condition(&reader, condition_of(&reader.conditions, node, is_negated), false);
}
